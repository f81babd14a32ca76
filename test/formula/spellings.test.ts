// Formulas as other programs print them, names that are parameters too, and left sides.
import { integrateBatch } from "lexgrad";
import { expect, test } from "vitest";
import { namesIn } from "../../src/formula/text/reading.ts";
import { expectRelative } from "../support/checks.ts";
import { succeeded } from "../systems/support.ts";

const x = 0.7;
const run = (options) => succeeded(integrateBatch({ x0: x, p0: 0, dt: 1, steps: 0, ...options }));
const valueAt = (potential, params) => run({ potential, params }).energy[0];

test.each([
  ["Sin[Pi*x] + E^x", Math.sin(Math.PI * x) + Math.exp(x)],
  ["V[x_] := x/E^x^2 + 1.5*^-3", x / Math.exp(x ** 2) + 1.5e-3],
  ["Power(E, x)*E^2", Math.exp(x + 2)],
  ["ArcTan[x, 2]", Math.atan2(2, x)],
  ["ArcTan[x] + ArcSinh[x] + ArcCos[x]", Math.atan(x) + Math.asinh(x) + Math.acos(x)],
  ["Log[2, x] + Log[x] + Log10[x]", Math.log2(x) + Math.log(x) + Math.log10(x)],
  ["UnitStep[x] + HeavisideTheta[-x] + Sqrt[Abs[-x]]", 1 + Math.sqrt(x)],
  ["Max(x, 1)*Heaviside(x) + Rational(1,2)*x**2", 1 + x ** 2 / 2],
  ["np.heaviside(x, 0.5)*np.square(x) + np.arctan2(x, -1)", x ** 2 + Math.atan2(x, -1)],
  ["scipy.special.erf(x) + special.erfc(x) + sp.Abs(-x)", 1 + x],
  [
    "arsinh(x) + artanh(x) + arcosh(1/x) + arcsin(x)",
    Math.asinh(x) + Math.atanh(x) + Math.acosh(1 / x) + Math.asin(x),
  ],
  ["0.5d0*dsin(x) + 1.D-1*DEXP(x) + 1.0_dp + COS(x)", Math.sin(x) / 2 + Math.exp(x) / 10 + 1 + Math.cos(x)],
  ["fmax(x, M_PI) + exp2(x)", Math.PI + 2 ** x],
])("%s", (text, expected) => {
  expectRelative(valueAt(text), expected, 2e-15);
});

test.each([
  ["sign(1, x)", /abs\(a\)\*sign\(b\)/],
  ["dsign(1d0, x)", /abs\(a\)\*sign\(b\)/],
  ["np.sinc(x)", /two definitions/],
  ["ArcCot[x]", /two definitions/],
  ["log(x, 2)", /place of the base/],
  ["Log(x, 2)", /place of the base/],
  ["LOG(x)", /log or log10/],
  ["ATAN2(x, 1)", /atan2\(y, x\)/],
  ["ArcTan(x, 1)", /atan2\(y, x\)/],
  ["UnitStep[x, 1]", /one argument/],
  ["Erf[x, 1]", /one argument/],
  ["Acos(x)", /A product needs its \*/],
  ["Dexp(x)", /A product needs its \*/],
  ["2 Sin[x]", /write 2\*Sin/],
  ["Sin[x)", /expected "\]"/],
  ["x[0]", /this is "x0", which is no name of x0/],
  ["[x + 1]*2", /round brackets/],
  ["1_000*x", /operator is missing/],
  ["sec^2(x)", /sec\(x\)\^2/],
  ["erf*x", /write erf\(/],
  ["sqtr(x)", /Did you mean "sqrt"/],
  ["V(r) = 1/r", /right-hand side/],
  ...["E*x", "E^2*x", "E^x + E"].map((text) => [text, /"E" has no value.*exp\(1\)/]),
])("%s is refused", (text, message) => {
  expect(() => valueAt(text)).toThrow(message);
});

test.each(["erfi", "erfcx", "sind", "cosd", "log3", "log100", "lg", "gamma", "cosc", "trunc", "J0"])(
  "%s is not taken for another function, or for a factor",
  (name) => {
    expect(() => valueAt(`${name}(x)`)).toThrow(
      /unknown function "\w+"\. A product needs its \*\. The functions are/,
    );
  },
);

test.each(["sign", "heaviside", "erf", "sec", "E", "Pi", "PI", "d0", "Max", "square", "dsin"])(
  "%s in params is that parameter",
  (name) => {
    expectRelative(valueAt(`${name}^x + ${name}^2*x`, { [name]: 3 }), 3 ** x + 9 * x, 1e-15);
  },
);

test("the command and the playground are told which names need a value", () => {
  const kindsIn = (text) =>
    namesIn({ text, label: "potential" }, { coordinates: ["x"], given: [] }).map(({ kind }) => kind);
  expect(kindsIn("sign*E^x*Pi*erf(x)")).toEqual(["parameter", "constant", "position", "constant"]);
  expect(kindsIn("E^n*x")).toEqual(["parameter", "parameter", "position"]);
});

test("what may be Fortran or a product gets a warning", () => {
  expect(run({ potential: "2d0*x + d0", params: { d0: 1 } }).warnings[0]).toMatch(
    /2d0 is read as in Fortran/,
  );
  expect(run({ potential: "dcos(x) + d", params: { d: 1 } }).warnings[0]).toMatch(
    /dcos is read as in Fortran/,
  );
  expect(run({ potential: "2d0*dcos(x)" }).warnings).toBeUndefined();
});

test.each(["F(x)", "F_x", "force", "a", "a(x)", "dV", "dV/dx", "V'(x)", "x''", "m*x''", "m*a"])(
  "%s = … is no potential",
  (left) => {
    expect(() => valueAt(`${left} = -x`)).toThrow(/ as force/);
  },
);

test("a left side that fits its option is skipped", () => {
  for (const left of ["V(x)", "U", "phi(x)", "E", "V_dd", "Vodd", "A(x)", "V(x, t)"])
    expect(run({ potential: `${left} = 2*x` })).toEqual(run({ potential: "2*x" }));
  expect(run({ force: "F(x, v) = -x - v", steps: 2 })).toEqual(run({ force: "-x - v", steps: 2 }));
  expect(run({ hamiltonian: "H(x, p) = p^2 + x" }).energy[0]).toBe(x);
  expect(run({ potential: "f(x) = x" }).warnings[0]).toMatch(/as force/);
});

test.each([
  [{ force: "V(x) = x^2" }, /as potential/],
  [{ force: "dV = x" }, /-dV\/dx as force/],
  [{ force: "a = -x" }, /m times it/],
  [{ hamiltonian: "L = p^2 - x^2" }, /Lagrangian/],
  [{ potential: "x^2", crossing: { when: "x = 1" } }, /a - b for a = b/],
])("%j is refused", (options, message) => {
  expect(() => run(options)).toThrow(message);
});
