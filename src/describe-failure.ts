import { Status } from "./kernel/contract.js";
import { checkMember } from "./options/check.js";
import type { BatchResult, Failures } from "./results.js";
import { isFailure, stateLists } from "./run/output.js";
import { roughly, stepsNeeded, WHY_SO_MANY } from "./run/pace.js";
import { arraysIn } from "./trees.js";

type Advice = Readonly<Partial<Record<Status, string>>>;

// The tables are functions, so that a bundle that never describes a failure leaves them out.
const usualCauses = (): Readonly<Record<Status, string>> => ({
  [Status.Ok]: "did not fail",
  [Status.Stopped]: "did not fail: it stopped at a crossing",
  [Status.NonFinite]:
    "a value is NaN or infinite. Check x0, p0, mass and the parameters, and that V is defined at x0, and for the modified scheme at equilibrium; if the motion ran away, lower tEnd or dt",
  [Status.NoConvergence]: "no solution was found to rounding error. Lower dt or set tolerance",
  [Status.StepTooLarge]: "the step is too long for the local frequency. Lower dt or set tolerance",
  [Status.Singularity]:
    "the step met a pole of V, the edge of its domain or of a table, or a narrow barrier. Lower dt or set tolerance. If the true motion ends there, stop earlier with tEnd or crossing; a crossing in the same step comes too late",
  [Status.StepLimit]:
    "it needs more than maxSteps steps. Raise maxSteps, or tolerance, or choose a method of higher order",
  [Status.Chattering]:
    "it is thrown to and fro at a switch (abs, min, max, sign or heaviside) or at a radius of 0, and can neither pass it nor stick there. Smooth the switch, as tanh(v/0.001) does for sign(v), or stop earlier with tEnd or crossing",
  [Status.NotPeriodic]:
    "the motion has no period. If V repeats in x, give spatialPeriod, in full; close to a separatrix, lower dt",
});

const SHOWN_VALUES = 8;

const ENDS_THERE = "the motion reaches a pole of V or the edge of its domain or of a table";
const NOT_REPEATING =
  "V does not repeat after spatialPeriod. Give that in full, as 2*pi and not 6.2832, or leave it out";

const ofVariableSteps = (): Advice => ({
  [Status.Singularity]: `${ENDS_THERE}. Stop earlier with tEnd or crossing`,
});

const ofOrbits = (): Advice => ({
  [Status.NonFinite]:
    "a value is NaN or infinite, or the energy underflows. Check x0, p0, mass and the parameters, and that V is defined at x0",
  [Status.NoConvergence]: "V has too many features to follow. If it repeats in x, give spatialPeriod",
  [Status.Singularity]: ENDS_THERE,
  [Status.NotPeriodic]: NOT_REPEATING,
});

const ofPeriods = (): Advice => ({
  [Status.NonFinite]: ofOrbits()[Status.NonFinite],
  [Status.NoConvergence]: "the motion could not be followed. Lower dt; if V repeats in x, give spatialPeriod",
  [Status.StepTooLarge]: "the step is too long for the local frequency. Lower dt",
  [Status.Singularity]: `${ENDS_THERE}, or dt is too large for a wall`,
  [Status.StepLimit]:
    "its periods span more than maxSteps steps. Raise maxSteps or dt, or ask for fewer periods",
});

/** With `rates`, the trouble may lie in them; with no coordinate, there is no V, p0 or mass to check. */
function ofRates(hasCoordinates: boolean, hasVariableSteps: boolean): Advice {
  const inputs = hasCoordinates ? "x0, p0, mass" : "x0";
  const place = `a pole of ${hasCoordinates ? "V or of " : ""}a rate, or the edge of its domain or of a table`;
  return {
    [Status.NonFinite]: `a value is NaN or infinite. Check ${inputs} and the parameters, and that every formula is defined at x0; if the motion ran away, lower tEnd${hasVariableSteps ? "" : " or dt"}`,
    [Status.StepTooLarge]: "the step is too long for how fast the state changes. Lower dt or set tolerance",
    [Status.Singularity]: hasVariableSteps
      ? `the motion runs off to infinity, or reaches ${place}. Stop earlier with tEnd or crossing`
      : `the step met ${place}. Lower dt or set tolerance. If the true motion ends there, stop earlier with tEnd or crossing`,
  };
}

/** The advice names only options that the call has. */
function causeIn(result: { failures?: Failures<unknown> }, status: Status): string {
  const [variables, momenta] = [result.failures?.x, result.failures?.p].map(
    (lists) => arraysIn(lists).length,
  );
  const forRates = momenta < variables ? ofRates(momenta > 0, "stepCounts" in result) : {};
  const own =
    "kind" in result
      ? ofOrbits()
      : "period" in result
        ? ofPeriods()
        : "stepCounts" in result
          ? ofVariableSteps()
          : {};
  const cause = forRates[status] ?? own[status] ?? usualCauses()[status];
  const mayBeSingular = "v" in result && (status === Status.NonFinite || status === Status.Singularity);
  return mayBeSingular ? `${cause}. The lagrangian's mass matrix may also be singular there` : cause;
}

function findSorted(values: Uint32Array, wanted: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return values[low] === wanted ? low : -1;
}

function stateText({ x, p }: Failures<unknown>, row: number): string {
  const names = ArrayBuffer.isView(x)
    ? ["x", "p"]
    : [...Object.keys(x as object), ...Object.keys(p as object).map((name) => `p_${name}`)];
  const values = stateLists({ x, p }).map((list, k) => `${names[k]} = ${list[row]}`);
  return values.length > SHOWN_VALUES ? `${values.slice(0, SHOWN_VALUES).join(", ")}, …` : values.join(", ");
}

/** For a member that ran out of steps at `row` of the failures. */
function forecastText(result: { failures?: Failures<unknown> }, member: number, row: number): string {
  const { failures, stepCounts, t } = result as Partial<BatchResult<unknown>>;
  if (!failures || !stepCounts || t === undefined) return "";
  const needed = stepsNeeded(failures, stepCounts[member], failures.t[row], t);
  const amount = Number.isFinite(needed) ? `about ${roughly(needed)}` : `more than ${stepCounts[member]}`;
  return `. It would take ${amount} steps to t = ${t}. ${WHY_SO_MANY}`;
}

/**
 * Says what happened to a member, and which option to change.
 * `result` is anything with a `status`: a batch's result, an ensemble, or what the analyses return.
 */
export function describeFailure(
  result: { status: ArrayLike<number>; failures?: Failures<unknown> },
  member: number,
): string {
  checkMember(result, member);
  const { status: statuses, failures } = result;
  const status: Status = statuses[member];
  const cause = causeIn(result, status);
  if (!isFailure(status)) return `Member ${member} ${cause}.`;

  const row = failures ? findSorted(failures.index, member) : -1;
  if (!failures || row < 0) return `Member ${member} failed with ${Status[status]}: ${cause}.`;
  const safeStep = failures.safeStep[row];
  const remedy = safeStep > 0 ? `; dt = ${Number(safeStep.toPrecision(2))} would do here` : "";
  const forecast = status === Status.StepLimit ? forecastText(result, member, row) : "";
  const place = `t = ${failures.t[row]} (${stateText(failures, row)})`;
  return `Member ${member} failed with ${Status[status]} at ${place}: ${cause}${remedy}${forecast}.`;
}
