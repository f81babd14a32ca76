// What the first release computed and stored, from its own build.
import { cpSync, readFileSync } from "node:fs";
import { analyzeOrbits, integrate, integrateBatch, measurePeriod, restoreEnsemble } from "lexgrad";
import { expect, test } from "vitest";
import { scratch } from "../cli/command.ts";
import { energiesIn, expectEnergyKept, expectSame } from "./compare.ts";
import { CALLS, CHECKPOINTED, COMMANDS, ENSEMBLES, FOLDER, INPUT, STEPS_AFTER } from "./first-cases.ts";
import { asText, fixturePath } from "./stored.ts";

const FUNCTIONS = { analyzeOrbits, integrate, integrateBatch, measurePeriod };
const fixture = (name) => fixturePath(FOLDER, name);
const released = JSON.parse(readFileSync(fixture("results.json"), "utf8"));

test.each(Object.entries(CALLS))("a released call gives the same result: %s", (name, [call, options]) => {
  const [now, then] = [asText(FUNCTIONS[call](options)), released.calls[name]];
  // Its method was locally-exact, and is now the series.
  if (name === "tolerance alone") expectSame({ ...now, stepCounts: then.stepCounts }, then, 1e-10);
  else expectSame(now, then);
  expectEnergyKept(now, then);
});

test.each(Object.keys(ENSEMBLES))("a released snapshot opens whole and goes on: %s", (name) => {
  const opened = restoreEnsemble(readFileSync(fixture(`${name}.snapshot`)));
  for (const ensemble of [restoreEnsemble(opened.snapshot()), opened]) {
    expect(asText(ensemble)).toEqual(released.ensembles[name].saved);
    ensemble.advance(STEPS_AFTER);
    expectSame(asText(ensemble), released.ensembles[name].after);
    expectEnergyKept(asText(ensemble), released.ensembles[name].after);
  }
});

test.each(COMMANDS)("a released command prints the same: %s", async (words) => {
  const { status, stdout } = await scratch().run(words, INPUT);
  expectSame({ status, stdout }, released.commands[words]);
  expectEnergyKept(energiesIn(stdout), energiesIn(released.commands[words].stdout));
});

test("a released checkpoint, with members halfway and samples, gives the release's files", async () => {
  const folder = scratch();
  cpSync(fixture("checkpoint"), folder.cwd, { recursive: true });
  const { status, stderr } = await folder.run(CHECKPOINTED);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/130 ok; resumed with \d\d+ done/)]);
  expect(folder.list()).toEqual(["final.csv", "samples.csv"]);
  // Over these 1.5 million steps a rounding error in the energy shifts the phase.
  for (const name of folder.list()) {
    const [now, then] = [folder.read(name), readFileSync(fixture(`finished/${name}`), "utf8")];
    expectSame(now, then, 1e-9);
    // Over so many steps the roundings add up at random: in the release, to as many as 250 of a member's terms.
    expectEnergyKept(energiesIn(now), energiesIn(then), 32 * Number.EPSILON);
  }
});
