// What the quick and the long tests of energy.test.ts share.

import { expect } from "vitest";
import { expectRelative } from "../support/checks.ts";
import { evenly } from "../systems/support.ts";

export const SWINGS = {
  potential: "-cos(x)",
  x0: 0,
  p0: evenly(8, Math.log(1e-8), Math.log(1.9)).map(Math.exp),
};

/** The energy above the well's floor, in a form that does not cancel. */
export function expectEnergyKept({ x, p, energyError }, share) {
  for (const [i, p0] of SWINGS.p0.entries()) {
    expectRelative(p[i] ** 2 / 2 + 2 * Math.sin(x[i] / 2) ** 2, p0 ** 2 / 2, share);
    expect(Math.abs(energyError[i])).toBeLessThan((share * p0 ** 2) / 2);
  }
}
