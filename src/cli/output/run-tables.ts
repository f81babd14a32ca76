// The tables of `lexgrad run`.
import { Status } from "../../kernel/contract.js";
import type { Given } from "../../options/check.js";
import type { Layout } from "../../options/layout.js";
import type { Problem } from "../../options/problem.js";
import type { BatchResult, Crossings, Samples } from "../../results.js";
import type { NumberList } from "../../trees.js";
import { columnFor } from "../quantities.js";
import { type MemberColumn, memberTable, type Table } from "./table.js";

type System = Pick<Problem, "layout" | "readouts">;
type State = Pick<Samples, "x" | "p">;

/** A field of a result: one list, or with `keys` an object of them. */
interface Field {
  name: string;
  keys?: readonly string[];
  /** With no header, each key is the name of its column. */
  result: { header?: string; type?: "integer" | "status" };
}

/** Each is read from something that has the fields by name. */
function columnsOf<Holder>(fields: readonly Field[]): MemberColumn<Holder>[] {
  return fields.flatMap(({ name, keys, result: { header, type } }) =>
    (keys ?? [undefined]).map((key) => ({
      name: header ? columnFor(header, key) : (key as string),
      type: type === "status" ? Status : type,
      from(holder: Holder): NumberList {
        const shaped = holder[name as keyof Holder];
        return (key ? (shaped as Given)[key] : shaped) as NumberList;
      },
    })),
  );
}

const isOfState = ({ name }: Field): boolean => name === "x" || name === "p";

/** The positions, then the momenta. */
export function stateColumns(layout: Layout): MemberColumn<State>[] {
  return columnsOf(layout.results.filter(isOfState));
}

/** The same, and then all that the result reads from a state. */
function wholeStateColumns({ layout, readouts }: System): MemberColumn<State>[] {
  const fields: Field[] = [{ name: "outputs", keys: readouts?.outputs ?? [], result: {} }];
  if (readouts?.velocities.length)
    fields.unshift({ name: "v", keys: layout.keysOf("p"), result: { header: "v" } });
  return [...stateColumns(layout), ...columnsOf<State>(fields)];
}

/** When each member ended: at the final time, at its crossing, or with its last good state. */
function endTimes({ t, status, failures, crossings }: BatchResult): Float64Array {
  const times = new Float64Array(status.length).fill(t);
  crossings?.member.forEach((member, k) => {
    if (status[member] === Status.Stopped) times[member] = crossings.t[k];
  });
  failures.index.forEach((member, k) => {
    times[member] = failures.t[k];
  });
  return times;
}

export const END_TIME: MemberColumn<BatchResult> = { name: "t", from: endTimes };

export function finalTable(system: System): Table<BatchResult> {
  const others = system.layout.results.filter((field) => !isOfState(field));
  return memberTable<BatchResult>([
    END_TIME,
    ...wholeStateColumns(system),
    ...columnsOf<BatchResult>(others),
  ]);
}

/** By member, then time, so that the size of the blocks does not show. */
export function sampleTable(system: System): Table<BatchResult> {
  const state = wholeStateColumns(system);
  return {
    columns: [{ name: "t" }, ...state],
    rowsOf(result, { count }) {
      const samples = result.samples as Samples;
      const { t } = samples;
      const memberOf = (row: number): number => Math.floor(row / t.length);
      const place = (row: number): number => (row % t.length) * count + memberOf(row);
      const lists = state.map(({ from }) => from(samples));
      return {
        count: count * t.length,
        memberOf,
        values: [(row) => t[row % t.length], ...lists.map((list) => (row: number) => list[place(row)])],
      };
    },
  };
}

export function crossingTable(system: System): Table<BatchResult> {
  const state = wholeStateColumns(system);
  return {
    columns: [{ name: "t" }, ...state],
    rowsOf(result) {
      const crossings = result.crossings as Crossings;
      const { member, t } = crossings;
      return {
        count: member.length,
        memberOf: (row) => member[row],
        values: [t, ...state.map(({ from }) => from(crossings))].map((list) => (row) => list[row]),
      };
    },
  };
}
