/** The least-squares slope of log y against log x. */
export function fittedSlope(xs: number[], ys: number[]): number {
  const centred = (values: number[]): number[] =>
    values.map(Math.log).map((v, _, all) => v - all.reduce((a, b) => a + b) / all.length);
  const [u, v] = [centred(xs), centred(ys)];
  return u.reduce((sum, a, i) => sum + a * v[i], 0) / u.reduce((sum, a) => sum + a * a, 0);
}
