// What a run would take at the pace that it has kept so far.

export const WHY_SO_MANY =
  "If that is a surprise, check the units of the mass, the parameters and the time, and whether a large damping or rate makes the system stiff";

/** Two digits, as in 3500 or 1.6e12. */
export function roughly(value: number): string {
  const rounded = Number(value.toPrecision(2));
  return (Math.abs(rounded) < 1e5 ? `${rounded}` : rounded.toExponential()).replace("e+", "e");
}

/** A result's shape is fixed, and has no t0. So its `failures` hide it, under a key that every entry of the package knows. */
const START_TIME = Symbol.for("lexgrad.t0");

export function withStartTime<Failures extends { index: Uint32Array }>(
  failures: Failures,
  t0: number,
): Failures {
  if (failures.index.length > 0) Object.defineProperty(failures, START_TIME, { value: t0 });
  return failures;
}

/** The steps to `tEnd` of a member that took `steps` to `t`. Not finite if that is unknown, as for a copy of a result. */
export function stepsNeeded(failures: object, steps: number, t: number, tEnd: number): number {
  const t0 = (failures as Record<symbol, number | undefined>)[START_TIME] ?? Number.NaN;
  return (steps * (tEnd - t0)) / (t - t0);
}
