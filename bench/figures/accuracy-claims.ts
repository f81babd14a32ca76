// What the paper says of the period's error. "N orders of magnitude" holds if the measured gain rounds to N or more.
import type { Method } from "lexgrad";
import { pendulumState } from "../../test/support/exact.ts";
import { rounded, scientific } from "../support/report.ts";
import type { Claim } from "./claim.ts";
import {
  GRADIENT,
  LEAPFROG,
  LOCALLY_EXACT,
  MODIFIED,
  MOMENTA,
  OVER_SEPARATRIX,
  periodError,
  type Run,
  trajectory,
  UNDER_SEPARATRIX,
} from "./experiments.ts";

const STEP = 0.02;
const RIVALS = [LEAPFROG, GRADIENT, MODIFIED];

function timesWorse(method: Method, p0: number, dt: number, better = LOCALLY_EXACT): number {
  return Math.abs(periodError(method, p0, dt) / periodError(better, p0, dt));
}

const gainOver = (method: Method, p0: number, better?: Method): number =>
  Math.log10(timesWorse(method, p0, STEP, better));

function smallSwingGain(says: string, orders: number, rivals: Method[], better?: Method): Claim {
  const gains = rivals.map((method) => gainOver(method, 0.02, better));
  return {
    says,
    measured: gains.map((gain, i) => `${gain.toFixed(1)} over \`${rivals[i]}\``).join(", "),
    holds: gains.every((gain) => Math.round(gain) >= orders),
  };
}

/** Where a method's period error changes sign, between two momenta. */
function exactMomentum(method: Method, bracket: [low: number, high: number]): number {
  let [low, high] = bracket;
  const signAt = (p0: number): number => Math.sign(periodError(method, p0, STEP));
  for (let round = 0; round < 30; round++) {
    const middle = (low + high) / 2;
    if (signAt(middle) === signAt(low)) low = middle;
    else high = middle;
  }
  return low;
}

function bestEverywhere(): Claim {
  const least = Math.min(...RIVALS.flatMap((method) => MOMENTA.map((p0) => gainOver(method, p0))));
  const zeros = [LEAPFROG, GRADIENT].map((method) => ({ method, p0: exactMomentum(method, [1, 1.9]) }));
  const places = zeros.map(({ method, p0 }) => `\`${method}\` at p₀ = ${p0.toFixed(4)}`).join(" and ");
  return {
    says: "At ε = 0.02 it is the most accurate for any initial condition (figure 2)",
    measured:
      `At every plotted p₀, by ${least.toFixed(1)} orders or more. But the error of ${places} passes through zero, ` +
      "so each wins in a narrow window",
    holds: least > 0 && zeros.every(({ method, p0 }) => gainOver(method, p0) > 0),
  };
}

function usuallyFourOrders(): Claim {
  const counts = RIVALS.map((method) => MOMENTA.filter((p0) => Math.round(gainOver(method, p0)) >= 4).length);
  const listed = counts.map((count, i) => `${count} for \`${RIVALS[i]}\``).join(", ");
  return {
    says: "The others are usually 4 or more orders worse",
    measured: `Of ${MOMENTA.length} plotted momenta: ${listed}`,
    holds: counts.every((count) => count > MOMENTA.length / 2),
  };
}

function fastRotation(): Claim {
  const momenta = [2.5, 5, 10, 20];
  const gains = momenta.map((p0) => gainOver(GRADIENT, p0));
  return {
    says: "For large p₀ the discrete gradient is only 2 orders worse, and the gap shrinks",
    measured: `${gains.map((gain) => gain.toFixed(1)).join(", ")} orders at p₀ = ${momenta.join(", ")}`,
    holds:
      Math.round(gains[gains.length - 1]) === 2 && gains.every((gain, i) => i === 0 || gain < gains[i - 1]),
  };
}

/** "Comparable" is taken as within a factor of ten at ε = 1. */
function comparable(says: string, method: Method, p0: number): Claim {
  const steps = [STEP, 0.5, 1];
  const ratios = steps.map((dt) => timesWorse(method, p0, dt));
  return {
    says,
    measured: `Worse by a factor of ${ratios.map((ratio, i) => `${rounded(ratio, 2)} at ε = ${steps[i]}`).join("; ")}`,
    holds: ratios[ratios.length - 1] < 10,
  };
}

const SIDES = [UNDER_SEPARATRIX, OVER_SEPARATRIX];
const bothSides = (values: number[], format: (value: number) => string): string =>
  `${format(values[0])} under it and ${format(values[1])} over it`;
const periodErrors = (method: Method): number[] =>
  SIDES.map(({ p0, dt }) => Math.abs(periodError(method, p0, dt)));
const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;
const goesOver = (method: Method, run: Run): boolean =>
  trajectory(method, run).x.some((x) => Math.abs(x) > Math.PI);
const keepsItsKind = (method: Method): boolean =>
  !goesOver(method, UNDER_SEPARATRIX) && goesOver(method, OVER_SEPARATRIX);

function onTheCurve(): Claim {
  const gaps = SIDES.map((run) => {
    const { t, x } = trajectory(LOCALLY_EXACT, run);
    return Math.max(...x.map((position, n) => Math.abs(position - pendulumState(run.p0, t[n]).x)));
  });
  return {
    says: "Within 1e-10 of the separatrix, the points practically lie on the exact curve (figures 6, 7)",
    measured:
      `The plotted x is within ${bothSides(gaps, (gap) => rounded(gap, 2))}. ` +
      `The period is off by ${bothSides(periodErrors(LOCALLY_EXACT), scientific)}`,
    holds: keepsItsKind(LOCALLY_EXACT) && gaps.every((gap) => gap < 0.1),
  };
}

function gradientsNearSeparatrix(): Claim {
  const methods = [GRADIENT, MODIFIED];
  return {
    says: "There the other two gradient schemes are qualitatively right",
    measured: methods
      .map((method) => `The period of \`${method}\` is off by ${bothSides(periodErrors(method), percent)}`)
      .join(". "),
    holds: methods.every(keepsItsKind),
  };
}

function leapfrogNearSeparatrix(): Claim {
  const under = goesOver(LEAPFROG, UNDER_SEPARATRIX) ? "goes over the top" : "swings back";
  return {
    says: "There leapfrog is not even qualitatively right",
    measured: `Under the separatrix it ${under}. Over it, its period is off by ${percent(periodErrors(LEAPFROG)[1])}`,
    holds: !keepsItsKind(LEAPFROG),
  };
}

export const ACCURACY_CLAIMS: (() => Claim)[] = [
  () =>
    smallSwingGain(
      "At p₀ = 0.02 and ε = 0.02, it gains 9 orders of magnitude on leapfrog and the discrete gradient",
      9,
      [LEAPFROG, GRADIENT],
    ),
  () => smallSwingGain("There it gains 5 orders on the modified scheme", 5, [MODIFIED]),
  () =>
    smallSwingGain(
      "There the modified scheme gains 4 orders on the other two",
      4,
      [LEAPFROG, GRADIENT],
      MODIFIED,
    ),
  bestEverywhere,
  usuallyFourOrders,
  fastRotation,
  () =>
    comparable("At p₀ = 0.02 and larger steps, the modified scheme is similar (figure 3)", MODIFIED, 0.02),
  () => comparable("At p₀ = 1.21 and larger steps, leapfrog is comparable (figure 4)", LEAPFROG, 1.21),
  () =>
    comparable(
      "At p₀ = 1.8 and larger steps, the discrete gradient is not much worse (figure 5)",
      GRADIENT,
      1.8,
    ),
  onTheCurve,
  gradientsNearSeparatrix,
  leapfrogNearSeparatrix,
];
