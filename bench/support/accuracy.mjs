/** The largest error in x or p among the members; infinite if one of them failed. */
export function largestError({ x, p }, exact) {
  const error = Math.max(
    ...exact.flatMap((state, i) => [Math.abs(x[i] - state.x), Math.abs(p[i] - state.p)]),
  );
  return Number.isNaN(error) ? Number.POSITIVE_INFINITY : error;
}

/** The least-squares slope of log error against log step. */
export function fittedOrder(steps, errorAt) {
  const centred = (values) => {
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return values.map((value) => value - mean);
  };
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const logSteps = centred(steps.map(Math.log));
  const logErrors = centred(steps.map((step) => Math.log(Math.abs(errorAt(step)))));
  return dot(logSteps, logErrors) / dot(logSteps, logSteps);
}
