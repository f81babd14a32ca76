// A formula's value and rate at a point, as it was written, from JavaScript's Math and the derivatives in the textbooks.
// Each number is a *blur* [low, high]: what rounding at every operation may make of it. NaN means that nothing is known.

const { abs, acos, acosh, asin, asinh, atanh, cos, cosh, exp, hypot, sin, sinh, sqrt, tan, tanh } = Math;

/** Of one operation, in the kernel and here together. */
export const ROUNDING = 32 * Number.EPSILON;
/** Below this a result has begun to underflow. */
const TINY = 1e-306;

const gaussian = (u) => (2 / sqrt(Math.PI)) * exp(-u * u);

/** By its series, for |u| < 2. */
function smallErf(u) {
  let [sum, term] = [u, u];
  for (let n = 1; n < 40; n++) {
    term *= (2 * u * u) / (2 * n + 1);
    sum += term;
  }
  return sum * gaussian(u);
}

/** By Laplace's continued fraction from u = 1 on. */
function erfc(u) {
  if (u < 1) return u > -1 ? 1 - smallErf(u) : 2 - erfc(-u);
  let fraction = u;
  for (let n = 200; n > 0; n--) fraction = u + n / 2 / fraction;
  return gaussian(u) / 2 / fraction;
}

const sech = (u) => 2 / (exp(u) + exp(-u));
const expit = (u) => 1 / (1 + exp(-u));
const rootOfOneLess = (u) => sqrt(1 - u) * sqrt(1 + u);
const rootOfLessOne = (u) => sqrt(abs(u) - 1) * sqrt(abs(u) + 1);
/** At a jump a member is on the upper side. */
const side = (u) => (u < 0 ? -1 : 1);

/** Each function, and then its derivative by each argument. */
export const CALCULUS = {
  sin: [sin, cos],
  cos: [cos, (u) => -sin(u)],
  tan: [tan, (u) => cos(u) ** -2],
  cot: [(u) => 1 / tan(u), (u) => -(sin(u) ** -2)],
  sec: [(u) => 1 / cos(u), (u) => tan(u) / cos(u)],
  csc: [(u) => 1 / sin(u), (u) => -1 / tan(u) / sin(u)],
  asin: [asin, (u) => 1 / rootOfOneLess(u)],
  acos: [acos, (u) => -1 / rootOfOneLess(u)],
  atan: [Math.atan, (u) => 1 / (1 + u * u)],
  asec: [(u) => acos(1 / u), (u) => 1 / abs(u) / rootOfLessOne(u)],
  acsc: [(u) => asin(1 / u), (u) => -1 / abs(u) / rootOfLessOne(u)],
  sinh: [sinh, cosh],
  cosh: [cosh, sinh],
  tanh: [tanh, (u) => sech(u) ** 2],
  sech: [sech, (u) => -sech(u) * tanh(u)],
  csch: [(u) => 1 / sinh(u), (u) => -1 / sinh(u) / tanh(u)],
  coth: [(u) => 1 / tanh(u), (u) => -(sinh(u) ** -2)],
  asinh: [asinh, (u) => 1 / hypot(u, 1)],
  acosh: [acosh, (u) => 1 / rootOfLessOne(u)],
  atanh: [atanh, (u) => 1 / (1 - u) / (1 + u)],
  asech: [(u) => acosh(1 / u), (u) => -1 / u / rootOfOneLess(u)],
  acsch: [(u) => asinh(1 / u), (u) => -1 / abs(u) / hypot(u, 1)],
  acoth: [(u) => atanh(1 / u), (u) => 1 / (1 - u) / (1 + u)],
  exp: [exp, exp],
  expm1: [Math.expm1, exp],
  expit: [expit, (u) => expit(u) * expit(-u)],
  log: [Math.log, (u) => 1 / u],
  log2: [Math.log2, (u) => Math.LOG2E / u],
  log10: [Math.log10, (u) => Math.LOG10E / u],
  log1p: [Math.log1p, (u) => 1 / (1 + u)],
  erf: [(u) => (abs(u) < 1 ? smallErf(u) : 1 - erfc(u)), gaussian],
  erfc: [erfc, (u) => -gaussian(u)],
  sqrt: [sqrt, (u) => 0.5 / sqrt(u)],
  // Far from 1, the rounding of the exponent shows.
  cbrt: [(u) => side(u) * abs(u) ** (1 / 3), (u) => abs(u) ** (1 / 3 - 1) / 3],
  abs: [abs, side],
  sign: [side, () => 0],
  heaviside: [(u) => (u < 0 ? 0 : 1), () => 0],
  floor: [Math.floor, () => 0],
  ceil: [Math.ceil, () => 0],
  round: [(u) => (abs(u % 1) === 0.5 ? 2 * Math.round(u / 2) : Math.round(u)), () => 0],
  atan2: [Math.atan2, (y, x) => x / hypot(x, y) / hypot(x, y), (y, x) => -y / hypot(x, y) / hypot(x, y)],
  hypot: [hypot, (a, b) => a / hypot(a, b), (a, b) => b / hypot(a, b)],
  pow: [(u, c) => u ** c, (u, c) => (c === 0 ? 0 : c * u ** (c - 1)), (u, c) => u ** c * Math.log(u)],
  min: [Math.min, (a, b) => +(a < b), (a, b) => +(a >= b)],
  max: [Math.max, (a, b) => +(a > b), (a, b) => +(a <= b)],
};

const plus = (a, b) => a + b;
const times = (a, b) => a * b;
const OPERATORS = {
  "+": [plus, () => 1, () => 1],
  "-": [(a, b) => a - b, () => 1, () => -1],
  "*": [times, (_, b) => b, (a) => a],
  "/": [(a, b) => a / b, (_, b) => 1 / b, (a, b) => -a / b / b],
  "^": CALCULUS.pow,
};
export const WAVES = ["sin", "cos", "tan", "cot", "sec", "csc"];
const OF_WAVES = new Set(WAVES.map((name) => CALCULUS[name]));
const UNKNOWN = [Number.NaN, Number.NaN];

/** What has overflowed is only known to be large. */
const below = (u) => Math.min(u * (1 - side(u) * ROUNDING), 1e307) - TINY;

export const blurred = (low, high = low) => [below(low), -below(-high)];

const cornersOf = (f, a, b) =>
  b ? [f(a[0], b[0]), f(a[0], b[1]), f(a[1], b[0]), f(a[1], b[1])] : [f(a[0]), f(a[1])];
const hullOf = (corners) => blurred(Math.min(...corners), Math.max(...corners));
const over = (f, a, b) => hullOf(cornersOf(f, a, b));

/** An exponent that moves is not whole, so it needs a positive base. */
const MOVING_POWER = [(u, c) => (u < 0 ? Number.NaN : u ** c), ...CALCULUS.pow.slice(1)];
const holdsZero = ([low, high]) => low <= 0 && high >= 0;

function applied(written, args) {
  const calculus = written === CALCULUS.pow && args[1].rate ? MOVING_POWER : written;
  const [f, ...derivatives] = calculus;
  const [a, b] = args.map(({ value }) => value);
  const isUnknown =
    args.some(({ value }) => Number.isNaN(value[0] + value[1])) ||
    (written === OPERATORS["/"] && holdsZero(b)) ||
    (written === CALCULUS.pow && holdsZero(a) && b[0] < 0) ||
    (OF_WAVES.has(calculus) && !(a[1] - a[0] < 1e-3));
  if (isUnknown) return { value: UNKNOWN, rate: UNKNOWN, isUndefined: args.some((arg) => arg.isUndefined) };
  const corners = cornersOf(f, a, b);
  if (calculus === CALCULUS.abs && holdsZero(a)) corners.push(0);
  const terms = args.flatMap(({ rate }, k) => (rate ? [over(times, over(derivatives[k], a, b), rate)] : []));
  return {
    value: hullOf(corners),
    rate: terms[1] ? over(plus, ...terms) : terms[0],
    isUndefined: corners.every(Number.isNaN),
  };
}

/** `names` has the `value` of each name, and the `rate` of those that move. */
export function truthOf(tree, names) {
  if (tree.kind === "number") return { value: [tree.value, tree.value] };
  if (tree.kind === "name") return names[tree.name];
  if (tree.kind === "chain")
    return tree.links.reduce(
      (left, { operator, operand }) => {
        const right = truthOf(operand, names);
        const whole = applied(OPERATORS[operator], [left, right]);
        // A fixed exponent must stay whole.
        const fixed = OPERATORS[operator][0](left.value[0], right.value[0]);
        return left.rate || right.rate ? whole : { value: [fixed, fixed] };
      },
      truthOf(tree.first, names),
    );
  if (tree.name === "mod") {
    const [a, b] = tree.args.map((arg) => truthOf(arg, names));
    const whole = applied(CALCULUS.floor, [applied(OPERATORS["/"], [a, b])]);
    return applied(OPERATORS["-"], [a, applied(OPERATORS["*"], [whole, b])]);
  }
  const calculus = CALCULUS[tree.name];
  const [first, ...others] = tree.args.map((arg) => truthOf(arg, names));
  if (calculus.length === 2) return applied(calculus, [first]);
  return others.reduce((left, right) => applied(calculus, [left, right]), first);
}
