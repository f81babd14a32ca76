import { checkMember } from "./options/check.js";
import type { Samples } from "./results.js";
import { mapLeaves } from "./trees.js";

/**
 * One member's `{ t, x, p }` out of a result's `samples`.
 *
 * @throws TypeError if the result has no samples; RangeError if it has no such member.
 */
export function trajectory<State, Momenta = State>(
  result: { status: ArrayLike<number>; samples?: Samples<State, Momenta> },
  member: number,
): Samples<State, Momenta> {
  const members = checkMember(result, member);
  const { samples } = result;
  if (!samples) throw new TypeError("result has no samples. Run it with saveEvery or saveAt");
  const own = (list: unknown): Float64Array =>
    samples.t.map((_, k) => (list as Float64Array)[k * members + member]);
  const { t, ...states } = samples;
  return { t: t.slice(), ...(mapLeaves(states, own) as typeof states) };
}
