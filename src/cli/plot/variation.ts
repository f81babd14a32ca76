// What differs between the members that are drawn, and how colours show it.
import { shortNumber } from "../wording.js";
import { FEW } from "./chart.js";
import { type Legend, rangeOf } from "./figure.js";
import type { Item } from "./sketch.js";

export interface Variable {
  name: string;
  of(item: Item): number;
  /** How many values it takes. */
  count: number;
}

export interface Colouring {
  legend?: Legend;
  colourOf(item: Item): number;
}

export const MEMBER: Variable = {
  name: "member",
  of: ({ member }) => member,
  count: Number.POSITIVE_INFINITY,
};

export function variablesOf(items: readonly Item[], inputs: readonly string[]): Variable[] {
  return inputs
    .map((name, k) => {
      const of = (item: Item): number => item.inputs[k];
      return { name, of, count: new Set(items.map(of)).size };
    })
    .filter(({ count }) => count > 1);
}

/** A name for each combination of values if there are few, and else a scale of the first variable. */
export function colouringOf(
  items: readonly Item[],
  variables: readonly Variable[],
  labels: readonly string[] = [],
): Colouring {
  const keyOf = (item: Item): string => [labels[item.member], ...variables.map(({ of }) => of(item))].join();
  const firsts = new Map<string, Item>();
  for (const item of items) {
    if (!firsts.has(keyOf(item))) firsts.set(keyOf(item), item);
    if (firsts.size <= FEW) continue;
    const { name, of } = variables[0] ?? MEMBER;
    return { legend: { label: name, range: rangeOf(items.map(of)) }, colourOf: of };
  }
  const keys = [...firsts.keys()];
  const names = [...firsts.values()].map((item) =>
    [labels[item.member], variables.map(({ name, of }) => `${name} = ${shortNumber(of(item))}`).join(", ")]
      .filter(Boolean)
      .join(": "),
  );
  return { legend: names.length > 1 ? { names } : undefined, colourOf: (item) => keys.indexOf(keyOf(item)) };
}
