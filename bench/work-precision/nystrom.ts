// Order 6, explicit and symplectic: the 14-stage Runge–Kutta–Nyström method SRKN₁₄ᵃ of S. Blanes and P. C. Moan,
// "Practical symplectic partitioned Runge–Kutta and Runge–Kutta–Nyström methods", J. Comput. Appl. Math. 142 (2002).
import { fittedOrder, largestError, type States } from "../support/accuracy.ts";
import type { Force, Kick, Problem } from "./types.ts";

const OUTER_DRIFTS = [
  0.0378593198406116, 0.102635633102435, -0.0258678882665587, 0.314241403071447, -0.130144459517415,
  0.106417700369543, -0.00879424312851058,
];
const OUTER_KICKS = [
  0.09171915262446165, 0.183983170005006, -0.05653436583288827, 0.004914688774712854, 0.143761127168358,
  0.328567693746804,
];

const sum = (weights: number[]): number => weights.reduce((total, weight) => total + weight);
const middleKick = 0.5 - sum(OUTER_KICKS);
const DRIFTS = [...OUTER_DRIFTS, 1 - 2 * sum(OUTER_DRIFTS), ...OUTER_DRIFTS.toReversed()];
const KICKS = [...OUTER_KICKS, middleKick, middleKick, ...OUTER_KICKS.toReversed()];

// Members are the inner loop, so the processor overlaps their force evaluations.
function advanceTogether(
  force: Force,
  x: Float64Array,
  p: Float64Array,
  drifts: Float64Array,
  kicks: Float64Array,
  steps: number,
): void {
  for (let step = 0; step < steps; step++) {
    for (let stage = 0; stage < kicks.length; stage++) {
      const drift = drifts[stage];
      const kick = kicks[stage];
      for (let i = 0; i < x.length; i++) {
        const momentum = p[i] + kick * force(x[i]);
        p[i] = momentum;
        x[i] += drift * momentum;
      }
    }
  }
}

// A lone member stays in registers.
function advanceAlone(
  force: Force,
  x: Float64Array,
  p: Float64Array,
  drifts: Float64Array,
  kicks: Float64Array,
  steps: number,
): void {
  let position = x[0];
  let momentum = p[0];
  for (let step = 0; step < steps; step++) {
    for (let stage = 0; stage < kicks.length; stage++) {
      momentum += kicks[stage] * force(position);
      position += drifts[stage] * momentum;
    }
  }
  x[0] = position;
  p[0] = momentum;
}

function advanceInPlane(
  kickMember: Kick,
  x: Float64Array,
  p: Float64Array,
  drifts: Float64Array,
  kicks: Float64Array,
  steps: number,
): void {
  for (let step = 0; step < steps; step++) {
    for (let stage = 0; stage < kicks.length; stage++) {
      const drift = drifts[stage];
      const kick = kicks[stage];
      for (let i = 0; i < x.length; i += 2) {
        kickMember(x, p, i, kick);
        x[i] += drift * p[i];
        x[i + 1] += drift * p[i + 1];
      }
    }
  }
}

export function solveByNystrom({ system: { tEnd }, start, force, kick }: Problem, steps: number): States {
  const h = tEnd / steps;
  const edge = h * DRIFTS[0];
  // A step's last drift is merged with the next one's first, and the surplus is taken back at the end.
  const drifts = Float64Array.from(DRIFTS.slice(1), (weight) => h * weight);
  drifts[drifts.length - 1] += edge;
  const kicks = Float64Array.from(KICKS, (weight) => h * weight);
  const p = Float64Array.from(start, (pair) => pair.p);
  const x = p.map((momentum, i) => start[i].x + edge * momentum);
  if (kick) advanceInPlane(kick, x, p, drifts, kicks, steps);
  else if (force) (p.length === 1 ? advanceAlone : advanceTogether)(force, x, p, drifts, kicks, steps);
  else throw new Error("The Nyström method needs a force that depends on position alone");
  return { x: x.map((position, i) => position - edge * p[i]), p };
}

/**
 * Throws if the method's order on `problem` is under 6, as a wrong coefficient would make it.
 * It may be higher: the coefficients were chosen to make the h⁶ term small.
 */
export function checkNystromOrder(problem: Problem): void {
  const errorAt = (h: number): number =>
    largestError(solveByNystrom(problem, Math.round(problem.system.tEnd / h)), problem.exact);
  const order = fittedOrder([0.25, 0.2, 0.125, 0.1], errorAt);
  if (!(order > 5.8)) throw new Error(`The Nyström method shows order ${order}, less than 6`);
}
