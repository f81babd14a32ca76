// The formulas whose bounds are tested. `breaks` has the x of their poles, jumps and edges of domains. Places and widths
// go from 10^−`power` to 10^`power`, which is 300 unless given.

const turns = [0, 1, -1, 2, -7, 100, 31_831];
const ZEROS_OF_SINE = turns.map((n) => n * Math.PI);
const ZEROS_OF_COSINE = turns.map((n) => (n + 0.5) * Math.PI);

const ofX = (names, breaks = []) => names.split(" ").map((name) => ({ text: `${name}(x)`, breaks }));
const all = (texts, common = {}) => texts.map((text) => ({ text, breaks: [], ...common }));

/** The squares in `hypot` and `atan2` must neither overflow nor underflow. */
const SQUARED = { power: 130 };

const WORDS = [
  ...ofX("sin cos atan sinh cosh tanh sech asinh exp expm1 expit erf erfc abs cbrt"),
  ...ofX("tan sec", ZEROS_OF_COSINE),
  ...ofX("cot csc", ZEROS_OF_SINE),
  ...ofX("csch coth acsch log log2 log10 sqrt sign heaviside", [0]),
  ...ofX("asin acos atanh asec acsc acoth", [-1, 1]),
  ...ofX("acosh", [1]),
  ...ofX("floor ceil", [-3, 0, 1, 1000]),
  ...ofX("round", [-2.5, 0.5, 1.5]),
  ...all(["mod(x, 2)", "mod(x, -0.5)"], { breaks: [-2, 0, 4] }),
  ...ofX("asech", [0, 1]),
  ...ofX("log1p", [-1]),
  ...all(
    ["hypot(x, y)", "hypot(x, 2)", "hypot(x, y, 1)", "atan2(x, y)", "atan2(x, 2)", "atan2(1, x)"],
    SQUARED,
  ),
  ...all(["atan2(x, -1)"], { ...SQUARED, breaks: [0] }),
  ...all(["min(x, y)", "max(x, y)", "min(x, 1)", "max(x, 0)", "max(x, y, -x)", "max(sin(x), cos(y))"]),
  ...all(["heaviside(x, 0.5)", "sign(max(x, 0) - 1e-300)"], { breaks: [0] }),
];

const EXPONENTS = [2, 3, 4, 7, 128, 129, 130, 0.5, 1.5, 2.5, 1 / 3, 0.999, Math.PI].flatMap((c) => [c, -c]);
const breaksOfPower = (c) => (c >= 0 && Number.isInteger(c) ? [] : [0]);

const POWERS = [
  ...[-1, ...EXPONENTS].map((c) => ({ text: `x^(${c})`, breaks: breaksOfPower(c) })),
  ...[-1, 0, 1, ...EXPONENTS].map((c) => ({ text: "pow(x, c)", c, breaks: breaksOfPower(c) })),
  ...all(["2^x", "c^x"], { c: 0.3 }),
  ...all(["abs(x)^1.5", "max(x, 0)^1.5", "abs(x)^c"], { c: 0.7 }),
];

const ARITHMETIC = [
  ...all(["x + y", "x - y", "x*y", "x*x", "c*x", "c*sin(x)", "c/(1 + x^2)"], { c: -3 }),
  ...all(["1/x", "y/x", "1/x^2", "1/abs(x)", "atan(1/x)", "exp(-1/x)", "tanh(1/x)"], { breaks: [0] }),
  ...all(["1/(x^2 - 1)", "1/((x - 1)*(x + 1))", "sqrt(1 - x^2)"], { breaks: [-1, 1] }),
  ...all(["1/(x - 2)^2", "1/(x^2 - 4*x + 4)", "log(abs(x - 2))"], { breaks: [2] }),
  // A pole may be cut off, but there is no value beyond the edge of a domain.
  ...all(["min(1/x^2, 5)", "max(log(abs(x)), -5)"]),
  ...all(["max(sqrt(x), 5)", "min(-1, x^c)", "max(1/x, 5)"], { c: 0.3, breaks: [0] }),
  // Values whose products underflow or overflow.
  ...[1e-300, 1e-160, 1e160, 1e300].map((c) => ({ text: "c*(sin(x) - 0.5)", c, breaks: [] })),
  ...all([
    "exp(x) - exp(y)",
    "sin(exp(x))",
    "tanh(sinh(x) - cosh(y))",
    "max(exp(x) - exp(y), 0)",
    "x*exp(-x)",
  ]),
];

/** They are rewritten with the compiler's own functions, which `rule` names. */
export const REWRITTEN = [
  { text: "1/(1 + exp(x))", rule: "logistic", breaks: [] },
  { text: "1/cosh(x)", rule: "sech", breaks: [] },
  { text: "log(cosh(x))", rule: "log cosh", breaks: [] },
  { text: "log(1 + exp(x))", rule: "softplus", breaks: [] },
  { text: "log(exp(x) + exp(y) + 2)", rule: "softplus", breaks: [] },
];

export const CASES = [...WORDS, ...POWERS, ...ARITHMETIC, ...REWRITTEN];
