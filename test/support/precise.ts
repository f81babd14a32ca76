// The truth for tests of rounding error: formulas evaluated as written, in 90-digit arithmetic.
import Decimal from "decimal.js";
import { parseIn } from "../../src/formula/text/expand.ts";

export const Precise = Decimal.clone({ precision: 90 });
export const exactly = (x) => new Precise(x.toPrecision(100));

// Enough digits for 1 − erf u up to |u| = 22.
const Wide = Decimal.clone({ precision: 320 });
const ROOT_PI = Wide.acos(-1).sqrt();

function erf(argument) {
  const u = new Wide(argument);
  const square = u.times(u);
  let [sum, term] = [u, u];
  for (let n = 1; term.abs().gt(sum.abs().times("1e-320")); n++) {
    term = term
      .times(square)
      .times(2)
      .div(2 * n + 1);
    sum = sum.plus(term);
  }
  return sum.times(2).div(square.exp()).div(ROOT_PI);
}

const OPERATORS = {
  "+": (a, b) => a.plus(b),
  "-": (a, b) => a.minus(b),
  "*": (a, b) => a.times(b),
  "/": (a, b) => a.div(b),
  "^": (a, b) => a.pow(b),
};

// The library's own hyperbolic series are slow for large arguments.
const FUNCTIONS = {
  min: (...args) => Precise.min(...args),
  max: (...args) => Precise.max(...args),
  log: (u) => u.ln(),
  sinh: (u) => u.exp().minus(u.neg().exp()).div(2),
  cosh: (u) => u.exp().plus(u.neg().exp()).div(2),
  tanh: (u) => FUNCTIONS.sinh(u).div(FUNCTIONS.cosh(u)),
  sech: (u) => FUNCTIONS.cosh(u).pow(-1),
  csch: (u) => FUNCTIONS.sinh(u).pow(-1),
  coth: (u) => FUNCTIONS.tanh(u).pow(-1),
  sec: (u) => u.cos().pow(-1),
  csc: (u) => u.sin().pow(-1),
  cot: (u) => u.cos().div(u.sin()),
  asec: (u) => u.pow(-1).acos(),
  acsc: (u) => u.pow(-1).asin(),
  asech: (u) => u.pow(-1).acosh(),
  acsch: (u) => u.pow(-1).asinh(),
  acoth: (u) => u.pow(-1).atanh(),
  log1p: (u) => u.plus(1).ln(),
  log2: (u) => u.log(2),
  log10: (u) => u.log(10),
  expm1: (u) => u.exp().minus(1),
  expit: (u) => u.neg().exp().plus(1).pow(-1),
  atan2: (y, x) => Precise.atan2(y, x),
  hypot: (...args) => Precise.hypot(...args),
  erf: (u) => new Precise(erf(u)).toSignificantDigits(),
  erfc: (u) => new Precise(erf(u).neg().plus(1)).toSignificantDigits(),
};

function evaluate(tree, x) {
  if (tree.kind === "number") return exactly(tree.value);
  if (tree.kind === "name") return x;
  if (tree.kind === "chain") {
    return tree.links.reduce(
      (left, { operator, operand }) => OPERATORS[operator](left, evaluate(operand, x)),
      evaluate(tree.first, x),
    );
  }
  const args = tree.args.map((arg) => evaluate(arg, x));
  return FUNCTIONS[tree.name]?.(...args) ?? args[0][tree.name]();
}

export function preciseFormula(text) {
  const { tree } = parseIn({ text, label: "potential" }, { coordinates: ["x"], given: [] });
  return (x) => evaluate(tree, x);
}
