// One coordinate's accuracy beside another's size. Right values are closed forms, unless a source is named.
import { describe, expect, test } from "vitest";
import { crossed } from "../support.ts";
import { ended, expectValues, GENERAL_METHODS, tolerance } from "./support.ts";

const { cos, exp } = Math;

test.each([{ tolerance: 1e-12 }, { dt: 0.01 }])("a light oscillator keeps time, with %o", (steps) => {
  const light = { potential: "x^2/2 + 450e-35*y^2", mass: { x: 1, y: 1e-35 }, x0: { x: 1, y: 1 }, v0: 0 };
  expectValues(ended({ ...light, ...steps, tEnd: 100 }).x.y, cos(3000));
});

test("a satellite of 1 kg keeps its orbit beside the Earth, in SI", () => {
  const { x } = ended({
    potential: "-GM*5.972e24/hypot(X, Y) - GM/hypot(x, y) - Gm/hypot(x - X, y - Y)",
    params: { GM: 1.327e20, Gm: 3.986e14 },
    x0: { X: 1.496e11, Y: 0, x: 1.49607e11, y: 0 },
    v0: { X: 0, Y: 29783, x: 0, y: 37329 },
    mass: { X: 5.972e24, Y: 5.972e24, x: 1, y: 1 },
    tolerance,
    tEnd: 86400,
  });
  // By SciPy's DOP853.
  expectValues([x.x, x.y], [149581006195.69, 2566866563.717], 0.5);
});

describe.each([
  ["series", tolerance, 1e-7],
  ["locally-exact", 1e-8, 1e-5],
  ["locally-exact-symmetric", 1e-8, 1e-5],
])("by %s, a fast pendulum keeps time", (method, asked, within) => {
  /** The angle at t = 2 of θ″ = −900 sin θ, from rest at 2. By SciPy's DOP853. */
  const ANGLE = 0.860657639146;
  const steps = { method, tolerance: asked, tEnd: 2 };

  test("beside a free body of any mass and speed", () => {
    const [masses, speeds] = [
      [1, 1e30, 1e30, 1e-30, 1],
      [0, 1, 1e8, 1e20, 1e15],
    ];
    const start = { x0: { a: 2, X: 0 }, v0: { a: 0, X: speeds }, mass: { a: 1, X: masses } };
    expectValues(ended({ potential: "-900*cos(a)", ...start, ...steps }).x.a, Array(5).fill(ANGLE), within);
  });

  test("in any unit of length, beside a slow oscillator", () => {
    const L = [1e-20, 1e-10, 1, 1e10, 1e20];
    const start = { x0: { s: L.map((unit) => 2 * unit), X: 1 }, v0: 0 };
    const { x } = ended({ potential: "X^2/2 - 900*L^2*cos(s/L)", params: { L }, ...start, ...steps });
    expectValues(
      L.map((unit, i) => x.s[i] / unit),
      Array(5).fill(ANGLE),
      within,
    );
    expectValues(x.X, Array(5).fill(cos(2)), within);
  });
});

test("a tiny first-order variable keeps its digits beside a heavy oscillator", () => {
  const { x } = ended({
    potential: "1e20*x^2/2",
    rates: { z: "-40*cos(40*t)*z" },
    mass: 1e20,
    x0: { x: 1, z: 1e-25 },
    v0: 0,
    tolerance,
    tEnd: 10,
  });
  expectValues(x.z[0] * 1e25, exp(-Math.sin(400)));
});

describe("a momentum that nothing changes stays exact", () => {
  test("over a long run at a loose tolerance", () => {
    const job = { potential: "-cos(x)", x0: { x: 2, y: 0 }, v0: { x: 0, y: 1 }, tolerance: 1e-4, tEnd: 1e4 };
    expect(ended(job).p.y[0]).toBe(1);
  });

  describe.each(crossed(GENERAL_METHODS, [{ tolerance: 1e-4 }, { dt: 0.1 }]))(
    "by %s with %o",
    (method, steps) => {
      test("if it is that of a cyclic angle", () => {
        const hamiltonian = "p_r^2/2 + p_a^2/(2*r^2) - 1/r";
        const { p } = ended({
          hamiltonian,
          x0: { r: 1, a: 0 },
          p0: { r: 0.3, a: 0.9 },
          method,
          ...steps,
          tEnd: 100,
        });
        expect(p.a[0]).toBe(0.9);
      });

      test("if it is along a floor that the member bounces on", () => {
        const start = { x0: { x: 0, y: 1 }, p0: { x: 0.7, y: 0 } };
        const { p } = ended({ potential: "y + 10*max(0, -y)^2.5", ...start, method, ...steps, tEnd: 100 });
        expect(p.x[0]).toBe(0.7);
      });
    },
  );
});
