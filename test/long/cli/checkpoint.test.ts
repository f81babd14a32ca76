// Jobs that are interrupted halfway, and so must take a while.

import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { seal } from "../../../src/ensemble/envelope.ts";
import { doneBefore } from "../../cli/checkpoints.ts";
import { columnsOf, scratch } from "../../cli/command.ts";
import { resealed } from "../../support/resealed.ts";

const SAVING = "--checkpoint job --checkpoint-every 0.02";

/** The JSON in a checkpoint, and the length of the paused runs after it. */
function peek(folder) {
  if (!existsSync(folder.path("job"))) return undefined;
  const bytes = folder.read("job", null);
  const bodyAt = 24 + bytes.readUInt32LE(12);
  return { ...JSON.parse(bytes.subarray(24, bodyAt)), isPaused: bytes.length - bodyAt > 100 };
}

async function interrupt(folder, words, signal, isDue, input) {
  const { child, ended, until } = folder.start(`${words} ${SAVING}`);
  child.stdin.end(input);
  expect(await until(() => peek(folder) && isDue(peek(folder)))).toBe(true);
  child.kill(signal);
  const result = await ended;
  expect(result.signal).toBe(signal);
  return result;
}

test("kill -9 at several moments, then resume, gives the same files", async () => {
  const rows = Array.from({ length: 60_000 }, (_, i) => `m${i},${i % 9000 === 7 ? "NaN" : Math.sin(i)}\n`);
  const input = { "in.csv": `id,p0\n${rows.join("")}` };
  const words =
    "run --potential pendulum -i in.csv --x0 1 --dt 0.005 --t-end 5 -o f.csv --save-at 1,2 --samples s.npy --crossing x=0 --crossings c.csv";
  const [whole, killed] = [scratch(input), scratch(input)];
  await whole.run(words);
  for (const [workers, members] of [0, 1, 5000, 15_000, 30_000].entries()) {
    await interrupt(
      killed,
      `${words} --workers ${1 + (workers % 2)}`,
      "SIGKILL",
      ({ tally }) => tally.members >= members,
    );
    expect(killed.list()).not.toContain("f.csv");
  }
  const last = await killed.run(`${words} ${SAVING}`);
  expect(doneBefore(last)).toBeGreaterThanOrEqual(30_000);
  expect([last.status, last.stderr]).toEqual([1, expect.stringMatching(/7 failed.*\nMember 7 failed/)]);
  expect(killed.list()).toEqual(whole.list());
  for (const name of whole.list())
    expect(killed.read(name, null).equals(whole.read(name, null)), name).toBe(true);
});

describe("a few members with many steps", () => {
  const words = "run --potential harmonic -i - --p0 0 --dt 0.001 --t-end 3e4";
  const input = "x0\n1\n2\n";

  test("go on from where Ctrl-C found them, with the same bits", async () => {
    const folder = scratch();
    const { stdout, stderr } = await interrupt(folder, words, "SIGINT", ({ isPaused }) => isPaused, input);
    expect([stdout, stderr]).toEqual(["", "lexgrad: interrupted; the same command goes on from job\n"]);
    const [resumed, whole] = await Promise.all([
      folder.run(`${words} ${SAVING} --workers 1`, input),
      scratch().run(words, input),
    ]);
    expect(doneBefore(resumed)).toBeGreaterThan(0);
    expect(resumed.stdout).toBe(whole.stdout);
    expect(folder.list()).toEqual([]);
  });

  test("start again where another build paused them", async () => {
    const folder = scratch();
    await interrupt(folder, words, "SIGTERM", ({ isPaused }) => isPaused, input);
    folder.write(
      "job",
      resealed(folder.read("job", null), (copy) => copy.write("other", copy.indexOf('"build":"') + 9)),
    );
    const resumed = await folder.run(`${words} ${SAVING}`, input);
    expect(doneBefore(resumed)).toBe(0);
    expect(Number(columnsOf(resumed.stdout).x[1])).toBeCloseTo(2 * Math.cos(3e4), 7);
  });
});

test("a driven system of two coordinates goes on, and another force is another job", async () => {
  const words =
    "run --potential (x^2+y^2)/2 --force y=cos(2*t) --x0 x=1 --x0 y=0 --p0 x=0 --p0 y=0:1:3000 --tolerance 1e-12 --t-end 1 --save-at 1 --workers 1";
  const folder = scratch();
  expect(
    (await folder.shell(`ulimit -f 100; lexgrad ${words.replace(/\S*\(\S*/g, "'$&'")} --checkpoint job`))
      .status,
  ).toBe(2);
  const other = await folder.run(`${words.replace("2*t", "3*t")} --checkpoint job`);
  expect(other.stderr).toContain("--force was y=cos(2*t) and is now y=cos(3*t)");
  const resumed = await folder.run(`${words} --checkpoint job`);
  expect([resumed.status, doneBefore(resumed) > 0]).toEqual([0, true]);
  expect(resumed.stderr).not.toContain("went on with");
  const { y, p0_y } = columnsOf(resumed.stdout);
  const exact = (p0) => p0 * Math.sin(1) + (Math.cos(1) - Math.cos(2)) / 3;
  expect([y.length, Math.max(...y.map((cell, i) => Math.abs(cell - exact(p0_y[i])))) < 1e-10]).toEqual([
    3000,
    true,
  ]);
});

test("--tolerance alone meant locally-exact in version 1, also after a second interruption", async () => {
  const words = "run --potential pendulum --x0 0 --p0 0.1:1:3000 --tolerance 1e-6 --t-end 1 --workers 1";
  const folder = scratch();
  await folder.shell(`ulimit -f 100; lexgrad ${words} --method locally-exact --checkpoint job`);
  const { job, tally, tables } = peek(folder);
  const format = { name: "checkpoint", signature: "LEXGRADC", version: 1 };
  const description = { job: { ...job, "--method": undefined }, tally, tables, build: "the release" };
  folder.write(
    "job",
    seal(format, description, 0, () => {}),
  );
  expect((await folder.shell(`ulimit -f 200; lexgrad ${words} --checkpoint job`)).status).toBe(2);
  expect(peek(folder).tally.members).toBeGreaterThanOrEqual(tally.members);
  expect(await folder.run(`${words} --checkpoint job`)).toMatchObject({
    status: 0,
    stdout: (await folder.run(`${words} --method locally-exact`)).stdout,
    stderr: expect.stringContaining("went on with locally-exact"),
  });
});

test("a full disk keeps the checkpoint, and the job goes on once there is room", async () => {
  const words = "orbits --potential pendulum --x0 0 --p0 0.1:1:3000 --workers 1";
  const folder = scratch();
  const full = await folder.shell(`ulimit -f 100; lexgrad ${words} --checkpoint job`);
  expect([full.status, full.stderr]).toEqual([2, "lexgrad: cannot write job.members.part: file too large\n"]);
  const resumed = await folder.run(`${words} --checkpoint job`);
  expect(doneBefore(resumed)).toBeGreaterThan(0);
  expect(resumed.stdout).toBe((await folder.run(words)).stdout);
});
