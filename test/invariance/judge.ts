// Compares one system's plain run with its runs under every transform.
//
// The error that is allowed is the stepping's accuracy, as magnified by the motion. That is measured by careful
// runs whose start and parameters are nudged by the accuracy, each way. Chaos widens the bound. So does a grazing
// touch, or a crossing at the very end, since one of two opposite nudges lands on its other side.
import { formFor, systemOf } from "./generate.ts";
import { randomFor } from "./random.ts";
import { gapBetween, run } from "./run.ts";
import { accuracyOf, CAREFUL } from "./stepping.ts";
import { TRANSFORMS } from "./transforms.ts";

const NUDGE_PATTERNS = [1, 2];
/** A few random nudges fall short of the worst one, and both runs of a comparison have an error. */
const MARGIN = 4;
/** A wider bound would let a missed contact pass, so its comparison is void. */
const WIDEST_BOUND = 0.05;
const ASPECTS = ["motion", "crossings"];

function boundsOf(system, careful, nudged) {
  const boundOf = (aspect) =>
    MARGIN *
    Math.max(accuracyOf(system.stepping), ...nudged.map((one) => gapBetween(careful[aspect], one[aspect])));
  const motion = boundOf("motion");
  return { motion, crossings: Math.max(motion, boundOf("crossings")) };
}

/** A fixed step promises no accuracy, so a run may show its own error by a third of the step. */
function errorOfFixedStep(system, view, outcome, aspect) {
  const stepping = view.stepping ?? system.stepping;
  if (stepping.tolerance) return 0;
  const finer = run(system, { ...view, stepping: { ...stepping, dt: stepping.dt / 3 } });
  return finer.failure ? 0 : gapBetween(finer[aspect], outcome[aspect]);
}

/** For each aspect that is compared: its `verdict`, which is "held", "void" or "fault", and a fault's `symptom`. */
function compare(system, plain, view, other, bounds) {
  if (other.failure) return [{ aspect: "status", verdict: "fault", symptom: other.failure }];
  if (view.keepsBits) {
    const symptom = "the state or the count of steps has changed";
    return [{ aspect: "bits", verdict: other.bits === plain.bits ? "held" : "fault", symptom }];
  }
  return ASPECTS.slice(0, system.isWatched ? 2 : 1).map((aspect) => {
    let bound = bounds[aspect] * (view.slack ?? 1);
    if (bound > WIDEST_BOUND) return { aspect, verdict: "void" };
    const gap = gapBetween(plain[aspect], other[aspect]);
    if (gap > bound) {
      const own = errorOfFixedStep(system, {}, plain, aspect) + errorOfFixedStep(system, view, other, aspect);
      // Beyond that it is no error of the method: one of the steps has missed something.
      bound = Math.min(bound + MARGIN * own, WIDEST_BOUND);
    }
    const symptom = `off by ${gap.toPrecision(2)}, with ${bound.toPrecision(2)} allowed`;
    return { aspect, verdict: gap <= bound ? "held" : "fault", symptom };
  });
}

/** The terms without which the motion would be another. */
function kindsMet(system, careful) {
  const isMet = (term) => {
    const terms = system.terms.map((one) => (one === term ? { ...one, strength: 0 } : one));
    const without = run({ ...system, terms }, { stepping: CAREFUL });
    return !without.failure && gapBetween(careful.motion, without.motion) > 1e-3;
  };
  return system.terms.filter(isMet).map(({ kind }) => kind);
}

/** Returns the `system`, its `comparisons` with the `runs` behind each, and what its motion has `met`. */
export function judge(seed) {
  const system = systemOf(seed);
  const [plain, careful] = [run(system), run(system, { stepping: CAREFUL })];
  const accuracy = accuracyOf(system.stepping);
  const nudged = NUDGE_PATTERNS.flatMap((pattern) =>
    [accuracy, -accuracy].map((size) => run(system, { stepping: CAREFUL, nudge: { size, pattern } })),
  );

  // Every system has a motion, so a failure is a fault even where both sides have it.
  const failed = [plain, careful, ...nudged].find(({ failure }) => failure);
  if (failed) {
    const transform = failed === plain ? "none" : failed === careful ? "shorter steps" : "a nudge";
    const runs = [...new Set([plain, failed])];
    return {
      system,
      comparisons: [{ transform, aspect: "status", verdict: "fault", symptom: failed.failure, runs }],
    };
  }

  const bounds = boundsOf(system, careful, nudged);
  const comparisons = Object.entries(TRANSFORMS).flatMap(([transform, viewOf]) => {
    const view = viewOf(system, { form: formFor(seed, transform), random: randomFor(seed, transform) });
    if (!view) return [];
    const other = view.stepping === CAREFUL ? careful : run(system, view);
    return compare(system, plain, view, other, bounds).map((one) => ({
      transform,
      ...one,
      runs: [plain, other],
    }));
  });
  return {
    system,
    comparisons,
    met: { kinds: kindsMet(system, careful), crossing: careful.crossings.length > 0 },
  };
}
