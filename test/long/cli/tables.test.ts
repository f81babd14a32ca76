// Files of F = 3t, as they are saved and as they go wrong. Each starts a process.
import { expect, test } from "vitest";
import { expectRefusal, resultOf } from "../../cli/models.ts";
import { EXACT, expectClose } from "../../cli/systems.ts";

const PUSH = `run --force F(t) --table F=f.csv --x0 0 --v0 0 ${EXACT}`;

test.each([
  ["0,0\n0.5,1.5\n1,3\n"],
  ["t;F\r\n0;0\r\n0,5;1,5\r\n1;3\r\n"],
  ["time (s),force (N)\n0,0\n1,3\n"],
  ["The force on the rig\n\n# at 20 C\nt,F\n0,0\n1,3\n"],
  ["# t F\n0.0e+00 0.0e+00\n1.0e+00 3.0e+00\n"],
  ["# measured on the rig\n0\t0\n1\t3\n"],
  ["F [N],t [s]\n0,0\n3,1\n"],
  [",t,F\n0,0,0\n1,1,3\n"],
  ['"t" "F"\n"1" 0 0\n"2" 1 3\n'],
  [Buffer.from("\ufefft\tF\n0\t0\n1\t3\n", "utf16le")],
  ["id,force (N),time\na,0,0\nb,3,1\n", "--table F.columns=time,force"],
  ["7 0 0\n7 3 1\n", "--table F.columns=3,2"],
  ["t;F\n0;0\n1,000;3,000\n", "--table F.decimal=comma"],
  ["F,t\nN,s\n0,0\n3,1\n", "", /f.csv, line 2, "N,s", is skipped as a row of units/],
  ["t,F\noops,oops\n0,0\n1,3\n", "", /f.csv, line 2 is read as the header, and line 1 as a title/],
])("%j is read", async (text, words = "", warning = undefined) => {
  expectClose(await resultOf({ "f.csv": text }, `${PUSH} ${words}`, warning), { x: 0.5, p: 1.5 });
});

test.each([
  ["t,F\n0,0\n0.5,\n1,3\n", 'line 3: the cell in column "F" is empty'],
  ["t,F\n0,\n0.5,1\n1,3\n", 'line 2: the cell in column "F" is empty'],
  ["t,F\n0,0\n0.5\n1,3\n", "line 3: the row has 1 cell"],
  ["t,F\n0,0\n0.5,NaN\n1,3\n", 'line 3: the cell in column "F" is NaN'],
  ["t,F\n0,0\n0,1\n1,3\n", 'line 3: "t" is 0, as on line 2'],
  ["t,F\nNA,NA\n0,0\n1,3\n", 'line 2: the cell in column "t" is "NA"'],
  ["-1,oops\n0,0\n1,3\n", "line 1"],
  ["-1,\n0,0\n1,3\n", "line 1"],
  ["force,time\n0,0\n3,1\n", 'is "time" the argument? If so, give --table F.columns=2,1'],
  ["t,x,F\n0,0,0\n1,1,3\n", "--table F.columns=1,2"],
  ["t;F\n0;0\n1,000;3,000\n", "--table F.decimal=comma"],
  ["t,F\n0,0\n", "f.csv: a table needs at least 2 rows"],
  ["", "f.csv: the file is empty"],
])("%j is refused: %s", (text, message) => expectRefusal({ "f.csv": text }, PUSH, message));

test("an output cannot replace a table", () =>
  expectRefusal({ "f.csv": "0,0\n1,3\n" }, `${PUSH} -o f.csv`, "two uses"));

test("orbits takes a potential from a table", async () => {
  const files = { "u.csv": "x,U\n-2,2\n-1,0.5\n0,0\n1,0.5\n2,2\n" };
  const { period } = await resultOf(files, "orbits --potential U(x) --table U=u.csv --x0 1 --p0 0");
  expect(Number(period)).toBeCloseTo(2 * Math.PI, 9);
});
