// The tables of `lexgrad run`.
import { Status } from "../../kernel/contract.js";
import type { Layout } from "../../options/layout.js";
import type { BatchResult, Crossings, Samples } from "../../results.js";
import type { NumberList } from "../../trees.js";
import { columnFor } from "../quantities.js";
import { type MemberColumn, memberTable, type Table } from "./table.js";

/** The columns of the layout's results, each read from something that has them by name. */
function columnsOf<Holder>(results: Layout["results"]): MemberColumn<Holder>[] {
  return results.flatMap(({ name, keys, result: { header, type } }) =>
    (keys ?? [undefined]).map((coordinate) => ({
      name: columnFor(header, coordinate),
      type: type === "status" ? Status : type,
      from(holder: Holder): NumberList {
        const shaped = holder[name as keyof Holder];
        return coordinate ? (shaped as Record<string, NumberList>)[coordinate] : (shaped as NumberList);
      },
    })),
  );
}

/** The positions, then the momenta. */
export function stateColumns(layout: Layout): MemberColumn<Pick<Samples, "x" | "p">>[] {
  return columnsOf(layout.results.filter(({ name }) => name === "x" || name === "p"));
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

export function finalTable(layout: Layout): Table<BatchResult> {
  return memberTable<BatchResult>([END_TIME, ...columnsOf<BatchResult>(layout.results)]);
}

/** By member, then time, so that the size of the blocks does not show. */
export function sampleTable(layout: Layout): Table<BatchResult> {
  const state = stateColumns(layout);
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

export function crossingTable(layout: Layout): Table<BatchResult> {
  const state = stateColumns(layout);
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
