// `estimateError` where switches, not the step, set the length of a piece. Right values are closed forms.
import { expect, test } from "vitest";
import { crossed } from "../support.ts";
import { ended } from "./support.ts";

const GATE = "heaviside(t - 0.52)*heaviside(0.53 - t)";

const CASES = [
  ["half a sine", { force: `1e4*${GATE}*sin(pi*(t - 0.52)/0.01)`, x0: 0, v0: 0 }, 30.23943918746],
  // An impulse of 100/7, at 7/8 of the gate.
  ["a steep ramp", { force: `1e4*${GATE}*(100*(t - 0.52))^6`, x0: 0, v0: 0 }, (100 / 7) * (1 - 0.52875)],
  // An impulse of 5 × 32/35, at t = 0.525.
  [
    "a pulse between two kinks",
    { force: "max(0, 1 - (200*(t - 0.525))^2)^3*1e3", x0: 0, v0: 0 },
    (32 / 7) * 0.475,
  ],
  [
    "a brief brake",
    { force: `-150*${GATE}*v`, x0: 0, v0: 1 },
    0.52 + (1 - Math.exp(-1.5)) / 150 + 0.47 * Math.exp(-1.5),
  ],
];
const METHODS = ["locally-exact", "discrete-gradient", "implicit-midpoint"];

test.each(crossed(METHODS, CASES))(
  "by %s, the estimate is of the error's size for %s",
  (method, _, job, right) => {
    const { x, error } = ended({ ...job, method, dt: 0.1, tEnd: 1, estimateError: true });
    const actual = Math.abs(x[0] - right);
    expect(error[0]).toBeGreaterThanOrEqual(actual / 2 - 1e-9);
    expect(error[0]).toBeLessThanOrEqual(20 * actual + 1e-9);
  },
);
