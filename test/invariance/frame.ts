// The axes and units that a system is written in. The system's own coordinates are q = A·(x − origin).
import { LENGTH, MASS, SPEED, TIME } from "./pen.ts";
import { dot, listOf } from "./vectors.ts";

/**
 * `units` says how many of the new units make the system's length, time and mass. `stretch` multiplies each
 * coordinate's unit of length. `turn` is a rotation of the mass-weighted coordinates, which keeps the masses.
 */
export function frameOf({ masses }, { units = [1, 1, 1], turn, stretch, origin, epoch = 0 }) {
  const size = masses.length;
  const unitOf = (dimension) => dimension.reduce((product, power, k) => product * units[k] ** power, 1);
  const square = (entry) => listOf(size, (i) => listOf(size, (j) => entry(i, j)));
  const rotation = turn ?? square((i, j) => Number(i === j));
  const [factors, offsets] = [stretch ?? Array(size).fill(1), origin ?? Array(size).fill(0)];
  const matrix = square((i, j) => rotation[i][j] * Math.sqrt(masses[j] / masses[i]) * factors[j]);
  const inverse = square((j, i) => (rotation[i][j] * Math.sqrt(masses[i] / masses[j])) / factors[j]);
  const [length, time, speed] = [LENGTH, TIME, SPEED].map(unitOf);

  return {
    unitOf,
    matrix,
    masses: masses.map((mass, j) => mass * factors[j] ** 2 * unitOf(MASS)),
    writePosition: (q) => inverse.map((row, j) => (dot(row, q) + offsets[j]) * length),
    writeVelocity: (v) => inverse.map((row) => dot(row, v) * speed),
    writeTime: (t) => (t + epoch) * time,
    readPosition(x) {
      const relative = x.map((value, j) => value / length - offsets[j]);
      return matrix.map((row) => dot(row, relative));
    },
    readVelocity: (v) => matrix.map((row) => dot(row, v) / speed),
    readTime: (t) => t / time - epoch,
  };
}
