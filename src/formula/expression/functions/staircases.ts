// floor and round, and what is made of them.
import type { Op } from "../../arithmetic/graph.js";
import { unordered } from "../../arithmetic/reachable.js";
import type { Expression, FunctionRules } from "../expression.js";
import { quotient } from "../simplify.js";
import { sin } from "./trigonometric.js";

/** It is n from `knotOf(n)` on. Its knots are a unit apart, to rounding error. */
function staircase(name: string, cellOf: (u: Op) => Op, knotOf: (cell: Op) => Op): FunctionRules {
  return {
    name,
    hasKink: true,
    derivative: (u) => u.algebra.of(0),
    overStep({ start, end, rise }) {
      const zero = start.graph.of(0);
      const jump = cellOf(end).sub(cellOf(start));
      return {
        start: [cellOf(start), zero, zero, zero],
        end: [cellOf(end), zero, zero, zero],
        secant: jump.eq(0).select(0, jump.div(rise)),
      };
    },
    range({ lower, upper }) {
      const [first, last] = [lower, upper].map(cellOf);
      return { lower: first, upper: last, isBroken: first.lt(last) };
    },
    pieces: {
      cellOf,
      endsOf: (cell) => [knotOf(cell), knotOf(cell.add(1))],
      within: (_, held) => held((cell) => cell),
      jumpsOf: (u) => [
        u
          .minus(knotOf(u.algebra.graph.of(0)))
          .times(Math.PI)
          .call(sin),
      ],
      hasJumps: true,
      needsLandings: true,
    },
  };
}

const floor = staircase(
  "floor",
  (u) => u.floor(),
  (cell) => cell,
);

const roundingOf = (u: Op): Op =>
  u
    .abs()
    .most(1)
    .mul(8 * Number.EPSILON);

/** For an argument that can come to rest on a whole number, as min(t, 5) and floor(t)/49 do, but for its rounding error. */
const forgivingFloor = staircase(
  "forgiving floor",
  (u) => u.add(roundingOf(u)).floor(),
  (cell) => cell.sub(roundingOf(cell)),
);

export const round: FunctionRules = staircase(
  "round",
  (u) => u.nearest(),
  (cell) => cell.sub(0.5),
);

export function floorOf(u: Expression): Expression {
  const mayRest = unordered([u]).some(
    ({ head, rules }) => head.kind === "min" || head.kind === "max" || rules?.hasKink,
  );
  return u.call(mayRest ? forgivingFloor : floor);
}

export function ceilOf(u: Expression): Expression {
  return floorOf(u.times(-1)).times(-1);
}

/** It has the sign of b. */
export function mod(a: Expression, b: Expression): Expression {
  // A product with a literal 0 would hide that the quotient has no value.
  if (b.fixed?.is(0)) return a.algebra.of(Number.NaN);
  return a.minus(floorOf(quotient(a, b)).times(b));
}
