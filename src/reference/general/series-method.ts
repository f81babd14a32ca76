// The series method: a step is the motion's Taylor series, halved until it has converged, with the energy then restored.
import { Status } from "../../kernel/contract.js";
import { LEAST_TOLERANCE } from "../../options/methods.js";
import type { Schedule } from "../../options/schedule.js";
import { dot, plus, sum, type Vector } from "./matrix.js";
import { changeBoundOf, changeOf, derivativeOf, lastTermsOf } from "./polynomial.js";
import { Failure, LEAST_SIZE, type Step, type Stepper } from "./step.js";
import type { Expansion, System } from "./system.js";

/** What a fixed step must meet. */
const FIXED_TOLERANCE = 1e-9;
const GROWTH = 1.5;
/** A share of the time elapsed: the shortest step that the clock resolves. */
const SHORTEST = 2 ** -46;
/** The longest Euler step across a point with no series, as a share of the time elapsed at the goal. */
const LONGEST_STRAIGHT = 2 ** -26;

/** The size of a series: its largest term among the lower half of the orders, from order `first` on. */
function sizeOf(series: Vector, first: number): number {
  return Math.max(...series.slice(first, series.length / 2).map(Math.abs)) + LEAST_SIZE;
}

/** The size of each x and p. That of x leaves out its origin. One that is still 0 gets a tiny share of the others'. */
function sizesOf({ variables }: Expansion, n: number): number[] {
  const positions = variables.slice(0, n).map((series) => sizeOf(series, 1));
  const momenta = variables.slice(n, 2 * n).map((series) => sizeOf(series, 0));
  return [positions, momenta].flatMap((sizes) => sizes.map((size) => size + 2 ** -64 * sum(sizes)));
}

/** A pole or a bump may be too far to show in the last terms. These are the limits whose arguments come too near one. */
function limitsMet(system: System, y: Vector, { limits }: Expansion): System["motion"]["limits"] {
  const radii = system.radii(y);
  return system.motion.limits.filter((_, k) => !(changeBoundOf(limits[k]) <= radii[k] / 2));
}

function hasConverged(
  system: System,
  y: Vector,
  h: number,
  expansion: Expansion,
  tolerance: number,
): boolean {
  const { variables, guards } = expansion;
  const n = system.motion.dimension;
  const sizes = sizesOf(expansion, n);
  // The work is held against the energy of the motion, Σ p·ẋ.
  sizes.push(sizeOf(variables[2 * n], 1) + dot(sizes.slice(0, n), sizes.slice(n)) / Math.abs(h));
  if (!sizes.every((size, k) => size < Infinity && lastTermsOf(variables[k]) <= tolerance * size))
    return false;
  if (guards.some((guard) => lastTermsOf(guard) > Math.max(tolerance, 1e-9) * sizeOf(guard, 0))) return false;
  if (limitsMet(system, y, expansion).length > 0) return false;

  // The last terms may be small by accident, as at the floor of x⁸. So the polynomial must also obey ẏ = F(y).
  return [1, Math.SQRT1_2].every((s) => {
    const state = variables.map((series) => series[0] + changeOf(series, s));
    const [rates, termSizes] = [system.rates(state), system.termSizes(state)];
    return sizes.every((size, k) => {
      const slope = derivativeOf(variables[k]);
      const defect = h * rates[k] - (slope[0] + changeOf(slope, s));
      const rounding = 16 * Number.EPSILON * (size + Math.abs(h) * termSizes[k]);
      return Math.abs(defect) <= slope.length * tolerance * size + rounding;
    });
  });
}

/** Newton's method for ΔH(d) = 0 along ∇H. Variable k moves in proportion to sₖ²·∂H/∂yₖ, so that units do not matter. */
function restoreEnergy(system: System, y: Vector, displacement: Vector, sizes: Vector): Vector {
  let d = displacement;
  for (let round = 0; round < 4; round++) {
    const slopes = system.valuesOf(system.motion.gradient, plus(y, d));
    const weighted = slopes.map((slope, k) => slope * (sizes[k] ?? 0));
    const length = Math.sqrt(dot(weighted, weighted));
    const error = system.energyChanges(y, d)[0] / length;
    // A larger one says that ∇H is nothing but rounding error.
    if (!(Math.abs(error) < 1 / 8)) break;
    d = d.map((move, k) => move - error * (weighted[k] / length) * (sizes[k] ?? 0));
    if (Math.abs(error) < 1e-9) break;
  }
  return d;
}

function stepAlong(system: System, y: Vector, h: number, expansion: Expansion): Step {
  const { isConservative, dimension } = system.motion;
  return {
    h,
    at(share) {
      const d = expansion.variables.map((series) => changeOf(series, share));
      return plus(y, isConservative ? restoreEnergy(system, y, d, sizesOf(expansion, dimension)) : d);
    },
    guards: expansion.guards,
  };
}

/** At first touch max(x, 0)^1.5 has no series. Euler's step crosses such a point, and is too short to leave an error. */
function straightStep(system: System, y: Vector, h: number): Step {
  const velocity = system.rates(y);
  const at = (share: number): Vector => plus(y, velocity, share * h);
  if (!system.rates(at(1)).every(Number.isFinite)) throw new Failure(Status.Singularity);
  return { h, at, guards: system.expand(y, h, 1).guards };
}

/** For one member. With no tolerance the steps are fixed, and may be cut only where there are points with no series. */
export function seriesStepper(system: System, { dt, span }: Schedule, given?: number): Stepper {
  const tolerance = Math.max(given ?? FIXED_TOLERANCE, LEAST_TOLERANCE);
  // Jorba and Zou's order, and some more for what a step costs besides. A fixed step needs all the reach it can get.
  const order = given === undefined ? 20 : Math.ceil(-Math.log(tolerance) / 2) + 6;
  const mayCut = given !== undefined || system.hasBranchPoints;
  // Variable steps start short and grow, so that they leap nothing that the first series does not show.
  let guess = Math.min(Math.abs(dt), given === undefined ? Infinity : Math.abs(span) * 2 ** -20);
  let lastStraight = 0;

  return (y, left, elapsed) => {
    const age = Math.abs(elapsed) || Math.abs(left) * SHORTEST;
    // Rounded so that the clock can add it exactly.
    const toward = (length: number): number =>
      length >= Math.abs(left) ? left : elapsed + Math.sign(left) * length - elapsed;
    let h = mayCut ? toward(guess) : left;
    let expansion = system.expand(y, h, order);
    while (!hasConverged(system, y, h, expansion, tolerance)) {
      if (Math.abs(h) <= SHORTEST * age) {
        // The series fails some way before the point that is the cause.
        const met = limitsMet(system, y, system.expand(y, 64 * h, order));
        if (met.length === 0) throw new Failure(Status.NonFinite);
        lastStraight = guess = Math.max(2 * lastStraight, SHORTEST * age);
        if (
          met.some(({ isPassable }) => !isPassable) ||
          lastStraight > LONGEST_STRAIGHT * Math.abs(elapsed + left)
        )
          throw new Failure(Status.Singularity);
        return straightStep(system, y, toward(lastStraight));
      }
      h = toward(Math.abs(h) / 2);
      expansion = system.expand(y, h, order);
    }
    if (!mayCut && h !== left) throw new Failure(Status.StepTooLarge, Math.abs(h) / 2);
    if (h !== left) guess = Math.min(GROWTH * Math.abs(h), Math.abs(dt));
    lastStraight = 0;
    return stepAlong(system, y, h, expansion);
  };
}
