// What the paper says of the scheme and its predictor.
import { type BatchResult, integrateBatch, type Method } from "lexgrad";
import { fittedOrder } from "../support/accuracy.ts";
import { scientific } from "../support/report.ts";
import type { Claim } from "./claim.ts";
import {
  deltaOverStep,
  evenlySpaced,
  GRADIENT,
  LOCALLY_EXACT,
  MOMENTA,
  periodError,
  potential,
  stateOrder,
} from "./experiments.ts";

const PREDICTOR = "explicit-predictor";
const SHORT_STEPS = [0.02, 0.01, 0.005];

const largest = (values: ArrayLike<number>): number => Math.max(...Array.from(values, Math.abs));

function nearlyConstantDelta(): Claim {
  const positions = evenlySpaced(-Math.PI, Math.PI, 121);
  const [fine, coarse] = [0.02, 0.1].map((dt) =>
    largest(deltaOverStep(positions, dt).map((ratio) => ratio - 1)),
  );
  return {
    says: "δₙ is almost ε (figure 1)",
    measured: `Within ${scientific(fine)} of it, relatively, at ε = 0.02, and ${scientific(coarse)} at 0.1`,
    holds: coarse < 1e-2,
  };
}

function exactEnergy(): Claim {
  const run = (p0: number[]): BatchResult => integrateBatch({ potential, x0: 0, p0, dt: 0.5, steps: 1e5 });
  const swings = largest(run(MOMENTA.filter((p0) => p0 < 2)).energyError);
  const rotating = run(MOMENTA.filter((p0) => p0 > 2));
  const [rotations, angle] = [rotating.energyError, rotating.x].map(largest);
  return {
    says: "Energy is conserved exactly, and the scheme is stable",
    measured:
      `After 100,000 steps of 0.5, off by at most ${scientific(swings)} in swings. In rotations, ` +
      `by ${scientific(rotations)}: the rounding of an x of up to ${scientific(angle)}`,
    holds: swings < 1e-12 && rotations < Number.EPSILON * angle,
  };
}

function thirdOrder(): Claim {
  const [ours, gradient] = [LOCALLY_EXACT, GRADIENT].map((method) => stateOrder(method, SHORT_STEPS));
  const period = fittedOrder([0.1, 0.05, 0.025], (dt) => periodError(LOCALLY_EXACT, 1.8, dt));
  return {
    says: "The scheme has order 3; the discrete gradient has order 2",
    measured: `Slopes ${ours.toFixed(2)} and ${gradient.toFixed(2)}. The period does better, with ${period.toFixed(2)}`,
    holds: Math.round(ours) === 3 && Math.round(gradient) === 2,
  };
}

function predictorOrder(): Claim {
  const order = stateOrder(PREDICTOR, SHORT_STEPS);
  return {
    says: "The predictor has order 3 too",
    measured: `Slope ${order.toFixed(2)}, with its sign put right`,
    holds: Math.round(order) === 3,
  };
}

function printedPredictor(): Claim {
  const [x0, p0, dt] = [2.5, 0.3, 0.1];
  const stepBy = (method: Method): number => integrateBatch({ potential, method, x0, p0, dt, steps: 1 }).x[0];
  const omega = Math.sqrt(-Math.cos(x0));
  const printed =
    x0 + (Math.sinh(omega * dt) / omega) * p0 - ((1 - Math.cosh(omega * dt)) / omega ** 2) * Math.sin(x0);
  const [asPrinted, putRight] = [printed, stepBy(PREDICTOR)].map((x) => Math.abs(x - stepBy(LOCALLY_EXACT)));
  return {
    says: "For V″ < 0 the predictor's last term is −(1 − cosh ωε)V′/ω²",
    measured:
      `The sign is wrong. From (${x0}, ${p0}) with ε = ${dt}, that is ${scientific(asPrinted)} off the corrector; ` +
      `−(cosh ωε − 1)V′/ω² is ${scientific(putRight)} off`,
    holds: asPrinted < 10 * putRight,
  };
}

function predictorAlone(): Claim {
  const p0 = 1.8;
  const { energyError } = integrateBatch({ potential, method: PREDICTOR, x0: 0, p0, dt: 0.5, steps: 1e4 });
  const lost = -energyError[0] / (p0 ** 2 / 2);
  return {
    says: "The predictor alone goes qualitatively wrong over long times",
    measured: `From p₀ = ${p0}, it loses ${(100 * lost).toFixed(0)}% of the swing's energy in 10,000 steps of 0.5`,
    holds: Math.abs(lost) > 0.5,
  };
}

export const SCHEME_CLAIMS: (() => Claim)[] = [
  nearlyConstantDelta,
  exactEnergy,
  thirdOrder,
  printedPredictor,
  predictorOrder,
  predictorAlone,
];
