// A range is FROM:TO:COUNT, which those who know MATLAB or Julia write as FROM:STEP:TO.
import type { Entry } from "./entries.js";
import type { Axis } from "./input/grid.js";
import { flagOf } from "./wording.js";

type Range = Exclude<Axis, readonly number[]>;

/** 0.3/0.1 is not quite 3. */
const ROUNDING = 1e-9;

/** How many steps the three numbers would mean as FROM:STEP:TO. */
function stepsIn({ from, to: step, count: end }: Range): number {
  const steps = (end - from) / step;
  return Math.abs(steps - Math.round(steps)) < ROUNDING * steps ? Math.round(steps) : steps;
}

/** What to write if the numbers were meant as FROM:STEP:TO; "" if they cannot be. */
export function stepHint(range: Range): string {
  const { from, to: step, count: end } = range;
  const steps = Math.floor(stepsIn(range));
  if (!Number.isSafeInteger(steps) || steps < 1) return "";
  const last = steps === stepsIn(range) ? end : Number((from + steps * step).toPrecision(15));
  return ` For steps of ${step} from ${from} to ${end}, write ${from}:${last}:${steps + 1}.`;
}

/**
 * Nearly every range can be read both ways, so this asks for a sign that a step was meant: the last number is the final
 * time, or the steps lead from a round start exactly to it. 0:0.5:3 has such a sign; 0:1:11 and -0.1:0.3:14 have none.
 */
function mayHaveStep(range: Range, finalTime: number): boolean {
  const isFinal = (time: number): boolean => Math.abs(time - finalTime) < ROUNDING * Math.abs(finalTime);
  const { from, to: step, count: end } = range;
  const steps = stepsIn(range);
  if (!(steps >= 2 && Number.isFinite(steps)) || from === -step || isFinal(step)) return false;
  const hasRoundStart = Number.isInteger(from) || Number.isInteger(stepsIn({ ...range, from: 0 }));
  const hasLikelyStep = !Number.isInteger(step) || from === -end;
  return isFinal(end) || (Number.isInteger(steps) && hasRoundStart && hasLikelyStep);
}

function isRange(value: unknown): value is Range {
  return typeof value === "object" && value !== null && "count" in value;
}

export function* rangeWarnings(flags: object): Generator<string> {
  const { tEnd, t0 = 0, steps, dt } = flags as Readonly<Record<string, unknown>>;
  const finalTime = Number(tEnd ?? Number(t0) + Number(steps) * Number(dt));
  for (const [option, given] of Object.entries(flags)) {
    const entries: Entry<unknown>[] = Array.isArray(given) ? given : [{ key: "", value: given }];
    for (const { key, value: range } of entries) {
      if (!isRange(range) || !mayHaveStep(range, option === "saveAt" ? finalTime : Number.NaN)) continue;
      const { from, to, count } = range;
      yield `${flagOf(option)} ${key && `${key}=`}${from}:${to}:${count} is ${count} values from ${from} to ${to}: a range is FROM:TO:COUNT.${stepHint(range)}`;
    }
  }
}
