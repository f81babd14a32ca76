// What the quick and the long tests of energy.test.ts share.

import { MOTIONS } from "./support.ts";

const { cos, sin } = Math;

export const CONSERVATIVE = [
  [
    "Hénon–Heiles",
    { potential: MOTIONS["Henon-Heiles"].job.potential, x0: { x: 0, y: 0.1 }, p0: { x: 0.5, y: 0.1 } },
    ([x, y, px, py]) => (px * px + py * py + x * x + y * y) / 2 + x * x * y - y ** 3 / 3,
  ],
  [
    "the double pendulum",
    { hamiltonian: MOTIONS["double pendulum"].job.hamiltonian, x0: { a: 1.5, b: 1 }, p0: { a: 0, b: 0 } },
    ([a, b, pa, pb]) =>
      (pa * pa + 2 * pb * pb - 2 * pa * pb * cos(a - b)) / (2 * (1 + sin(a - b) ** 2)) - 2 * cos(a) - cos(b),
  ],
];
