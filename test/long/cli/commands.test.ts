// Tables of calls, each of which starts a process.

import { integrateBatch, lennardJones, measurePeriod, pendulum, polynomial } from "lexgrad";
import { describe, expect, test } from "vitest";
import { columnsOf, numbers, scratch } from "../../cli/command.ts";

describe("run has the bits of integrateBatch", () => {
  test.each([
    [
      "k*x^4 --param k=2 --x0 -1 --p0 0 --dt 0.01 --steps 1000",
      { potential: "k*x^4", params: { k: 2 }, x0: -1, p0: 0, dt: 0.01, steps: 1000 },
    ],
    [
      "-cos(x) --x0 -pi/2 --p0 -1e-1,3 --mass 2 --dt 0.1 --t0 -1 --t-end -1e4 --skip-periods --spatial-period 2*pi",
      {
        potential: "-cos(x)",
        x0: -Math.PI / 2,
        p0: [-0.1, 3],
        mass: 2,
        dt: 0.1,
        t0: -1,
        tEnd: -1e4,
        skipPeriods: true,
        spatialPeriod: 2 * Math.PI,
      },
    ],
    [
      "lennard-jones --params sigma=1,1.1 --x0 2 --p0 -1 --tolerance 1e-8 --max-steps 1e6 --t-end 3",
      { potential: lennardJones({ sigma: [1, 1.1] }), x0: 2, p0: -1, tolerance: 1e-8, tEnd: 3 },
    ],
    [
      "polynomial --param c4=1 --param c1=-1 --x0 1 --p0 0 --dt -0.1 --steps 9 --method modified-discrete-gradient --equilibrium 0.63",
      {
        potential: polynomial([0, -1, 0, 0, 1]),
        x0: 1,
        p0: 0,
        dt: -0.1,
        steps: 9,
        method: "modified-discrete-gradient",
        equilibrium: 0.63,
      },
    ],
    [
      "mass*(x-x0)^2 --param x0=1,2 --mass 3 --x0 0 --p0 -0 --dt 0.1 --steps 5",
      { potential: "mass*(x-x0)^2", params: { x0: [1, 2] }, mass: 3, x0: 0, p0: -0, dt: 0.1, steps: 5 },
    ],
  ])("--potential %s", async (words, options) => {
    const { status, stdout, stderr } = await scratch().run(`run --potential ${words}`);
    const [table, expected] = [columnsOf(stdout), integrateBatch(options)];
    expect([table.x, table.p, table.energy, table.energy_error].map(numbers)).toEqual([
      expected.x,
      expected.p,
      expected.energy,
      expected.energyError,
    ]);
    expect(table.step_count && numbers(table.step_count)).toEqual(expected.stepCounts);
    expect(stderr).toMatch(/^lexgrad: \d members? in .*: \d ok\n$/);
    expect(status).toBe(0);
  });

  test.each([1, 2, 5])("on %i workers, over many blocks of standard input", async (workers) => {
    const p0 = Array.from({ length: 20_001 }, (_, i) => 3 * Math.sin(i));
    const input = `id,p0\n${p0.map((p, i) => `é${i},${p}\r\n`).join("")}`;
    const { stdout } = await scratch().run(
      `run --potential pendulum --x0 0 -i - --dt 0.1 --steps 500 --workers ${workers}`,
      input,
    );
    const table = columnsOf(stdout);
    expect(numbers(table.x)).toEqual(
      integrateBatch({ potential: pendulum(), x0: 0, p0, dt: 0.1, steps: 500 }).x,
    );
    expect(table.id).toEqual(p0.map((_, i) => `é${i}`));
  });
});

test.each([0.5, 0.0002])("period measures the numerical motion at dt = %f", async (dt) => {
  const { status, stdout } = await scratch().run(
    `period --potential pendulum --x0 0 --p0 1,3,0 --dt ${dt} --periods 50 --method leapfrog`,
  );
  const { period } = measurePeriod({
    potential: pendulum(),
    x0: 0,
    p0: [1, 3, 0],
    dt,
    periods: 50,
    method: "leapfrog",
  });
  expect(numbers(columnsOf(stdout).period)).toEqual(period);
  expect([status, columnsOf(stdout).status]).toEqual([1, ["Ok", "Ok", "NotPeriodic"]]);
});

test.each(["run", "orbits", "period"])("the examples in the help of %s work", async (command) => {
  const folder = scratch({ "initial.csv": "x0,p0\n0,1\n" });
  const examples = (await folder.run([command, "--help"])).stdout.match(/^ {2}lexgrad .*/gm);
  expect(examples.length).toBeGreaterThan(1);
  expect(await folder.shell(`set -e\n${examples.join("\n")}`)).toMatchObject({ status: 0 });
});

test.each([
  ["--x0 1 --dt 0.1", "Give exactly one of --steps and --t-end; got neither"],
  ["--x0 1 --steps 1", "--dt must be a finite number other than 0; got none"],
  ["--x0 1 --dt 0.1 --steps 2.5", "--steps must be a whole number"],
  ["--x0 1 --dt 0.1 --tend 1", "Did you mean --t-end?"],
  ["--x0 1 --dt 0,1 --steps 1", "Expected a number"],
  ["--x0 1 --x0 2", "given twice"],
  ["--x0 1 --param k=1,k=2", "k is given twice"],
  ["--x0 a=b=1", "Expected a number"],
  ["--x0 1,,2", "Expected a number"],
  ["--x0 0:0.1:1", "FROM:TO:COUNT"],
  ["--dt 0.1 --steps 1", "x0 has no value. Give --x0"],
  ["--x0 1 --param K=2", 'Did you mean "k"?'],
  ["--x0 1 --mass 1,0", "--mass must be positive"],
  ["--x0 1 --decimal comma", "--decimal needs --input"],
  ["--x0 1 --samples s.csv", "--samples needs --save-every or --save-at"],
  ["--x0 1 --save-every 1 --crossing x=0", "two tables"],
  ["--x0 1 --dt 1e-9 --t-end 1 --save-every 1", "Raise --save-every"],
  ["--x0 1 --workers 0", "--workers must be"],
  ["-i absent.csv", "cannot read absent.csv: no such file"],
  ["--x0 1 redis://:secret@localhost --reddis=redis://:secret@localhost", "--reddis=redis://***@localhost"],
])("a bad call gives status 2 and writes nothing: %s", async (words, message) => {
  const folder = scratch();
  const result = await folder.run(`run --potential pendulum --p0 0 ${words}`);
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(folder.list()).toEqual([]);
});
