import { chmodSync, existsSync, lstatSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { columnsOf, scratch } from "./command.ts";
import { JOB } from "./outputs.ts";

test("a replaced file keeps its link and its permissions", async () => {
  const folder = scratch({ "real.csv": "earlier" });
  chmodSync(folder.path("real.csv"), 0o600);
  symlinkSync("real.csv", folder.path("link.csv"));
  await folder.run(`${JOB} --x0 1 -o link.csv`);
  expect(columnsOf(folder.read("real.csv")).x0).toEqual(["1"]);
  expect(lstatSync(folder.path("link.csv")).isSymbolicLink()).toBe(true);
  expect(statSync(folder.path("real.csv")).mode & 0o777).toBe(0o600);
});

test.skipIf(!existsSync("/dev/full"))("a full disk ends with its cause", async () => {
  const { status, stderr } = await scratch().shell(`lexgrad ${JOB} --x0 1 > /dev/full`);
  expect([status, stderr]).toEqual([2, "lexgrad: cannot write standard output: no space left on device\n"]);
});

test("a redirected output that loses only its end is an error too", async () => {
  const { status, stderr } = await scratch().shell(
    `ulimit -f 1; lexgrad ${JOB} --x0 0:1:20 --workers 1 > out.csv`,
  );
  expect([status, stderr]).toEqual([2, "lexgrad: cannot write standard output: file too large\n"]);
});

describe("a closed pipe", () => {
  test("ends a job at once and quietly", async () => {
    const result = await scratch().shell(`set -o pipefail; lexgrad ${JOB} --x0 0:1:1e12 | head -1`);
    expect(result).toMatchObject({ status: 0, stdout: expect.stringMatching(/^x0,.*\n$/), stderr: "" });
  });

  test("does not end a job that also writes a file", async () => {
    const folder = scratch();
    await folder.shell(`lexgrad ${JOB} --x0 0:1:20000 --save-at 0.1 --samples s.csv | head -1`);
    expect(columnsOf(folder.read("s.csv")).x).toHaveLength(20_000);
  });
});

test("a named pipe is written, not replaced", async () => {
  const { stdout } = await scratch().shell(
    `mkfifo pipe; cat pipe & lexgrad ${JOB} -i <(printf 'x0\\n7\\n') -o pipe; wait; test -p pipe || echo replaced`,
  );
  expect(columnsOf(stdout).x0).toEqual(["7"]);
});
