// Vectors as plain lists.

export const listOf = (length, entry) => Array.from({ length }, (_, i) => entry(i));
export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const scaled = (a, factor) => a.map((value) => value * factor);
/** a + factor·b. */
export const moved = (a, b, factor = 1) => a.map((value, i) => value + factor * b[i]);
export const normalized = (a) => scaled(a, 1 / Math.hypot(...a));
export const anyDirection = (size, random) => normalized(listOf(size, () => random.signed(0.05, 1)));

/** The rows of an orthogonal matrix, by Gram and Schmidt. The second pass removes the first one's rounding. */
export function anyRotation(size, random) {
  const rows = [];
  while (rows.length < size) {
    const across = (row) => rows.reduce((rest, other) => moved(rest, other, -dot(rest, other)), row);
    rows.push(normalized(across(across(anyDirection(size, random)))));
  }
  return rows;
}
