// Tables of calls with general systems, each of which starts a process.

import { describe, expect, test } from "vitest";
import { scratch } from "../../cli/command.ts";
import { EXACT, expectClose, PLANE, tableOf } from "../../cli/systems.ts";

const { cos, sin, exp } = Math;

describe("the state at t = 1 is that of the closed form", () => {
  test.each([
    [
      "--force -c*v --param c=1,2 --x0 0 --v0 1",
      { x: [1 - exp(-1), (1 - exp(-2)) / 2], work: [(exp(-2) - 1) / 2, (exp(-4) - 1) / 2] },
    ],
    ["--force F=cos(t) --x0 0 --p0 0", { x: 1 - cos(1), p: sin(1) }],
    ["--potential -t*x --x0 0 --p0 0", { x: 1 / 6, work: 1 / 8 - 1 / 6 }],
    ["--potential harmonic --force -3*k*x --param k=1 --x0 1 --p0 0", { x: cos(2) }],
    ["--potential harmonic --force g --param g=2 --param k=4 --x0 0 --p0 0", { x: (1 - cos(2)) / 2 }],
    ["--hamiltonian sqrt(p^2+m^2) --param m=3 --x0 0 --p0 4", { x: 0.8, energy: 5 }],
    ["--hamiltonian p^2/2/mass --param mass=4 --x0 0 --p0 1", { x: 0.25 }],
    ["--potential m*g*x --param g=3 --mass 2 --x0 0 --v0 1", { x: -0.5, p: -4, v0: 1 }],
    ["--potential theta^2/2 --x0 theta=1 --p0 0", { theta: cos(1), p_theta: -sin(1) }],
    [
      `${PLANE} --x0 x=1 --x0 y=0 --p0 x=0 --p0 y=1,2`,
      { x: [cos(1), cos(1)], y: [sin(2) / 2, sin(2)], p_y: [cos(2), 2 * cos(2)] },
    ],
    [`${PLANE} --x0 x=0 --x0 y=0 --v0 1 --mass y=4`, { x: sin(1), y: sin(1), p_y: 4 * cos(1) }],
    [`${PLANE} --x0 x=1 --x0 y=1 --p0 0 --mass 4 --mass y=1`, { x: cos(0.5), y: cos(2) }],
    [
      "--force x=v_y --force y=-v_x --x0 x=0 --x0 y=0 --v0 x=1 --v0 y=0",
      { x: sin(1), y: cos(1) - 1, work: 0 },
    ],
  ])("%s", async (words, expected) => expectClose(await tableOf(`run ${words} ${EXACT}`), expected));

  test.each([
    ["--potential harmonic", "x0,v0,mass\n0,1,4\n", { x: 2 * sin(0.5) }],
    ["--potential harmonic --mass 4", "X;V\n0;0,5\n", { x: sin(0.5) }],
    ["--potential harmonic --column v0=speed --mass 4", "x0,speed\n0,1\n", { x: 2 * sin(0.5) }],
    ["--potential m*x --column mass=m", "x0,p0,m\n0,0,2\n", { x: -0.5 }],
    ["--hamiltonian p^2/2/m", "x0,p0,m\n0,1,4\n", { x: 0.25 }],
    [`${PLANE} --coordinates x,y`, "x0,y0,p0_x,p0_y,mass_y\n1,0,0,4,4\n", { x: cos(1), y: sin(1) }],
    [`${PLANE} --coordinates x,y`, "y,x,p_y,px\n0,1,2,0\n", { x: cos(1), y: sin(2) }],
    [`${PLANE} --coordinates x,y --x0 x=1 --v0 x=0`, "y,v_y,mass\n0,1,4\n", { x: cos(0.5), y: sin(1) }],
    [
      "--potential q1^2/2+2*q10^2 --coordinates q1,q10 --p0 0",
      "q1,q10\n1,2\n",
      { x0_q1: 1, q1: cos(1), q10: 2 * cos(2) },
    ],
    // As MATLAB, R and pandas save them.
    [`${PLANE} --coordinates x,y`, "% x y v_x v_y\n 1.0e+00 0.0e+00 0.0e+00 2.0e+00\n", { y: sin(2) }],
    [`${PLANE} --coordinates x,y`, '"x0" "y0" "v0_x" "v0_y"\n"1" 1 0 0 2\n', { row: 1, y: sin(2) }],
    [`${PLANE} --coordinates x,y`, ",X0,Y0,p0_x,p0_y\r\n0,1.0,0.0,0.0,2.0\r\n", { y: sin(2) }],
    // The columns of an earlier result do not change what a force reads.
    ["--force t-v", "x,p,t,v,force\n0,-1,5,5,5\n", { x: -0.5, input_t: 5, v: 5, force: 5 }],
    ["--potential -t*x --keep t", "x,p,t\n0,0,5\n", { x: 1 / 6 }],
    // Parameters keep the names that later came to mean something.
    ["--potential v*x+v0*x", "x0,p0,v,v0\n0,0,1,2\n", { x: -1.5 }],
    ["--potential V0*x", "x0,p0,v0\n0,0,2\n", { x: -1 }],
    ["--potential v0*x --v0 1", "x0,param_v0\n0,4\n", { x: -1 }],
    ["--potential V0*x", "x0,v0,V0\n0,1,4\n", { x: -1 }],
    ["--force t --param t=2", "x0,p0\n0,0\n", { x: 1 }],
  ])("%s with %j", async (words, input, expected) =>
    expectClose(await tableOf(`run ${words} ${EXACT}`, input), expected),
  );

  test.each([
    ["--potential m*x --param m=2 --x0 0 --p0 0", "", { x: -1 }, /"m" is not the mass.*give --mass/],
    ["--potential m*x", "x0,p0,m\n0,0,2\n", { x: -1 }, /--column mass=HEADER/],
    ["--potential t*x", "x0,p0,t\n0,0,2\n", { x: -1 }, /makes t a parameter.*--keep t/],
    ["--potential x", "x0,p0,m_kg\n0,0,2\n", { x: -0.5, m_kg: 2 }, /mass is 1.*--column mass=m_kg/],
    ["--potential y --coordinates x,y --p0 0", "x,y,m_y\n0,0,2\n", { y: -0.5 }, /--column mass_y=m_y/],
    ["--potential x", "x0,p0,v0\n0,0,2\n", { x: -0.5, v0: 2 }, /"v0" only passes through, since p0/],
    ["--force (2).^(1).^2 --x0 0 --p0 0", "", { x: 1 }, /^lexgrad: warning: In --force, a/],
  ])("%s with %j, and a warning", async (words, input, expected, warning) =>
    expectClose(await tableOf(`run ${words} ${EXACT}`, input, warning), expected),
  );
});

test.each([
  ["run --x0 1 --p0 0", "Give --potential, --force or --hamiltonian"],
  ["run --potential x --x0 1", "Give --p0 or --v0"],
  ["run --potential x --x0 1 --p0 0 --v0 0", "Give one of --p0 and --v0; got both"],
  ["run --potential x --x0 1 --p0 0 --t-end 1", "such as --dt 0.01; or, with --t-end, a --tolerance"],
  ["run --potential m*x --m 2", "write --mass 2"],
  ["run --force -c*v --c 2", "Write --param c=2"],
  ["run --potential v*x --x0 1 --p0 0", "in --force, or give --lagrangian; or give it a value with --param"],
  ["run --lagrangian v^2 --x0 1 --v0 0 --mass 2", "--lagrangian is the whole of L; got --mass too"],
  ["run --hamiltonian p^2 --x0 1 --p0 0 --mass 2", "got --mass too"],
  ["run --potential x*y --x0 1 --p0 0", "If it is a coordinate, name it with --x0 NAME=VALUES"],
  ["run --potential 2*pendulum --x0 1 --p0 0", "The built-in pendulum cannot be part of a formula"],
  ["run --potential x*y --x0 x=1 --x0 y=0 --p0 x=0", "p0_y has no value. Give --p0 y=VALUE, or a column"],
  [
    "run --potential x*y --x0 x=1 --x0 y=0 --p0 z=0",
    '--p0 names "z", which is not among the coordinates x, y',
  ],
  ["run --potential x*y --x0 1 --x0 y=0", "--x0 must name its coordinate"],
  ["run --potential x --x0 1 --p0 y=0", "the coordinates have no names"],
  ["run --potential x --coordinates x,x", 'names "x" twice'],
  ["run --potential t --x0 t=1", '--x0 names the coordinate "t"'],
  ["run --force 1 --x0 x=1 --x0 y=0", "as in --force x=FORMULA"],
  ["run --force 1 --force 2", "--force is given twice"],
  ["run --force y=p_y --x0 x=1 --x0 y=0 --p0 0", '--force y, at character 1: "p_y" is the momentum'],
  ["run --potential work --x0 work=1 --force 1 --p0 0 --dt 1 --steps 1", "has the name of another column"],
  ["run --force 1 --x0 0 --p0 0 --crossing-after 1", "--crossing-after needs --crossing"],
  ["run --force 1 --x0 0 --p0 0 --dt 1 --steps 1 --skip-periods", "--skip-periods needs one coordinate"],
  [
    "orbits --potential x^2 --force -v --x0 1 --p0 0",
    "orbits needs one coordinate, no force and no t; got a force",
  ],
  [
    "period --potential t*x --x0 1 --p0 0 --dt 1",
    "period needs one coordinate, no force and no t; got t in the potential",
  ],
  ["period --potential x^2 --x0 1 --p0 0 --dt 1 --method series", "with lexgrad run --crossing p=0"],
  ["run --potential x -i -", "Name the columns in order", "1,2,3\n"],
  ["run --potential x --v0 1 -i -", "both --v0 and the column", "x0,p0\n1,2\n"],
  ["run --potential x -i -", "--column 'v0=v0 (m/s)'", "x0,v0 (m/s)\n1,2\n"],
  ["run --potential x*y --coordinates x,y -i -", "such as --columns x0,y0,p0_x,p0_y", "1,2\n"],
  [
    "run --potential x*y --coordinates x,y -i -",
    "--column 'p0_y=p_y [SI]'",
    "x,p_x,p_y [SI],y [m]\n1,2,3,4\n",
  ],
  [
    "run --potential x*y --coordinates x,y --p0 0 --dt 1 --steps 1 -i -",
    "line 2: the mass must be positive",
    "x,y,mass_y\n1,2,0\n",
  ],
])("lexgrad %s says: %s", async (words, remedy, input?) => {
  expect(await scratch().run(words, input)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(remedy),
  });
});
