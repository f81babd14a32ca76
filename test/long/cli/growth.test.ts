// Inputs of awkward shapes. bench/cli.ts measures what they cost.
import { expect, test } from "vitest";
import { BlockSize } from "../../../src/cli/block-size.ts";
import { RowQueue } from "../../../src/cli/input/rows.ts";
import { columnsOf, scratch } from "../../cli/command.ts";

const JOB = "run --potential pendulum --dt 0.1 --steps 0 -q -i in.csv";

test("two million skipped lines count in the number of a line", async () => {
  const skipped = "x0,p0\n".repeat(2_000_000);
  const folder = scratch({ "in.csv": `${skipped}p0,x0\n1,2\n` });
  expect(columnsOf((await folder.run(`${JOB} --skip-lines 2000000`)).stdout).x).toEqual(["2"]);
  folder.write("in.csv", `${skipped}p0,x0\n1,2\n1,oops\n`);
  expect((await folder.run(`${JOB} --skip-lines 2000000`)).stderr).toContain("line 2000003");
  expect((await folder.run(`${JOB} --skip-lines 3000000`)).stderr).toContain("no header and no rows");
});

test("10,000 columns pass through whole, beyond the lines that are looked at first", async () => {
  const cells = (prefix) => Array.from({ length: 9998 }, (_, k) => `${prefix}_${k}`).join();
  const rows = Array.from({ length: 80 }, (_, i) => `${cells(`r${i}`)},${i},0`);
  const lines = [`${cells("c")},x0,p0`, ...rows];
  const { stdout } = await scratch({ "in.csv": lines.join("\n") }).run(JOB);
  const written = stdout.trimEnd().split("\n");
  expect(written.map((line, i) => line.startsWith(`${lines[i]},`))).toEqual(lines.map(() => true));
});

test("4,000 unnamed columns get short, distinct names", async () => {
  const gap = ",".repeat(4001);
  const { stdout } = await scratch({ "in.csv": `x0${gap}p0\n1${gap}2\n` }).run(JOB);
  const names = stdout.split("\n")[0].split(",").slice(0, 4000);
  expect([...names.slice(0, 3), names[3999]]).toEqual(["", "input_", "input_input_", "input_3999_"]);
  expect(new Set(names).size).toBe(4000);
});

/** Batches of one row each, with text of these lengths. */
function queueOf(lengths) {
  const read = { count: 0 };
  async function* batches() {
    for (const length of lengths)
      yield { count: 1, numbers: { x0: Float64Array.of(read.count++) }, text: ["a".repeat(length)] };
  }
  return { queue: new RowQueue(batches()), read };
}

test("blocks are small while rows are wide, and grow again after them", async () => {
  const { queue, read } = queueOf([...Array(100).fill(2 ** 18), ...Array(1000).fill(1)]);
  const sizes = new BlockSize(1);
  expect(await sizes.next(queue, 2)).toBe(4);
  expect(read.count).toBe(8);
  await queue.skip(100);
  expect(read.count).toBe(100);
  const { count, numbers } = await queue.take(await sizes.next(queue, 2));
  expect([count, numbers.x0[0]]).toEqual([64, 100]);
});
