// Functions that the kernel's search watches along a path → the arithmetic that it asks of them. See assembly/search/.
import { BoundRow, NodeRow, ROW } from "../../kernel/contract.js";
import { type Op, Stage } from "../arithmetic/graph.js";
import type { Range } from "../arithmetic/interval.js";
import { type Term, variable } from "../arithmetic/term.js";
import { type Expression, variablesIn } from "../expression/expression.js";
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
  values: Op[];
  sizes: Op[];
  /** Over the piece between the nodes `from` and `to`: the rows of `BoundRow`, for each function in turn. */
  bounds: Op[];
  /** Two masks: all are above 0, or all are below, wherever each variable is within its `Error` of the argument `node`. */
  sides: Op[];
}

/** `motion` has the symbols by row. Any other variable is the time. */
export function watchlistOf(functions: readonly Expression[], motion: readonly Expression[]): Watchlist {
  if (functions.length === 0)
    return { functions: 0, variables: [], values: [], sizes: [], bounds: [], sides: [] };
  return functions[0].algebra.graph.exempt(() => listOf(functions, motion));
}

function listOf(functions: readonly Expression[], motion: readonly Expression[]): Watchlist {
  const { graph } = functions[0].algebra;
  const zero = graph.of(0);
  const symbols = variablesIn(functions);
  const places = new Map(symbols.map((symbol, k) => [symbol, k]));
  const read = (base: string, symbol: Expression, row: NodeRow): Op =>
    graph.input(
      { base, offset: (1 + (places.get(symbol) as number) * NodeRow.Count + row) * ROW },
      Stage.Secant,
    );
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
      if (!motion.includes(symbol)) return { slopes: [first, first], error: zero };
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
    boxes.map((range) => holds(range).and(range.isBroken.not())).reduce((a, b) => a.and(b));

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
  return {
    functions: functions.length,
    variables: symbols.map((symbol) => motion.indexOf(symbol)),
    values: functions.map((watched) => atNode(watched).start[0]),
    sizes: functions.map(sizeReader(atNode)),
    bounds: functions.flatMap(boundsOf),
    sides: [inAll(({ lower }) => lower.gt(0)), inAll(({ upper }) => upper.lt(0))],
  };
}
