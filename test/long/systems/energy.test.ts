import { integrateBatch } from "lexgrad";
import { test } from "vitest";
import { expectRelative, expectWithin } from "../../support/checks.ts";
import { CONSERVATIVE } from "../../systems/conservative.ts";
import { crossed, GRADIENT_METHODS, stateOf, succeeded } from "../../systems/support.ts";

test.each(crossed([...GRADIENT_METHODS, "series"], CONSERVATIVE))(
  "%s keeps the energy of %s within 1e-12 over 10⁶ steps",
  (method, _, system, energyOf) => {
    const stepping =
      method === "series" ? { tolerance: 1e-6, dt: 0.25, tEnd: 2.5e5 } : { dt: 0.05, steps: 1e6 };
    const result = succeeded(integrateBatch({ ...system, ...stepping, method }));
    const energy = energyOf([system.x0, system.p0].flatMap(Object.values));
    expectRelative(energyOf(stateOf(result)), energy, 1e-12);
    expectRelative(result.energy[0], energy, 1e-15);
    expectWithin(result.energyError[0], 0, 1e-12 * Math.abs(energy));
  },
);
