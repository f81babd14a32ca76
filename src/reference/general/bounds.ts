// The kernel's bounds on the guards, which come from interval arithmetic, as plain functions.
import { Stage } from "../../formula/arithmetic/graph.js";
import type { Expression } from "../../formula/expression/expression.js";
import { watchlistOf } from "../../formula/lower/watchlist.js";
import { BoundRow, NodeRow, ROW } from "../../kernel/contract.js";
import type { Interpreter } from "../interpreter.js";
import type { Node } from "./step.js";

/** What holds all over the piece of a path between two nodes. The rates are NaN if it may hold a pole or a jump. */
export type Bounds = (from: Node, to: Node) => Record<"lower" | "upper" | "leastRate" | "mostRate", number>;

/** For each guard. `symbols` are by row, with the time last. */
export function boundsOf(
  guards: readonly Expression[],
  symbols: readonly Expression[],
  interpreter: Interpreter,
): Bounds[] {
  const { graph } = symbols[0].algebra;
  const { variables, bounds } = watchlistOf(
    guards,
    symbols.slice(0, -1).map((symbol) => ({ symbol })),
  );
  // A node is its share, and then the rows of `NodeRow` for each variable. A plain float64 has no low part.
  const inputs = ["from", "to"].flatMap((base) =>
    Array.from({ length: 1 + variables.length * NodeRow.Count }, (_, k) =>
      graph.input({ base, offset: k * ROW }, Stage.Secant),
    ),
  );
  const rows = variables.map((row) => (row < 0 ? symbols.length - 1 : row));
  const laidOut = ({ share, state, slopes, errors }: Node): number[] => [
    share,
    ...rows.flatMap((row) => [state[row], 0, slopes[row], errors[row]]),
  ];
  return guards.map((_, guard) => {
    const wanted = [BoundRow.Lower, BoundRow.Upper, BoundRow.LeastRate, BoundRow.MostRate];
    const run = interpreter.functionOf(
      inputs,
      wanted.map((row) => bounds[guard * BoundRow.Count + row][0]),
    );
    return (from, to) => {
      const [lower, upper, leastRate, mostRate] = run([...laidOut(from), ...laidOut(to)]);
      return { lower, upper, leastRate, mostRate };
    };
  });
}
