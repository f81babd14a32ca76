// The not-a-knot cubic spline: its third derivative does not jump at the second knot, nor at the last but one.

/** Its slope at each knot. Two points give a line, and three a parabola. `chords` are the slopes between the points. */
export function splineSlopes(widths: Float64Array, chords: Float64Array): Float64Array {
  const last = widths.length;
  if (last === 1) return Float64Array.of(chords[0], chords[0]);
  if (last === 2) {
    const bend = (chords[1] - chords[0]) / (widths[0] + widths[1]);
    return Float64Array.of(
      chords[0] - bend * widths[0],
      chords[0] + bend * widths[0],
      chords[1] + bend * widths[1],
    );
  }
  // A tridiagonal system, whose inner rows say that the second derivative is continuous.
  const [below, diagonal, above, slopes] = [0, 1, 2, 3].map(() => new Float64Array(last + 1));
  for (let k = 1; k < last; k++) {
    below[k] = widths[k];
    diagonal[k] = 2 * (widths[k - 1] + widths[k]);
    above[k] = widths[k - 1];
    slopes[k] = 3 * (widths[k] * chords[k - 1] + widths[k - 1] * chords[k]);
  }
  for (const [row, outer, inner, beside] of [
    [0, 0, 1, above],
    [last, last - 1, last - 2, below],
  ] as const) {
    const both = widths[outer] + widths[inner];
    diagonal[row] = widths[inner];
    beside[row] = both;
    slopes[row] =
      ((widths[outer] + 2 * both) * widths[inner] * chords[outer] +
        widths[outer] * widths[outer] * chords[inner]) /
      both;
  }
  for (let k = 1; k <= last; k++) {
    const factor = below[k] / diagonal[k - 1];
    diagonal[k] -= factor * above[k - 1];
    slopes[k] -= factor * slopes[k - 1];
  }
  for (let k = last; k >= 0; k--)
    slopes[k] = (slopes[k] - (k < last ? above[k] * slopes[k + 1] : 0)) / diagonal[k];
  return slopes;
}
