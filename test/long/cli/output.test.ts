// Outputs that are interrupted or refused. Each case starts a process.

import { describe, expect, test } from "vitest";
import { scratch } from "../../cli/command.ts";
import { JOB } from "../../cli/outputs.ts";

describe("an output file is whole or untouched", () => {
  test("after a bad row far down", async () => {
    const folder = scratch({ "in.csv": `x0\n${"1\n".repeat(100_000)}oops\n`, "out.csv": "earlier" });
    const { status, stderr } = await folder.run(`${JOB} -i in.csv -o out.csv`);
    expect([status, stderr]).toEqual([2, expect.stringContaining("line 100002")]);
    expect([folder.list(), folder.read("out.csv")]).toEqual([["in.csv", "out.csv"], "earlier"]);
  });

  test("when one of two files outgrows its room", async () => {
    const folder = scratch({ "out.csv": "earlier" });
    const { status, stderr } = await folder.shell(
      `ulimit -f 20; lexgrad ${JOB} --x0 0:1:50 --save-at 0:0.1:100 --samples s.npy -o out.csv`,
    );
    expect([status, stderr]).toEqual([2, "lexgrad: cannot write s.npy: file too large\n"]);
    expect([folder.list(), folder.read("out.csv")]).toEqual([["out.csv"], "earlier"]);
  });

  test.each(["run --steps 1e12", "period --periods 1e12"])("after Ctrl-C in %s", async (words) => {
    const folder = scratch();
    const { child, ended, until } = folder.start(
      `${words} --potential pendulum --x0 1 --p0 0 --dt 0.1 -o out.csv`,
    );
    await until(() => folder.list().length > 0);
    child.kill("SIGINT");
    expect(await ended).toMatchObject({ signal: "SIGINT", stderr: "lexgrad: interrupted\n" });
    expect(folder.list()).toEqual([]);
  });
});

test.each([
  ["-o ./in.csv", "has two uses"],
  ["-o a.csv --checkpoint a.csv", "has two uses"],
  ["-o absent/out.csv", "cannot write absent/out.csv: no such file"],
  ["-o .", "it is a folder"],
  ["-o /dev/fd/1 --save-at 0 --samples -", "has two uses"],
  ["--checkpoint /dev/stdout", "must be a file"],
  ["-o /dev/fd/99", "cannot write /dev/fd/99: bad file descriptor"],
  ["-o out.png", "the formats are .csv and .npy"],
  ["-o out.PDF", "the formats are .csv and .npy"],
  ["-o out.xlsx", "the formats are .csv and .npy"],
])("%s is refused before any work", async (words, message) => {
  const folder = scratch({ "in.csv": "x0\n1\n" });
  expect(await folder.run(`${JOB} -i in.csv ${words}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect([folder.list(), folder.read("in.csv")]).toEqual([["in.csv"], "x0\n1\n"]);
});
