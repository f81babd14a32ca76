// What the second release computed and stored, from its own build.
import { cpSync, readFileSync } from "node:fs";
import { integrate, integrateBatch, restoreEnsemble, Status } from "lexgrad";
import { expect, test } from "vitest";
import { columnsOf, scratch } from "../cli/command.ts";
import { readPicture } from "../cli/picture.ts";
import { energiesIn, expectEnergyKept, expectSame, listsIn, ROUNDING } from "./compare.ts";
import {
  CALLS,
  CHECKPOINTED,
  COMMANDS,
  ENSEMBLES,
  FOLDER,
  INPUT,
  STEPS_AFTER,
  STEPS_SAVED,
} from "./second-cases.ts";
import { asText, fixturePath } from "./stored.ts";

const FUNCTIONS = { integrate, integrateBatch };
const fixture = (name) => fixturePath(FOLDER, name);
const released = JSON.parse(readFileSync(fixture("results.json"), "utf8"));

/** The manual puts a run's error at about tolerance × span. Each of two runs may have a few times that. */
const boundOf = (tolerance, span) => (tolerance ? 10 * tolerance * Math.abs(span) : ROUNDING);

/** Where a run takes its steps is its own choice. So is its last good state, and how far `maxSteps` gets it. */
function withoutSteps({ stepCounts, failures, ...rest }) {
  if (!failures) return rest;
  const [statuses] = listsIn(rest.status);
  const times = statuses.includes(Status.StepLimit) ? undefined : failures.t;
  return { ...rest, countsSteps: stepCounts !== undefined, failures: { index: failures.index, t: times } };
}

/** With a tolerance, the energy is kept to rounding error only with no work, and not by the midpoint rules. */
function energyShare({ work }, { tolerance, method = "" }, span) {
  return tolerance && (work || method.endsWith("midpoint")) ? tolerance * Math.abs(span) : undefined;
}

function expectAsReleased(now, then, options, span, within = boundOf(options.tolerance, span)) {
  const compared = options.tolerance ? withoutSteps : (result) => result;
  expectSame(compared(now), compared(then), within);
  expectEnergyKept(now, then, energyShare(then, options, span));
}

test.each(Object.entries(CALLS))("a call gives the second release's result: %s", (name, [call, options]) => {
  const span = options.tEnd - (options.t0 ?? 0);
  expectAsReleased(asText(FUNCTIONS[call](options)), released.calls[name], options, span);
});

test.each(Object.entries(ENSEMBLES))(
  "a snapshot of the second release opens whole and goes on: %s",
  (name, options) => {
    const { saved, after } = released.ensembles[name];
    const opened = restoreEnsemble(readFileSync(fixture(`${name}.snapshot`)));
    for (const ensemble of [restoreEnsemble(opened.snapshot()), opened]) {
      const shown = asText(ensemble);
      // The energies are not stored but worked out, which another release may do in another order.
      expect({ ...shown, energy: saved.energy, energyError: saved.energyError }).toEqual(saved);
      expectSame(shown, saved);
      expectEnergyKept(shown, saved, energyShare(saved, options, STEPS_SAVED * options.dt));

      ensemble.advance(STEPS_AFTER);
      // The release timed this jump only to within a step, and the force changes by 4 there.
      const within = name === "quotient-sign-met" ? 4 * options.dt : undefined;
      expectAsReleased(asText(ensemble), after, options, STEPS_AFTER * options.dt, within);
    }
  },
);

/** Both are in CSV, and `words` is the command that made them. */
function expectTableAsReleased(now, then, words) {
  const [tolerance, span] = ["tolerance", "t-end"].map((flag) =>
    Number(words.match(`--${flag} (\\S+)`)?.[1]),
  );
  const compared = (csv) =>
    Object.entries(columnsOf(csv)).map(([name, cells]) => (name === "step_count" ? name : [name, cells]));
  expectSame(compared(now), compared(then), boundOf(tolerance, span));
  const energies = energiesIn(then);
  expectEnergyKept(energiesIn(now), energies, energyShare(energies, { tolerance }, span));
}

test.each(COMMANDS)("a command prints what the second release did: %s", async (words) => {
  const { status, stdout } = await scratch().run(words, INPUT);
  expect(status).toBe(released.commands[words].status);
  expectTableAsReleased(stdout, released.commands[words].stdout, words);
});

test("a checkpoint of the second release, with members halfway and a plot, gives that release's files", async () => {
  const folder = scratch();
  cpSync(fixture("checkpoint"), folder.cwd, { recursive: true });
  const { status, stderr } = await folder.run(CHECKPOINTED);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/130 ok; resumed with \d\d+ done/)]);
  expect(folder.list()).toEqual(["final.csv", "plot.svg", "samples.csv"]);
  const finished = (name) => readFileSync(fixture(`finished/${name}`), "utf8");
  for (const name of ["final.csv", "samples.csv"])
    expectTableAsReleased(folder.read(name), finished(name), CHECKPOINTED);

  // The members that were done are drawn from the checkpoint's sketch. No two are as close as a dot must be to its member.
  const { panels } = readPicture(folder.read("plot.svg"));
  const dots = panels.find(({ axes }) => axes === "x,p").paths.flat();
  const { member, x, p } = columnsOf(finished("samples.csv"));
  const isDrawn = (_, row) => dots.some(([a, b]) => Math.hypot(a - x[row], b - p[row]) < 0.001);
  expect(member.filter(isDrawn)).toEqual(Array.from({ length: 130 }, (_, i) => String(i)));
});
