// The series method: a step is the motion's Taylor series, halved until it has converged, with the energy then restored.
import type { Limit } from "../../formula/system/limits.js";
import type { Outline } from "../../formula/system/outline.js";
import { Status } from "../../kernel/contract.js";
import { LEAST_TOLERANCE } from "../../options/methods.js";
import type { Schedule } from "../../options/schedule.js";
import type { Equations, Expansion } from "./equations.js";
import { dot, plus, sum, type Vector } from "./matrix.js";
import { changeBoundOf, changeOf, derivativeOf, lastTermsOf, valueAt } from "./polynomial.js";
import { Failure, LEAST_SIZE, type Step, type Stepper } from "./step.js";

/** What a fixed step must meet. */
const FIXED_TOLERANCE = 1e-9;
const GROWTH = 1.5;
/** A share of the time elapsed: the shortest step that the clock resolves. */
const SHORTEST = 2 ** -46;
/** The longest straight step across a point with no series, as a share of the time elapsed at the goal. */
const LONGEST_STRAIGHT = 2 ** -26;
/** The share of a variable that such a step may get wrong. */
const CUSP_ERROR = 2 ** -20;

/** The size of a series: its largest term among the lower half of the orders, from order `first` on. */
function sizeOf(series: Vector, first: number): number {
  return Math.max(...series.slice(first, series.length / 2).map(Math.abs)) + LEAST_SIZE;
}

/** Of each variable of the motion. Only a momentum's value counts. One that is still 0 gets a tiny share of its kin's. */
function sizesOf(variables: readonly Vector[], { coordinates: n, kin }: Outline): number[] {
  const own = kin.map((_, k) => sizeOf(variables[k], k >= n && k < 2 * n ? 0 : 1));
  const floors = kin.map((first) => 2 ** -64 * sum(own.filter((_, k) => kin[k] === first)));
  // A momentum is raised only with its coordinate, and by no more.
  const raised = (k: number): number =>
    k >= n && k < 2 * n ? Math.min(floors[k], (own[k] * floors[k - n]) / own[k - n]) : floors[k];
  return own.map((size, k) => Math.max(size, raised(k)));
}

/** A pole or a bump may be too far to show in the last terms. These are the limits whose arguments come too near one. */
function limitsMet(equations: Equations, y: Vector, { limits }: Expansion): Limit[] {
  const radii = equations.radii(y);
  return equations.limits.filter((_, k) => !(changeBoundOf(limits[k]) <= radii[k] / 2));
}

function hasConverged(
  equations: Equations,
  y: Vector,
  h: number,
  expansion: Expansion,
  tolerance: number,
): boolean {
  const { variables } = expansion;
  const { coordinates: n, workRow } = equations.outline;
  const sizes = sizesOf(variables, equations.outline);
  // An integral is held against its value, and the work against the energy of the motion, Σ p·ẋ.
  const energy = dot(sizes.slice(0, n), sizes.slice(n)) / Math.abs(h);
  for (let k = sizes.length; k < y.length - 1; k++)
    sizes.push(sizeOf(variables[k], 1) + (k === workRow ? energy : Math.abs(y[k])));
  if (!sizes.every((size, k) => size < Infinity && lastTermsOf(variables[k]) <= tolerance * size))
    return false;
  if (limitsMet(equations, y, expansion).length > 0) return false;

  // The last terms may be small by accident, as at the floor of x⁸. So the polynomial must also obey ẏ = F(y).
  return [1, Math.SQRT1_2].every((s) => {
    const state = variables.map((series) => valueAt(series, s));
    const [rates, termSizes] = [equations.rates(state), equations.termSizes(state)];
    return sizes.every((size, k) => {
      const slope = derivativeOf(variables[k]);
      const defect = h * rates[k] - valueAt(slope, s);
      const rounding = 16 * Number.EPSILON * (size + Math.abs(h) * termSizes[k]);
      return Math.abs(defect) <= slope.length * tolerance * size + rounding;
    });
  });
}

/** Newton's method for ΔH(d) = 0 along ∇H. Variable k moves in proportion to sₖ²·∂H/∂yₖ, so that units do not matter. */
function restoreEnergy(equations: Equations, y: Vector, displacement: Vector, sizes: Vector): Vector {
  let d = displacement;
  for (let round = 0; round < 4; round++) {
    const slopes = equations.gradient(plus(y, d));
    // A slope only guides the correction, which can do without one that is infinite.
    const weighted = slopes.map((slope, k) => (Number.isFinite(slope) ? slope * (sizes[k] ?? 0) : 0));
    const length = Math.sqrt(dot(weighted, weighted));
    const error = equations.energyChanges(y, d)[0] / length;
    // A larger one says that ∇H is nothing but rounding error.
    if (!(Math.abs(error) < 1 / 8)) break;
    d = d.map((move, k) => move - error * (weighted[k] / length) * (sizes[k] ?? 0));
    if (Math.abs(error) < 1e-9) break;
  }
  return d;
}

/** `sizes` say how the variables share the correction of the energy. */
function stepAlong(
  equations: Equations,
  y: Vector,
  h: number,
  series: readonly Vector[],
  sizes: Vector,
): Step {
  // A momentum that nothing changes has no error to make up for.
  const shares = sizes.map((size, k) => (changeBoundOf(series[k]) > 0 ? size : 0));
  return {
    h,
    at(share) {
      const d = series.map((p) => changeOf(p, share));
      return plus(y, equations.outline.isConserved ? restoreEnergy(equations, y, d, shares) : d);
    },
    series,
  };
}

/**
 * At first touch max(x, 0)^1.5 has no series. A straight step crosses such a point, and is too short to leave an error.
 * It takes the rates at its middle, since those at the point itself may be infinite. Nothing if it is too short to get clear.
 */
function straightStep(equations: Equations, y: Vector, h: number): Step | undefined {
  // It only says where to look: no step is taken by it.
  const heading = equations.rates(y).map((rate) => (Number.isFinite(rate) ? rate : 0));
  const [rates, endRates, farRates] = [1 / 2, 1, 2 ** 20].map((share) =>
    equations.rates(plus(y, heading, share * h)),
  );
  if (![...rates, ...endRates].every(Number.isFinite)) return undefined;
  // At a cusp a rate has no bound, and all that it adds may be wrong.
  const isSteep = (rate: number, k: number): boolean =>
    Math.abs(rate) > 16 * Math.abs(farRates[k]) && Math.abs(h * rate) > CUSP_ERROR * Math.abs(y[k]);
  if (rates.slice(0, equations.motionSize).some(isSteep)) throw new Failure(Status.Singularity);
  // Only the momenta restore the energy: on so steep a slope, a coordinate could be sent back across the point.
  const sizes = y.map((value, k) => (k < equations.outline.coordinates ? 0 : Math.abs(value)));
  const series = y.map((value, k) => [value, h * rates[k]]);
  return stepAlong(equations, y, h, series, sizes);
}

/** For one member. With no tolerance the steps are fixed, and may be cut only where there are points with no series. */
export function seriesStepper(equations: Equations, { dt, span }: Schedule, given?: number): Stepper {
  const tolerance = Math.max(given ?? FIXED_TOLERANCE, LEAST_TOLERANCE);
  // Jorba and Zou's order, and some more for what a step costs besides. A fixed step needs all the reach it can get.
  const order = given === undefined ? 20 : Math.ceil(-Math.log(tolerance) / 2) + 6;
  const mayCut = given !== undefined || equations.hasBranchPoints;
  // Variable steps start short and grow, so that they leap nothing that the first series does not show.
  let guess = Math.min(Math.abs(dt), given === undefined ? Infinity : Math.abs(span) * 2 ** -20);
  let lastStraight = 0;

  return (y, left, elapsed) => {
    const age = Math.abs(elapsed) || Math.abs(left) * SHORTEST;
    // Rounded so that the clock can add it exactly.
    const toward = (length: number): number =>
      length >= Math.abs(left) ? left : elapsed + Math.sign(left) * length - elapsed;
    let h = mayCut ? toward(guess) : left;
    let expansion = equations.expand(y, h, order);
    while (!hasConverged(equations, y, h, expansion, tolerance)) {
      if (Math.abs(h) <= SHORTEST * age) {
        // The series fails some way before the point that is the cause. Its higher terms then reach every limit.
        const metBy = (terms: number): Limit[] => limitsMet(equations, y, equations.expand(y, 64 * h, terms));
        if (metBy(order).length === 0) throw new Failure(Status.NonFinite);
        if (metBy(1).some(({ isPassable }) => !isPassable)) throw new Failure(Status.Singularity);
        while (lastStraight <= LONGEST_STRAIGHT * Math.abs(elapsed + left)) {
          lastStraight = guess = Math.max(2 * lastStraight, SHORTEST * age);
          const step = straightStep(equations, y, toward(lastStraight));
          if (step) return step;
        }
        throw new Failure(Status.Singularity);
      }
      h = toward(Math.abs(h) / 2);
      expansion = equations.expand(y, h, order);
    }
    if (!mayCut && h !== left) throw new Failure(Status.StepTooLarge, Math.abs(h) / 2);
    if (h !== left) guess = Math.min(GROWTH * Math.abs(h), Math.abs(dt));
    lastStraight = 0;
    return stepAlong(equations, y, h, expansion.variables, sizesOf(expansion.variables, equations.outline));
  };
}
