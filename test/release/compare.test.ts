import { expect, test } from "vitest";
import { energiesIn, expectEnergyKept, expectSame } from "./compare.ts";

const then = { energy: "1 NaN", p: { x: "0.5 NaN" }, energyError: "2e-17 NaN" };

test("energyError may change by rounding, but its growth shows long before it would in the other numbers", () => {
  expectEnergyKept({ ...then, energyError: "-4e-16 NaN" }, then);
  const grown = { ...then, energyError: "4e-15 NaN" };
  expectSame(grown, then);
  expect(() => expectEnergyKept(grown, then)).toThrow("energyError of member 0");
  expect(() => expectEnergyKept({ ...then, energyError: "NaN NaN" }, then)).toThrow();
});

test("so does its growth in a command's table", () => {
  const table = (error) => energiesIn(`p_y,energy,energy_error,work\n0.5,1,${error},-0.1\n`);
  expectEnergyKept(table(4e-16), table(0));
  expect(() => expectEnergyKept(table(4e-15), table(0))).toThrow("energyError of member 0");
});
