// Tables of model files. Each starts a process.
import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { doneBefore } from "../../cli/checkpoints.ts";
import { columnsOf, scratch } from "../../cli/command.ts";
import { expectRefusal, resultOf, TO_1 } from "../../cli/models.ts";
import { readPicture } from "../../cli/picture.ts";
import { EXACT, expectClose } from "../../cli/systems.ts";

const { cos, sin, sqrt, exp, PI } = Math;
const RUN = "run --model m.yaml";
const SPRING = `potential: x^2/2\nx0: 1\nv0: 0\n${TO_1}`;
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte-order mark", `\ufeff${SPRING}`, { x: cos(1) }],
  ["UTF-16 and CRLF", utf16(`\ufeff${SPRING.replaceAll("\n", "\r\n")}`), { x: cos(1) }],
  ["UTF-16 with no mark", utf16(SPRING).swap16(), { x: cos(1) }],
  ["CR", SPRING.replaceAll("\n", "\r"), { x: cos(1) }],
  ["a comment in Latin-1", Buffer.from(`# é\n${SPRING}`, "latin1"), { x: cos(1) }],
  ["the marks of one document", `%YAML 1.1\n---\n${SPRING}---\n`, { x: cos(1) }],
  [
    "names that YAML 1.1 reads as values",
    `%YAML 1.1\n---\npotential: no*on*null*y^2/2\nparams: { no: 1, on: 2, null: 2 }\nx0: { y: 1e0 }\nv0: 0\n${TO_1}`,
    { y: cos(2) },
  ],
  ["a range that YAML 1.1 reads as base 60", SPRING.replace("x0: 1", "x0: 0:1:3"), { x0: [0, 0.5, 1] }],
  [
    "aliases",
    `potential: x^2/2\nx0: &a [1, 2]\nv0: *a\n${TO_1}`,
    { x: [1, 2].map((a) => a * (cos(1) + sin(1))) },
  ],
  ["times that read definitions", `${SPRING}t0: 1 - turn/4\ndefine: { turn: 2*pi }\n`, { x: 0, p: -1 }],
  ["a rate with no name", `rates: -x\nx0: 1\n${TO_1}`, { x: exp(-1) }],
  [
    "switches that are off",
    `${SPRING}estimateError: false\ncrossingStop: false\nprogress: false\n`,
    { x: cos(1) },
  ],
  ["times to sample", `${SPRING}saveAt: [1/2, 1]\n`, { x: [cos(0.5), cos(1)] }],
  [
    "ranges of forces and rates",
    `force:\n  q[i = 1..2]: i\nrates:\n  z[i = 1..2]: q[i]\nx0: { "q[i = 1..2]": 0, "z[i = 1..2]": 0 }\nv0: 0\n${TO_1}`,
    { q1: 0.5, q2: 1, z1: 1 / 6, z2: 1 / 3 },
  ],
  [
    "starts of one energy",
    `define: { V: x^4 }\npotential: V\nparams: { E: 2*h, h: 1 }\nx0: [0, 1]\np0: sqrt(2*(E - V))\n${TO_1}`,
    { energy: [2, 2] },
  ],
])("a model with %s", async (_, text, expected) => {
  expectClose(await resultOf({ "m.yaml": text }, RUN), expected);
});

describe("an error gives the file and the line", () => {
  test.each([
    ["t-end: 1", 1, 'unknown key "t-end". Did you mean "tEnd"?'],
    ["mass: 010", 1, "may not be decimal"],
    ["mass: 0x10", 1, "may not be decimal"],
    ["mass: 1,5", 1, "decimals with a point"],
    ["mass: ~", 1, "mass is null"],
    ["mass:", 1, "mass has no value"],
    ["mass: -1", 1, "mass must be positive"],
    ["mass: !!float 2", 1, "has a tag"],
    ["mass: *m", 1, "no anchor"],
    ["mass: &m [*m]", 1, "must be one value; got a list"],
    ["mass: k=2", 1, "Expected a number"],
    ["mass: 1\nmass: 2", 2, "given twice, here and on line 1"],
    ["mass: 1\n---\nmass: 2", 2, "a second document"],
    ["params:\n\tk: 1", 2, "Indent with spaces"],
    ["params: { k: 1,5 }", 1, "decimals with a point"],
    ["mass:\u00a02", 1, "not a plain one"],
    ["params: [1]", 1, "must be a map"],
    ["params:\n  <<: { k: 1 }", 2, "cannot merge"],
    ["force: k\nparams:\n  k: 1\n  kk: 2", 4, 'params names "kk"'],
    ["force: a + b\nparams:\n  a: [1, 2]\n  b: [1, 2, 3]", 4, "a list of 2 like params.a"],
    ["force: a\nparams:\n  a: 2*a", 3, "circle"],
    ["force: 1 +\n  c*v", 2, "c has no value"],
    ["force:\n  - x", 1, "put such a formula in quotes"],
    ["force:\n  y: 1", 2, 'force names "y"'],
    ["force: |\n  1 # one", 2, 'unexpected "#"'],
    ["force: p", 1, '"p" is the momentum'],
    ["define: { r: hypot(x, 1) }", 1, "in quotes"],
    ["define: { q[i = 1..2]: 0 }", 1, "in quotes"],
    ["define:\n  a: 1\n  f(s): s +", 3, "define.f, at character"],
    ["define:\n  q[i = 1..M]: 0", 2, "whole constant"],
    ["lagrangian: v^2", 1, "got potential too"],
    ["dt: 1/k", 1, "cannot read a parameter"],
    ["dt: 0", 1, "dt must be"],
    ["method: leapfrg", 1, "Expected one of"],
    ["estimateError: 1", 1, "true or false"],
    ["plot: no", 1, "must be a file's name"],
    ["output: m.yaml", 1, "two uses"],
    ["input: absent.csv", 1, "cannot read absent.csv"],
    ["redis: redis://localhost", 1, "cannot be in a model file"],
    ["crossing:\n  x: 0\n  stpo: true", 3, 'Did you mean "stop"'],
    ["crossing:\n  stop: true\n  when: x +", 3, "crossing.when, at character"],
    ["tables:\n  F: absent.csv", 2, "cannot read absent.csv"],
    ["tables:\n  F:\n    values: [1, 2]\n    at: [1, 1]", 4, "tables.F.at[1] must be above"],
    ["tables:\n  F:\n    outsde: zero", 3, 'Did you mean "outside"'],
  ])("%j", (lines, line, message) =>
    expectRefusal(
      { "m.yaml": `${lines}\n${SPRING}` },
      RUN,
      new RegExp(`^lexgrad: m.yaml, line ${line}: .*${message.replace(/[[?*]/g, "\\$&")}`),
    ),
  );

  test("a mass that is left out", () =>
    expectRefusal(
      { "m.yaml": `potential: a*b\nx0: { a: 0, b: 0 }\nv0: 0\nmass: { a: 2 }\n${TO_1}` },
      RUN,
      "line 4: mass_b has no value",
    ));

  test("but not for a flag", () =>
    expectRefusal({ "m.yaml": SPRING }, `${RUN} --x0 2*x`, /^lexgrad: --x0, at character 3/));

  test("and names the input where it is about that", () =>
    expectRefusal({ "m.yaml": SPRING, "in.csv": "x0\noops\n" }, `${RUN} -i in.csv`, "in.csv, line 2"));
});

test.each([
  ["x^2/2 #+ x^4", "x0: 1", /m.yaml, line 1: potential ends before "#\+ x\^4"/],
  ["x^2/2", "x0: 0:0.5:3", /m.yaml, line 2: x0 0:0.5:3 is 3 values/],
])("what may mean something else gets a warning: %s, %s", async (potential, x0, warning) => {
  await resultOf({ "m.yaml": `potential: ${potential}\n${x0}\nv0: 0\n${TO_1}` }, RUN, warning);
});

describe("one file serves all commands", () => {
  const files = {
    "m.yaml": `define: { "V(s)": w^2*s^2/2 }\npotential: V(x)\nparams: { w: 2, L: 0 }\nx0: 1\nv0: 0\ndt: 0.1\ntEnd: 1\ncrossing: x = L\n`,
  };
  test.each(["orbits", "period"])("%s", async (command) => {
    const { status, stdout, stderr } = await scratch(files).run(`${command} --model m.yaml`);
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/1 ok; .*no use for the model's .*tEnd, crossing/),
    ]);
    expectClose(columnsOf(stdout), { period: PI });
  });
});

test("a column may replace a formula, whose parameters are then not needed", async () => {
  const files = {
    "m.yaml": `potential: x^2/2\nx0: 0\nv0: sqrt(2*E)\nparams: { E: 8 }\n${TO_1}`,
    "in.csv": "p0\n1\n",
  };
  expectClose(await resultOf(files, `${RUN} -i in.csv`), { x: sin(1) });
});

test.each([
  ["--potential x^2/2 --x0 120deg --v0 0", { x0: (2 * PI) / 3, x: ((2 * PI) / 3) * cos(1) }],
  ["--potential a^2/2 --x0 a=-180deg:180deg:3 --v0 0", { a0: [-PI, 0, PI] }],
  ["--potential x^2/2 --x0 sqrt(2) --v0 hypot(3,4),30*deg", { x0: [sqrt(2), sqrt(2)], v0: [5, PI / 6] }],
  ["--potential x^2/2 --x0 30*deg --param deg=2 --v0 0", { x: 60 * cos(1) }],
  ["--potential x^2/2 --x0 1 --v0 0 --t0 1-200*pi/1.2/100", { x: cos((2 * PI) / 1.2) }],
  ["--force a+b --param a=1,2,b=4 --x0 0 --v0 0", { x: [2.5, 3] }],
  ["--force f(1,2) --define f(a,b)=a+c*b --param c=2*d --param d=1 --mass 5*d --x0 0 --v0 0", { x: 0.5 }],
  [
    "--force q[i=1..2]=k[i] --param k[i=1..2]=i^2 --x0 q[i=1..2]=0:1:2 --v0 0",
    { q1: [0.5, 1.5], q2: [2, 3] },
  ],
  ["--rate z[i=1..2]=-i*z[i] --x0 z[i=1..2]=1", { z1: exp(-1), z2: exp(-2) }],
  ["--force F[x_]:=2 --x0 0 --v0 0", { x: 1 }],
  ["--force q[1]=2*i --param i=1 --x0 q[1]=0 --v0 0", { q1: 1 }],
  ["--hamiltonian p^2/8 --x0 0 --v0 1", { x: 1, p: 4 }],
  ["--lagrangian m*v^2/2-2*x^2 --param m=4 --x0 0 --v0 1", { x: sin(1), p: 4 * cos(1), v: cos(1) }],
  ["--lagrangian 2*v^2-2*x^2 --x0 0 --v0 1 --save-at 0,1", { p: [4, 4 * cos(1)], v: [1, cos(1)] }],
  ["--lagrangian 2*v^2-2*x^2 --x0 0 --v0 1 --crossing x=0.5", { t: PI / 6, v: cos(PI / 6) }],
])("flags: %s", async (words, expected) => {
  expectClose(await resultOf({}, `run ${words} ${EXACT}`), expected);
});

test("columns with the names of newer options keep their meaning", async () => {
  const files = { "in.csv": "x0,p0,deg,tables,define,lagrangian\n0,0,2,a,b,c\n" };
  expectClose(await resultOf(files, `run --force deg -i in.csv ${EXACT}`), { x: 1 });
});

test("a section reads the definitions in its crossing", async () => {
  const folder = scratch({
    "m.yaml":
      "potential: (x^2 + 2*y^2)/2\ndefine: { f(s): 2*s }\nx0: { x: 1, y: 1 }\nv0: 0\ncrossing: f(x)\ntolerance: 1e-9\ntEnd: 30\nplot: s.svg",
  });
  expect((await folder.run(RUN)).status).toBe(0);
  expect(readPicture(folder.read("s.svg")).panels.map(({ axes }) => axes)).toEqual(["y,p_y"]);
});

test("a checkpoint holds a job to its model and its tables, and threads get both", async () => {
  const model = `lagrangian: T - V\ndefine:\n  T: sum(v_q[i]^2/2, i, 1, 2)\n  V: sum(q[i]^2/2, i, 1, 2)\nforce: { q1: F(t) }\ntables: { F: { file: f.csv, outside: hold } }\nx0:\n  q[i = 1..2]: A*i\nv0: 0\nparams: { A: 1:2:300 }\ndt: 0.01\ntEnd: 100\ncheckpoint: job\noutput: out.csv\n`;
  const files = { "m.yaml": model, "f.csv": "t,F\n0,3\n1,3\n" };
  const folder = scratch(files);
  const { child, ended, until } = folder.start(`${RUN} --workers 1`);
  expect(await until(() => existsSync(folder.path("job")))).toBe(true);
  child.kill("SIGKILL");
  await ended;
  for (const [name, before, after, message] of [
    ["m.yaml", "q[i]^2/2, i, 1, 2)\nforce", "q[i]^2, i, 1, 2)\nforce", "--define V was"],
    ["m.yaml", "A*i", "A*i^2", "q10 was"],
    ["m.yaml", "hold", "zero", "--table F was"],
    ["f.csv", "1,3", "1,4", "--table F was"],
  ]) {
    folder.write(name, files[name].replace(before, after));
    expect(await folder.run(RUN)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    folder.write(name, files[name]);
  }
  folder.write("m.yaml", `# A comment changes nothing.\n${model}`);
  const last = await folder.run(`${RUN} --workers 2`);
  expect([last.status, doneBefore(last) < 300]).toEqual([0, true]);
  const { A, q1, v_q2 } = columnsOf(folder.read("out.csv"));
  expect(A).toHaveLength(300);
  for (const [i, amplitude] of A.map(Number).entries()) {
    expect(Number(q1[i])).toBeCloseTo(3 + (amplitude - 3) * cos(100), 8);
    expect(Number(v_q2[i])).toBeCloseTo(-2 * amplitude * sin(100), 8);
  }
});
