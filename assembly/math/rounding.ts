/** The rounding error of a formula, as a share of the size of its terms. It allows for a few operations on each. */
export const ROUNDING: f64 = 16 * f64.EPSILON;
