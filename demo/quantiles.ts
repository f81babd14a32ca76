/** For each of `shares`, the value that this share of `values` lies below. Sorts `values` in place. */
export function quantiles(values: Float64Array, shares: number[]): number[] {
  values.sort();
  return shares.map((share) => values[Math.floor(share * values.length)]);
}
