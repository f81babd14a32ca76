// Runs a system in a view, and reads the outcome back into the system's own axes and units.
import { integrateBatch, Status } from "lexgrad";
import { LENGTH } from "./pen.ts";
import { write } from "./write.ts";

const firstOf = (lists) => Object.fromEntries(Object.entries(lists).map(([name, list]) => [name, list[0]]));

function read(results, { frame, names, velocities, inner }, view) {
  const { x, p, v, stepCounts } = results.at(-1);
  const positionAt = (table, row) => frame.readPosition(names.map((name) => table[name][row]));
  const velocity = names.map((name, j) =>
    view.isFirstOrder ? x[velocities[j]][0] : (v?.[name][0] ?? p[name][0] / frame.masses[j]),
  );
  return {
    motion: [
      ...positionAt(x, 0),
      ...frame.readVelocity(velocity),
      ...inner.map((name) => x[name][0] / frame.unitOf(LENGTH)),
    ],
    // Not their velocities, which have two values at a bounce.
    crossings: results.flatMap(({ crossings }) =>
      Array.from(crossings?.t ?? []).flatMap((t, row) => [
        frame.readTime(t),
        ...positionAt(crossings.x, row),
      ]),
    ),
    steps: stepCounts?.[0],
    bits: JSON.stringify([firstOf(x), firstOf(p), stepCounts?.[0]]),
  };
}

/** The `calls` that were made, and either a `failure` or the `motion` at the end and the `crossings`, as lists. */
export function run(system, view = {}) {
  const written = write(system, view);
  const { call } = written;
  const ends = view.cut ? [written.frame.writeTime(view.cut), call.tEnd] : [call.tEnd];
  const [calls, results] = [[], []];
  for (const tEnd of ends) {
    const last = results.at(-1);
    const onward = last && { t0: last.t, x0: firstOf(last.x), v0: undefined, p0: firstOf(last.p) };
    calls.push({ ...call, ...onward, tEnd });
    try {
      results.push(integrateBatch(calls.at(-1)));
    } catch (error) {
      return { calls, failure: `an error: ${error.message.split("\n")[0]}` };
    }
    const [status] = results.at(-1).status;
    if (status !== Status.Ok) return { calls, failure: Status[status] };
  }
  return { calls, ...read(results, written, view) };
}

/** The largest difference between two lists, relative where they are large. Infinite if their lengths differ. */
export function gapBetween(one, other) {
  if (one.length !== other.length) return Number.POSITIVE_INFINITY;
  const gap = Math.max(
    0,
    ...one.map((value, k) => Math.abs(value - other[k]) / Math.max(1, Math.abs(value))),
  );
  return Number.isNaN(gap) ? Number.POSITIVE_INFINITY : gap;
}
