import { mkdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { columnsOf, scratch } from "./command.ts";
import { expectRefusal, resultOf, TO_1 } from "./models.ts";
import { expectClose } from "./systems.ts";

const { cos, sin } = Math;
const example = (name) => ({
  "m.yaml": readFileSync(new URL(`../../examples/${name}.yaml`, import.meta.url), "utf8"),
});
const RUN = "run --model m.yaml";

test("the outer planets take at most 30 lines, and end where heyoka's n-body model does", async () => {
  const files = example("outer-planets");
  expect(files["m.yaml"].trimEnd().split("\n").length).toBeLessThanOrEqual(30);
  const columns = await resultOf(files, RUN);
  const positions = [
    [1.2358425424, -0.4899438211, -0.2461053618],
    [2.6110795701, -5.0795254968, -2.2447206779],
    [-7.6691362474, -4.0520522455, -1.3311156697],
    [-5.8247439498, 15.3371737536, 6.7824634099],
    [20.6639802475, 20.5829560425, 7.8947954147],
    [36.5669506988, -13.7676844013, -15.0434692218],
  ];
  for (const [body, position] of positions.entries())
    for (const [k, axis] of [..."xyz"].entries())
      expect(Number(columns[`${axis}${body + 1}`])).toBeCloseTo(position[k], 8);
});

test("the double pendulum ends where SciPy's DOP853 does, with its velocities beside its momenta", async () => {
  const columns = await resultOf(example("double-pendulum"), RUN);
  expect(Object.keys(columns).join()).toBe(
    "a0,b0,v0_a,v0_b,t,a,b,p_a,p_b,v_a,v_b,energy,energy_error,step_count,status",
  );
  const expected = { a: -0.64722153453, b: -13.906423724, v_a: -5.16869542416, v_b: 7.7820831909 };
  for (const [name, value] of Object.entries(expected)) expect(Number(columns[name])).toBeCloseTo(value, 8);
});

test("lists are paired by index, and ranges and the lists of flags make a grid", async () => {
  const files = { "m.yaml": `potential: w^2*x^2/2\nx0: [1, 2]\np0: 0:1:2\nparams:\n  w: [3, 4]\n${TO_1}` };
  const [x0, p0, w] = [
    [1, 1, 2, 2],
    [0, 1, 0, 1],
    [3, 3, 4, 4],
  ];
  expectClose(await resultOf(files, RUN), {
    x0,
    p0,
    w,
    x: w.map((_, i) => x0[i] * cos(w[i]) + (p0[i] * sin(w[i])) / w[i]),
  });
  expectClose(await resultOf(files, `${RUN} --p0 0 --param w=1,2`), {
    x: [cos(1), cos(2), 2 * cos(1), 2 * cos(2)],
  });
});

test("flags override a file entry by entry", async () => {
  const files = {
    "m.yaml": `define: { N: 3 }\npotential: sum(k*q[i]^2/2, i, 1, N)\nparams: { k: 1 }\nx0:\n  q[i = 1..N]: i\np0: 5\n${TO_1}`,
  };
  const columns = await resultOf(
    files,
    `${RUN} --x0 q[j=2..3]=10*j --x0 q4=7 --define N=4 --v0 0 --param k=4`,
  );
  expectClose(columns, { q1: cos(2), q2: 20 * cos(2), q3: 30 * cos(2), q4: 7 * cos(2) });
});

test("paths are relative to the file, and the input's columns replace its values", async () => {
  const folder = scratch();
  mkdirSync(folder.path("job"));
  folder.write("job/in.csv", "x0\n2\n");
  folder.write("job/g.csv", "t,g\n0,0\n2,2\n");
  folder.write(
    "job/m.yaml",
    `force: g(t)\ntables: { g: g.csv }\nx0: 9\nv0: 0\ninput: in.csv\noutput: out.csv\nplot: out.svg\n${TO_1}`,
  );
  const { status, stderr } = await folder.run("run --model job/m.yaml");
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/1 ok; g is "g" against "t".*replaces the model's x0/),
  ]);
  expectClose(columnsOf(folder.read("job/out.csv")), { x: 2 + 1 / 6 });
  expect(folder.read("job/out.svg")).toContain("force = g(t)");
});

test("JSON holds the library's options as they are", async () => {
  const options = {
    potential: { kind: "harmonic", params: { k: [1, 4] } },
    x0: 1,
    v0: 0,
    tolerance: 1e-13,
    tEnd: 2,
    crossing: { x: 0, direction: "down", stop: true },
  };
  const columns = await resultOf({ "m.json": JSON.stringify(options, null, "\t") }, "run --model m.json");
  expectClose(columns, { t: [Math.PI / 2, Math.PI / 4], p: [-sin(Math.PI / 2), -2] });
});

test("an error in a formula gives the line of its character", () =>
  expectRefusal(
    { "m.yaml": `x0: 1\nv0: 0\npotential: V\ndefine:\n  V: >\n    x^2\n    + 2 x\n    + 1\n${TO_1}` },
    RUN,
    "m.yaml, line 7: define.V, at character 9",
  ));
