// The locally exact scheme for any system ẏ = F(y) (Cieśliński, arXiv:1101.0578), and its relatives. With A = F′(y), the
// paper's δ becomes a matrix, and a step d = y₊ − y solves
//
//     d = Θ·F̄(d),   Θ = 2A⁻¹ tanh(hA/2).
//
// F̄ is F with a discrete gradient in place of ∇H, or F at the midpoint. The plain methods have Θ = h.
import { MOMENTUM_WEIGHT } from "../../formula/lower/mean-rates.js";
import { Status } from "../../kernel/contract.js";
import type { Method } from "../../options/types.js";
import type { Equations } from "./equations.js";
import {
  applied,
  dot,
  identity,
  identityPlus,
  inverse,
  largestImaginaryPart,
  largestRealPart,
  type Matrix,
  norm,
  plus,
  product,
  scaled,
  sum,
  type Vector,
} from "./matrix.js";
import { Failure, LEAST_SIZE, type Stepper } from "./step.js";

/** Gives the displacement of one step. */
type Scheme = (equations: Equations, y: Vector, h: number) => Vector;
type Mean = (equations: Equations, y: Vector, d: Vector) => Vector;

const MAX_ITERATIONS = 100;

/** No |λ| is larger. It goes by A², in which the units of x and p cancel. */
function eigenvalueBound(A: Matrix): number {
  return Math.sqrt(norm(product(A, A)));
}

/** From tanh z ≈ z − z³/3 for a small part of h, and then tanh 2z = 2 tanh z/(1 + tanh² z). A may be singular. */
function theta(A: Matrix, h: number): Matrix {
  const doublings = Math.max(0, Math.ceil(Math.log2(1e4 * eigenvalueBound(scaled(A, h)))));
  const part = h / 2 ** doublings;
  const z = scaled(A, part / 2);
  let result = scaled(identityPlus(product(z, z), -1 / 3), part);
  for (let k = 0; k < doublings; k++) {
    const tanh = scaled(product(A, result), 1 / 2);
    result = scaled(product(inverse(identityPlus(product(tanh, tanh), 1)), result), 2);
  }
  return result;
}

/** Θ has its pole at hλ = iπ. For a growing mode, the step's equation loses a factor exp(hλ) of its accuracy. */
function checkedTheta(A: Matrix, h: number): Matrix {
  const hA = scaled(A, h);
  const bound = eigenvalueBound(hA);
  if (!Number.isFinite(bound)) throw new Failure(Status.NonFinite);
  if (bound >= Math.PI) {
    const [angle, growth] = [largestImaginaryPart(hA), largestRealPart(hA)];
    if (!(angle < Math.PI && growth < 8))
      throw new Failure(Status.StepTooLarge, Math.abs(h) / Math.max(angle, growth));
  }
  return theta(A, h);
}

/** The two-point Gauss rule along the step. */
function gaussMean(f: (y: Vector) => Vector, y: Vector, d: Vector): Vector {
  const [early, late] = [-1, 1].map((side) => f(plus(y, d, 1 / 2 + (side * Math.sqrt(3)) / 6)));
  return plus(early, late).map((value) => value / 2);
}

/** G is the Gauss mean Q of ∇H, plus a share of r = ΔH − Q·d:  Gᵢ = Qᵢ + r·Qᵢμᵢwᵢ/Σμw², with wᵢ = Qᵢdᵢ. So G·d = ΔH. */
const discreteGradient: Mean = (equations, y, d) => {
  const { coordinates: n, isSeparable } = equations.outline;
  const isMomentum = (k: number): boolean => k >= n && k < 2 * n;
  // The Gauss mean of p/m is exact already, so then r is that of V alone.
  const Q = gaussMean((at) => equations.gradient(at), y, d).map((slope, k) =>
    isSeparable && isMomentum(k) ? 0 : slope,
  );
  const w = Q.map((slope, k) => slope * d[k]);
  const r = equations.energyChanges(y, d)[1] - sum(w);
  const weighted = w.map((share, k) => (isMomentum(k) ? MOMENTUM_WEIGHT * share : share));
  const total = dot(weighted, w);
  const excess = Q.map((slope, k) => (total > LEAST_SIZE ? r * slope * (weighted[k] / total) : 0));
  // ẋ = ∂H/∂p and ṗ = −∂H/∂x + force.
  return gaussMean((at) => equations.rates(at), y, d).map(
    (rate, k) => rate + (k < n ? excess[k + n] : k < 2 * n ? -excess[k - n] : 0),
  );
};

const midpoint: Mean = (equations, y, d) => equations.rates(plus(y, d, 1 / 2));

/** Newton's method for d = Θ·F̄(d), with A/2 for the derivative of F̄. Θ takes A at the start or the middle, or is h. */
function implicit(mean: Mean, thetaFrom?: "start" | "middle"): Scheme {
  return (equations, y, h) => {
    function linearize(at: Vector): [Theta: Matrix, newton: Matrix] {
      const A = equations.jacobian(at);
      const Theta = thetaFrom ? checkedTheta(A, h) : scaled(identity(y.length), h);
      return [Theta, inverse(identityPlus(product(Theta, A), -1 / 2))];
    }
    // Steps start on switches, and at first touch the stiffness of max(x, 0)^1.5 is infinite.
    const mayTouch = equations.system.switches.length > 0 && equations.hasBranchPoints;
    let [Theta, newton] = linearize(mayTouch ? plus(y, equations.rates(y), h / 3) : y);
    const response = product(newton, Theta);
    const magnitudes = response.map((row) => row.map(Math.abs));
    let d = applied(response, equations.rates(y));
    let lastError = Number.POSITIVE_INFINITY;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      if (thetaFrom === "middle") [Theta, newton] = linearize(plus(y, d, 1 / 2));
      const correction = applied(newton, plus(applied(Theta, mean(equations, y, d)), d, -1));
      // Each correction is relative to the terms that were summed to give it, so that units do not matter.
      const sizes = applied(magnitudes, plus(equations.termSizes(y), equations.termSizes(plus(y, d))));
      d = plus(d, correction);
      const error = Math.max(
        ...correction.slice(0, equations.motionSize).map((c, k) => Math.abs(c) / (sizes[k] + LEAST_SIZE)),
      );
      if (error <= Number.EPSILON || (error >= lastError && error < 1e-11)) return d;
      lastError = error;
    }
    const euler = equations.rates(y).map((rate) => 2 * h * rate);
    throw new Failure(equations.blocked(y, euler)[0] ? Status.Singularity : Status.NoConvergence);
  };
}

/** Kick, drift, kick. An integral has the mean of its rates at both ends, with the velocity of the drift. */
const leapfrog: Scheme = (equations, y, h) => {
  const n = equations.outline.coordinates;
  const time = y.length - 1;
  const d = y.map(() => 0);
  function move(from: number, until: number, span: number): void {
    const rates = equations.rates(plus(y, d));
    for (let k = from; k < until; k++) d[k] += span * rates[k];
  }
  move(n, 2 * n, h / 2);
  move(2 * n, time, h / 2);
  move(0, n, h);
  move(time, time + 1, h);
  move(n, time, h / 2);
  return d;
};

const SCHEMES: Readonly<Partial<Record<Method, Scheme>>> = {
  "locally-exact": implicit(discreteGradient, "start"),
  "locally-exact-symmetric": implicit(discreteGradient, "middle"),
  "discrete-gradient": implicit(discreteGradient),
  "locally-exact-midpoint": implicit(midpoint, "start"),
  "implicit-midpoint": implicit(midpoint),
  leapfrog,
};

/** A state within the step comes from a shorter step of the same scheme. */
export function schemeStepper(equations: Equations, method: Method): Stepper {
  const scheme = SCHEMES[method] as Scheme;
  return (y, h) => ({
    h,
    at(share) {
      const d = scheme(equations, y, share * h);
      if (equations.blocked(y, d)[0]) throw new Failure(Status.Singularity);
      return plus(y, d);
    },
  });
}
