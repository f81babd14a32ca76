import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { columnsOf, scratch } from "./command.ts";
import { COMMAND, latin1, read } from "./reading.ts";

test("a later row settles the decimal mark", async () => {
  expect(columnsOf((await read("x0;p0\n1,234;1\n0,5;1\n")).stdout).x).toEqual(["1.234", "0.5"]);
});

test("a header alone is a job with no members", async () => {
  expect(await read("x0,p0\n")).toMatchObject({
    status: 0,
    stdout: "x0,p0,t,x,p,energy,energy_error,status\n",
  });
});

test("a character, a line end and a quoted cell may each be cut between chunks", async () => {
  const { child, ended } = scratch().start(COMMAND);
  child.stdin.write(`id,x0,p0\r\n${"a,1,2\r\n".repeat(50_000)}`);
  await new Promise((resolve) => child.stdout.once("data", resolve));
  for (const byte of Buffer.from('"€\r\n2",3,4\r\nb,5,6')) {
    child.stdin.write(Buffer.of(byte));
    await setTimeout(10);
  }
  child.stdin.end();
  expect(columnsOf((await ended).stdout).id.slice(-3)).toEqual(["a", "€\n2", "b"]);
});

test("a header in a comment may name only the velocity, if a flag gives the position", async () => {
  const { stdout } = await read("# id v\n7 3\n", "--x0 0");
  expect(columnsOf(stdout)).toMatchObject({ id: ["7"], p: ["3"] });
});

test("a lone column with spaces between its thousands has no row names", async () => {
  const { stdout } = await read("x\n1 234\n2 500\n", "--p0 0");
  expect(columnsOf(stdout).x).toEqual(["1234", "2500"]);
});

test("R's write.table of one column is read", async () => {
  const { stdout } = await read('"x"\n"1" 0.5\n"2" 3\n', "--p0 0");
  expect(columnsOf(stdout)).toMatchObject({ row: ["1", "2"], x: ["0.5", "3"] });
});

describe("columns that pass through", () => {
  test("stay text in a spreadsheet, while numbers stay numbers", async () => {
    const cells = ["=1+1", "+SUM(A1)", "-2+3", "@x", '" =1"', "-1.5", "+2e3", "007", '"a,""b"""', "a;=1"];
    const { stdout } = await read(`=head,x0,p0\n${cells.map((cell) => `${cell},1,2\n`).join("")}`);
    expect(columnsOf(stdout)["'=head"]).toEqual([
      "'=1+1",
      "'+SUM(A1)",
      "'-2+3",
      "'@x",
      "' =1",
      "-1.5",
      "+2e3",
      "007",
      'a,"b"',
      "a;=1",
    ]);
    expect(stdout).toContain('\n"a;=1",');
  });

  test("become UTF-8 with decimal points", async () => {
    const { stdout } = await read(latin1("id;w;x0;p0\n\x80 é;-2,5;0,5;1\n"), "--encoding windows-1252");
    expect(columnsOf(stdout)).toMatchObject({ id: ["€ é"], w: ["-2.5"] });
  });

  test("never hide a result, and are named in the summary", async () => {
    const { stdout, stderr } = await read("x0,p0,status,m\n1,2,new,5\n", "--keep m");
    expect(columnsOf(stdout)).toMatchObject({ input_status: ["new"], status: ["Ok"], m: ["5"] });
    expect(stderr).toContain('passed through: "status", "m"');
  });
});

test("parameters that differ only in case keep their own columns", async () => {
  const { stdout } = await scratch().run(
    "run --potential A+a*x --dt 1 --steps 0 -i -",
    "a,A,X0,P0\n2,10,3,0\n",
  );
  expect(columnsOf(stdout).energy).toEqual(["16"]);
});
