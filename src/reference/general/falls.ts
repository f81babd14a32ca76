// Where a guard first falls below zero. A step is halved until bounds prove, of each piece, that the guard stays positive,
// that it only rises or only falls, or that it is zero but for rounding error. Then its values at the piece's ends show all
// that happens within it.
import type { Bounds } from "./bounds.js";
import type { Equations } from "./equations.js";
import type { Vector } from "./matrix.js";
import { type Path, pathOf } from "./path.js";
import type { Node, Step } from "./step.js";

export interface Fall {
  guard: number;
  /** Of the step. */
  share: number;
  /** The guard did not rise first. */
  isDirect: boolean;
}

/** Of a step. At a pole or a jump the bounds prove nothing, however short the piece. */
const FINEST = 2 ** -50;
/** A guard may dip below zero unseen by this share of its terms, which is their rounding error. */
const SLACK = 16 * Number.EPSILON;
/** Terms that cancel all along the path, as in sin²t + cos²t − 1, would take millions of pieces to bound so closely. */
const PATIENCE = 256;
const COARSE_SLACK = 2 ** -16;
/** Nor may that do. After this many pieces, those of 2⁻¹¹ of the step are judged by their ends. */
const LAST_PATIENCE = 4096;
const COARSE_WIDTH = 2 ** -11;

/** A guard's value, and the size of its terms. */
type Reading = [value: number, size: number];

/** The ends of the pieces, in their order. */
function* piecesOf(path: Path, bounds: Bounds, read: (node: Node) => Reading): Generator<[Node, Node]> {
  function sizeOver(a: Node, b: Node): number {
    const [[value, first], [, last]] = [read(a), read(b)];
    // A guard that starts at zero may have no size yet, and takes that of the step's end.
    return a.share === 0 && value <= 0 ? Math.max(last, read(path(1))[1]) : Math.min(first, last);
  }
  const ends = [path(1)];
  let [from, finest, pieces] = [path(0), FINEST, 0];
  for (let to = ends.pop(); to; to = ends.pop()) {
    const { lower, upper, leastRate, mostRate } = bounds(from, to);
    const slack = pieces < PATIENCE ? SLACK : COARSE_SLACK;
    const isSettled =
      lower >= 0 ||
      leastRate >= 0 ||
      mostRate <= 0 ||
      (!Number.isNaN(leastRate) && Math.max(-lower, upper) <= slack * sizeOver(from, to));
    if (
      !isSettled &&
      to.share - from.share > (pieces < LAST_PATIENCE ? finest : Math.max(finest, COARSE_WIDTH))
    ) {
      ends.push(to, path((from.share + to.share) / 2));
      continue;
    }
    yield [from, to];
    // Along a stretch that no halving resolves the pieces get ever longer, so that the search comes to an end.
    finest = isSettled ? FINEST : 2 * finest;
    from = to;
    pieces++;
  }
}

/** Bisects down to rounding error, and returns the end that is past the change. */
function firstWhere(isPast: (s: number) => boolean, from: number, to: number): number {
  let [before, past] = [from, to];
  while (past - before > Number.EPSILON * Math.max(past, Number.EPSILON)) {
    const middle = (before + past) / 2;
    if (isPast(middle)) past = middle;
    else before = middle;
  }
  return past;
}

/** A guard may start just below zero, so it counts only once it falls. One that ceases to have a value falls there. */
function fallOf(equations: Equations, step: Step, path: Path, guard: number): Fall | undefined {
  const watched = [equations.system.guards[guard]];
  const valueAt = (y: Vector): number => equations.valuesOf(watched, y)[0];
  function read({ state }: Node): Reading {
    const [size] = equations.sizesOf(watched, state);
    return [valueAt(state), Number.isFinite(size) ? size : 0];
  }
  const atStart = valueAt(path(0).state);
  for (const [from, to] of piecesOf(path, equations.bounds[guard], read)) {
    const after = valueAt(to.state);
    // Rounding error alone may move a guard that lies on zero. If it is more, a later piece will show that.
    if (after >= 0 || (to.share < 1 && -after <= SLACK * read(to)[1])) continue;
    const before = valueAt(from.state);
    if (after >= before || Number.isNaN(before)) continue;
    const isDirect = before <= atStart;
    if (isDirect && atStart <= 0) return { guard, share: 0, isDirect };
    const isPast = (s: number): boolean => !(valueAt(step.at(s)) > 0);
    return { guard, share: before > 0 ? firstWhere(isPast, from.share, to.share) : from.share, isDirect };
  }
  return undefined;
}

export function firstFall(equations: Equations, step: Step, start: Vector, end: Vector): Fall | undefined {
  const { guards } = equations.system;
  const path = pathOf(equations, step, start, end);
  const falls = guards.flatMap((_, guard) => fallOf(equations, step, path, guard) ?? []);
  return falls.sort((a, b) => a.share - b.share)[0];
}
