// The lists of functions that plugins offer to the search. One is watched at a time.
import { List, MAX_VARIABLES } from "../../src/kernel/contract";
import { useWatchEntries } from "../generated/entries";

enum Field {
  Plugin,
  Entry,
  Functions,
  Variables,
  /** From here on, each variable's row. */
  Rows,
}
const LIST_SIZE = 4 * (Field.Rows + MAX_VARIABLES);
const LISTS = memory.data(List.Count * LIST_SIZE, 4);

/** The row that stands for the time. */
export const TIME = -1;

// Of the list that is being watched.
export let functions: i32 = 0;
export let variables: i32 = 0;
let watched: List = List.Guards;

function placeOf(list: List, field: i32): usize {
  return LISTS + list * LIST_SIZE + 4 * field;
}

export function functionsIn(list: List): i32 {
  return load<i32>(placeOf(list, Field.Functions));
}

export function variablesIn(list: List): i32 {
  return load<i32>(placeOf(list, Field.Variables));
}

/** `plugin` is where its plugin begins in the table, and `entry` is the list's place in that. */
export function useWatchlist(
  list: List,
  plugin: i32,
  entry: i32,
  functionCount: i32,
  variableCount: i32,
): void {
  store<i32>(placeOf(list, Field.Plugin), plugin);
  store<i32>(placeOf(list, Field.Entry), entry);
  store<i32>(placeOf(list, Field.Functions), functionCount);
  store<i32>(placeOf(list, Field.Variables), variableCount);
}

export function useWatchedVariable(list: List, place: i32, row: i32): void {
  store<i32>(placeOf(list, Field.Rows + place), row);
}

export function isObserved(): bool {
  return functionsIn(List.Observers) > 0;
}

/** The observers have a plugin of their own, whose first function works out what depends on the parameters alone. */
export function hoistObservers(end: usize): void {
  if (isObserved()) call_indirect<void>(load<i32>(placeOf(List.Observers, Field.Plugin)), 0, end);
}

export function watch(list: List): void {
  watched = list;
  functions = functionsIn(list);
  variables = variablesIn(list);
  useWatchEntries(load<i32>(placeOf(list, Field.Plugin)) + load<i32>(placeOf(list, Field.Entry)));
}

/** The row in the motion of a node's variable, or TIME. */
export function rowOf(place: i32): i32 {
  return load<i32>(placeOf(watched, Field.Rows + place));
}
