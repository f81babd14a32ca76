// --rates: its columns, pictures, checkpoints and messages.
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { columnsOf, scratch } from "./command.ts";
import { readPicture } from "./picture.ts";

const { cos, sin, exp, log, hypot } = Math;
const EXACT = "--tolerance 1e-13 --t-end 1 -q";
const ROTATION = "--rates a=-b --rates b=a";
const HELIX = `${ROTATION} --rates c=1 --x0 a=1 --x0 b=0 --x0 c=0`;
/** z = z0 + sin t */
const MIXED = "--potential x^2/2 --rates z=x";

test.each([
  ["--rates -k*x --param k=2 --x0 1 --p0 0", "", { x0: 1, t: 1, x: exp(-2) }],
  ["--rate dx/dt=v --rate v'=-x --x0 v=0 --x0 x=1", "", { v0: 0, x0: 1, t: 1, v: -sin(1), x: cos(1) }],
  [`${ROTATION} -i -`, "b,a0\n0,2\n", { a0: 2, b0: 0, t: 1, a: 2 * cos(1), b: 2 * sin(1) }],
  ["--rates x=-x/mass -i -", "x,mass\n1,2\n", { x0: 1, mass: 2, t: 1, x: exp(-0.5) }],
  [
    `${MIXED} --coordinates z,x -i -`,
    "x,z,p_x\n1,3,0\n",
    { z0: 3, x0: 1, p0_x: 0, t: 1, z: 3 + sin(1), x: cos(1), p_x: -sin(1), energy: 0.5, energy_error: 0 },
  ],
  [
    `${MIXED} --x0 x=1 --x0 z=0 --v0 0 --save-at 1`,
    "",
    { member: 0, t: 1, x: cos(1), z: sin(1), p_x: -sin(1) },
  ],
  ["--rates p=p --x0 p=1 --crossing p=2", "", { member: 0, t: log(2), p: 2 }],
])("the columns of %s", async (words, input, expected) => {
  const { status, stdout, stderr } = await scratch().run(`run ${words} ${EXACT}`, input);
  expect([status, stderr]).toEqual([0, ""]);
  const { step_count, status: _, ...columns } = columnsOf(stdout);
  expect(Object.entries(columns).map(([name, cells]) => [name, ...cells.map(Number)])).toEqual(
    Object.entries(expected).map(([name, value]) => [name, expect.closeTo(value, 10)]),
  );
});

test("a column named rates passes through", async () => {
  const { status, stdout } = await scratch().run(
    `run --potential x^2 -i - ${EXACT}`,
    "rates,x0,p0\nlow,1,0\n",
  );
  expect([status, columnsOf(stdout).rates]).toEqual([0, ["low"]]);
});

test(".npy has the same columns", async () => {
  const folder = scratch();
  expect((await folder.run(`run --rates -x --x0 2 --dt 1 --steps 1 -o out.npy`)).status).toBe(0);
  const bytes = folder.read("out.npy", null);
  const start = 10 + bytes.readUInt16LE(8);
  expect(bytes.toString("latin1", 10, start).match(/(?<=\(')\w+/g)).toEqual(["x0", "t", "x", "status"]);
  expect(bytes.readDoubleLE(start + 16)).toBeCloseTo(2 * exp(-1), 14);
});

test("a checkpoint goes on with the same rates, on any number of workers, and with no others", async () => {
  const folder = scratch();
  const job = (rate) =>
    `run --rates a=-b --rates b=${rate} --x0 a=1,2 --x0 b=0 --tolerance 1e-9 --t-end 1e6 -q`;
  const saving = "--checkpoint job --checkpoint-every 0.02";
  const { child, ended, until } = folder.start(`${job("a")} ${saving} --workers 1`);
  expect(await until(() => existsSync(folder.path("job")))).toBe(true);
  child.kill("SIGINT");
  await ended;
  expect(await folder.run(`${job("2*a")} ${saving}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--rates"),
  });
  const [resumed, whole] = await Promise.all([
    folder.run(`${job("a")} ${saving} --workers 2`),
    folder.run(job("a")),
  ]);
  expect(resumed).toEqual({ ...whole, status: 0 });
  expect(Number(columnsOf(resumed.stdout).a[0])).toBeCloseTo(cos(1e6), 3);
});

test.each([
  ["--rates -x --x0 1", { "t,x": (t, x) => x - exp(-t) }],
  [
    HELIX,
    {
      "a,b": (a, b) => hypot(a, b) - 1,
      "t,a": (t, a) => a - cos(t),
      "a,c": (a, c) => a - cos(c),
      "t,b": (t, b) => b - sin(t),
      "b,c": (b, c) => b - sin(c),
      "t,c": (t, c) => c - t,
    },
  ],
  [
    `${MIXED} --x0 z=3 --x0 x=1 --p0 0`,
    {
      "t,x": (t, x) => x - cos(t),
      "x,p_x": (x, p) => hypot(x, p) - 1,
      "t,z": (t, z) => z - 3 - sin(t),
      "x,z": (x, z) => hypot(x, z - 3) - 1,
    },
  ],
  [`${HELIX} --crossing a`, { "b,c": (b, c) => b - sin(c) }],
  [`${MIXED} --x0 z=0 --x0 x=1,2 --p0 0 --crossing z=0.5`, { "x,p_x": (_, p) => p + 0.5 }],
  [
    "--rates -k*x --param k=1:2:12 --x0 1 --crossing x=0.5 --crossing-stop",
    { "k,t": (k, t) => t - log(2) / k },
  ],
])("the picture of %s", async (words, misfits) => {
  const folder = scratch();
  expect((await folder.run(`run ${words} --tolerance 1e-9 --t-end 6 --plot out.svg`)).status).toBe(0);
  const { panels, texts } = readPicture(folder.read("out.svg"));
  expect(texts[0]).toMatch(/d\w\/dt = /);
  expect(panels.map(({ axes }) => axes)).toEqual(Object.keys(misfits));
  for (const { axes, paths } of panels) {
    const gaps = paths.flat().map((point) => Math.abs(misfits[axes](...point)));
    expect(gaps.length).toBeGreaterThan(1);
    expect(Math.max(...gaps), axes).toBeLessThan(0.03);
  }
});

test.each([
  ["run --rates x=x+ --x0 1", "--rates x, at character 3"],
  ["run --rates x=1 --rates x'=2 --x0 1", "--rates x= is given twice"],
  ["run --rates 1 --x0 a=1 --x0 b=1", "--rates must name its variable"],
  ["run --rates a=1 --rates bb=1 --x0 a=1 --x0 b=1", '--rates names "bb", which is not among'],
  ["run --rates a=b --x0 a=1 --x0 b=1", "If b is of first order, give --rates b=FORMULA"],
  [`run ${MIXED} --x0 1 --x0 z=0 --p0 0`, "as in --x0 x=VALUES"],
  [`run ${MIXED} --x0 z=0`, "--potential needs a coordinate, but every variable has a rate"],
  [`run ${MIXED} --x0 x=1 --x0 z=0 --p0 0 --force z=1`, '--force cannot apply to "z"'],
  ["run --rates -x --x0 1 --mass 2", '--mass cannot apply to "x"'],
  ["run --rates -x --x0 1 --method leapfrog", '--method "leapfrog" cannot take --rates'],
  ["orbits --rates -x --x0 1", "orbits needs one coordinate in a potential, and cannot take --rates"],
  ["period --rate -x --x0 1", "period needs one coordinate in a potential, and cannot take --rates"],
])("refuses %s", async (words, message) => {
  const result = await scratch().run(`${words} --dt 1 --steps 1`);
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
