// Functions that the kernel's search watches along a path → the arithmetic that it asks of them. See assembly/search/.

import { BoundRow, NodeRow, ROW } from "../../kernel/contract.js";
import { type Family, sizeOf, startsOf } from "../arithmetic/family.js";
import { type Op, Stage, type Store } from "../arithmetic/graph.js";
import type { Range } from "../arithmetic/interval.js";
import { listAt, type Row } from "../arithmetic/rows.js";
import { type Term, variable } from "../arithmetic/term.js";
import { type Expression, variablesIn } from "../expression/expression.js";
import type { Variable } from "../system/system.js";
import { Encloser } from "./enclosures.js";
import { sizeReader } from "./sizes.js";
import { termReader } from "./terms.js";

/** What the kernel is told of a watchlist. */
export interface Watched {
  functions: number;
  /** The variables that they read, in their order in a node. Each is a row of the motion, or −1 for the time. */
  variables: readonly number[];
}

export interface Watchlist extends Watched {
  /** At the argument `node`. */
  values: Store[];
  sizes: Store[];
  /** Over the piece between the nodes `from` and `to`: the rows of `BoundRow`, for each function in turn. */
  bounds: Store[];
  /** Two masks: all are above 0, or all are below, wherever each variable is within its `Error` of the argument `node`. */
  sides: Store[];
}

type Moving = Pick<Variable, "symbol" | "family">;

/** `motion` has the variables by row. Any other is the time. In a rolled System each function stands for a `family`. */
export function watchlistOf(
  functions: readonly Expression[],
  motion: readonly Moving[],
  family?: Family,
): Watchlist {
  if (functions.length === 0)
    return { functions: 0, variables: [], values: [], sizes: [], bounds: [], sides: [] };
  return functions[0].algebra.graph.exempt(() => listOf(functions, motion, family));
}

function listOf(functions: readonly Expression[], motion: readonly Moving[], family?: Family): Watchlist {
  const { graph } = functions[0].algebra;
  const zero = graph.of(0);
  const symbols = variablesIn(functions);
  const starts = startsOf(motion.map((variable) => variable.family));
  const moving = new Map(
    motion.map((variable, k) => [variable.symbol, { ...variable, firstRow: starts[k] }]),
  );
  const inNode = listAt(
    { base: "", offset: ROW },
    symbols.map((symbol) => moving.get(symbol)?.family),
    NodeRow.Count * ROW,
  );
  const places = new Map(symbols.map((symbol, k) => [symbol, inNode[k]]));
  function read(base: string, symbol: Expression, row: NodeRow): Op {
    const place = places.get(symbol) as Row;
    return graph.input({ ...place, base, offset: place.offset + row * ROW }, Stage.Secant);
  }
  const readerAt = (base: string): ((expression: Expression) => Term) =>
    termReader(
      new Map(
        symbols.map((one) => [
          one,
          variable(read(base, one, NodeRow.High), read(base, one, NodeRow.Low), zero, zero, 0),
        ]),
      ),
    );
  const [atNode, atFrom, atTo] = ["node", "from", "to"].map(readerAt);
  const [start, end] = ["from", "to"].map((base) => graph.input({ base, offset: 0 }, Stage.Secant));
  const width = end.sub(start);
  const endsOf = (part: Expression): [Op, Op] => [atFrom(part).start[0], atTo(part).start[0]];
  const encloser = new Encloser(functions, {
    endsOf,
    trackOf(symbol) {
      const [first, last] = ["from", "to"].map((base) => read(base, symbol, NodeRow.Slope).mul(width));
      if (!moving.has(symbol)) return { slopes: [first, first], error: zero };
      return {
        slopes: [first, last],
        error: read("to", symbol, NodeRow.Error).mul(width.mul(width).mul(width.mul(width))),
      };
    },
  });

  // Any point of a box lies on a path from its centre and back.
  const inBox = new Encloser(functions, {
    endsOf: (part) => [atNode(part).start[0], atNode(part).start[0]],
    trackOf: (symbol) => ({ slopes: [zero, zero], error: read("node", symbol, NodeRow.Error) }),
  });
  const boxes = functions.map((watched) => inBox.roughly(watched));
  const inAll = (holds: (range: Range) => Op): Op =>
    boxes
      .map((range) => holds(range).and(range.isBroken.not()))
      .map((mask) => (mask.family ? mask.not().overAll("or").not() : mask))
      .reduce((a, b) => a.and(b));

  function boundsOf(watched: Expression): Op[] {
    const { lower, upper, rate, isBroken, isUndefined } = encloser.of(watched);
    const rows: Op[] = [];
    [rows[BoundRow.AtFrom], rows[BoundRow.AtTo]] = endsOf(watched);
    rows[BoundRow.Lower] = lower;
    rows[BoundRow.Upper] = upper;
    rows[BoundRow.LeastRate] = isUndefined.select(0, isBroken.select(Number.NaN, rate.lower));
    rows[BoundRow.MostRate] = isUndefined.select(0, isBroken.select(Number.NaN, rate.upper));
    return rows;
  }
  /** `rowsOf` gives each function's rows. */
  function stores(base: string, count: number, rowsOf: (watched: Expression) => Op[]): Store[] {
    return listAt(
      { base, offset: 0 },
      functions.map(() => family),
      count * ROW,
    ).flatMap((first, k) =>
      rowsOf(functions[k]).map((op, row): Store => [op, { ...first, offset: first.offset + row * ROW }]),
    );
  }
  function rowsOfSymbol(symbol: Expression): number[] {
    const own = moving.get(symbol);
    return own ? Array.from({ length: sizeOf(own.family) }, (_, k) => own.firstRow + k) : [-1];
  }
  const sizeAt = sizeReader(atNode);
  return {
    functions: functions.length * sizeOf(family),
    variables: symbols.flatMap(rowsOfSymbol),
    values: stores("values", 1, (watched) => [atNode(watched).start[0]]),
    sizes: stores("sizes", 1, (watched) => [sizeAt(watched)]),
    bounds: stores("bounds", BoundRow.Count, boundsOf),
    sides: [inAll(({ lower }) => lower.gt(0)), inAll(({ upper }) => upper.lt(0))].map((mask, k) => [
      mask,
      { base: "sides", offset: k * ROW },
    ]),
  };
}
