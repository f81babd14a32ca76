import { cpSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { resealed } from "../support/resealed.ts";
import { doneBefore } from "./checkpoints.ts";
import { columnsOf, scratch } from "./command.ts";

test("a bad row is found before any work", async () => {
  const folder = scratch({ "in.csv": `x0\n${"1\n".repeat(100_000)}oops\n` });
  const { stderr } = await folder.run(
    "run --potential pendulum -i in.csv --p0 0 --dt 0.1 --steps 1e12 --checkpoint job",
  );
  expect([stderr, folder.list()]).toEqual([expect.stringContaining("line 100002"), ["in.csv"]]);
});

describe("a checkpoint of version 1", () => {
  const words =
    "run --potential k*x^2/2 --param k=4 -i in.csv --p0 0:1:40 --dt 0.1 --t-end 3 --checkpoint job -o out.csv";
  function fixture(name = "checkpoint-v1") {
    const folder = scratch();
    cpSync(new URL(`../fixtures/${name}`, import.meta.url), folder.cwd, { recursive: true });
    return folder;
  }

  test("goes on as the oscillator's closed form says", async () => {
    const folder = fixture();
    expect(doneBefore(await folder.run(words))).toBe(64);
    const { id, x } = columnsOf(folder.read("out.csv"));
    expect([x.length, id[0], id[79]]).toEqual([80, "a", "b"]);
    x.forEach((cell, i) => {
      const [x0, p0] = [i < 40 ? 1 : -0.5, (i % 40) / 39];
      expect(Number(cell)).toBeCloseTo(x0 * Math.cos(6) + (p0 / 2) * Math.sin(6), 13);
    });
    expect(folder.list()).toEqual(["in.csv", "out.csv"]);
  });

  test("keeps its header, where 35 columns of one name are now spelled otherwise", async () => {
    const folder = fixture("checkpoint-v1-names");
    const job =
      "run --potential x^2/2 -i in.csv --p0 0:1:128 --dt 0.1 --steps 300000 --checkpoint job -o out.csv";
    expect(doneBefore(await folder.run(job))).toBe(64);
    const columns = columnsOf(folder.read("out.csv"));
    expect(columns[`${"input_".repeat(34)}n`]).toHaveLength(128);
    expect(new Set(columns.status)).toEqual(new Set(["Ok"]));
    expect(Number(columns.x[127])).toBeCloseTo(Math.cos(30000) + Math.sin(30000), 9);
  });

  const edit = (name, change) => (folder) => folder.write(name, change(folder.read(name, null)));
  test.each([
    ["another step", words.replace("0.1", "0.2"), "--dt was 0.1 and is now 0.2"],
    ["another parameter", words.replace("k=4", "k=5"), "k was 4 and is now 5"],
    ["another method", `${words} --method leapfrog`, "--method was not given"],
    ["another format", words.replace("out.csv", "out.npy"), "the output was"],
    ["a changed input", words, "the input has changed", edit("in.csv", (bytes) => `${bytes}c,2\n`)],
    ["a cut file", words, "checkpoint is cut short", edit("job", (bytes) => bytes.subarray(0, 99))],
    ["a damaged file", words, "checksum", edit("job", (bytes) => bytes.fill(0, 40, 41))],
    [
      "a newer file",
      words,
      "newer lexgrad",
      edit("job", (bytes) => resealed(bytes, (copy) => copy.writeUInt32LE(3, 8))),
    ],
    ["a file of another kind", words, "not a lexgrad checkpoint", edit("job", () => "my notes")],
    [
      "damaged rows",
      words,
      "damaged or cut short",
      edit("job.members.part", (bytes) => bytes.fill(0, 400, 401)),
    ],
    ["missing rows", words, "missing", (folder) => rmSync(folder.path("job.members.part"))],
  ])("is refused and left alone with %s", async (_, call, message, change) => {
    const folder = fixture();
    change?.(folder);
    const contents = () => folder.list().map((name) => [name, folder.read(name, "hex")]);
    const before = contents();
    expect(await folder.run(call)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(contents()).toEqual(before);
  });
});
