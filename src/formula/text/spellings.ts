// The names that SymPy, NumPy, Mathematica and Fortran give to the functions, and what to say of any other.
import { FUNCTIONS } from "../expression/vocabulary.js";
import { binary, call, number, type Tree } from "./tree.js";

const SYNONYMS = new Map(
  Object.entries({
    ln: "log",
    fabs: "abs",
    absolute: "abs",
    sgn: "sign",
    minimum: "min",
    fmin: "min",
    dmin1: "min",
    maximum: "max",
    fmax: "max",
    dmax1: "max",
    power: "pow",
    Power: "pow",
    CubeRoot: "cbrt",
    RealAbs: "abs",
    RealSign: "sign",
    LogisticSigmoid: "expit",
    Ceiling: "ceil",
    ceiling: "ceil",
    rint: "round",
    around: "round",
    modulo: "mod",
  }),
);

/** Matches the d of Fortran's dsin, dexp and their like. */
export const DOUBLE_PRECISION: RegExp =
  /^d(?=(?:a?(?:sin|cos|tan)h?|atan2|exp|log|log10|sqrt|abs|erfc?|sign)$)/i;

/** Calls that are written another way here, by their name and number of arguments; "[" asks for square brackets. */
const FORMS = new Map<string, (a: Tree, b: Tree) => Tree>(
  Object.entries({
    "square 1": (u) => call("pow", u, number(2)),
    "exp2 1": (u) => call("pow", number(2), u),
    "dble 1": (u) => u,
    "Rational 2": (a, b) => binary(a, "/", b),
    "ArcTan[ 2": (x, y) => call("atan2", y, x),
    "Log[ 2": (base, u) => binary(call("log", u), "/", call("log", base)),
    "UnitStep 1": (u) => call("heaviside", u, number(1)),
    "HeavisideTheta 1": (u) => call("heaviside", u),
  } satisfies Record<string, (a: Tree, b: Tree) => Tree>),
);

/** For calls that mean one thing in one language and another in the next. */
const AMBIGUOUS = new Map(
  Object.entries({
    sinc: "sinc has two definitions; write sin(u)/u or sin(pi*u)/(pi*u)",
    LOG: "LOG has the base e in Fortran and 10 in spreadsheets; write log or log10",
    ATAN2: "Fortran and spreadsheets differ in the order of ATAN2's arguments; write atan2(y, x)",
    MOD: "MOD has the sign of a in Fortran, and of b in spreadsheets; write mod(a, b) for that of b",
    ROUND: "ROUND takes a half away from 0, and round to the even side; write round(u) or floor(u + 0.5)",
    fmod: "fmod has the sign of its first argument; write sign(a)*mod(abs(a), abs(b))",
    remainder: "remainder has two definitions; write mod(a, b), or a - b*round(a/b)",
    acot: "acot has two definitions; write atan(1/u) or pi/2 - atan(u)",
  }),
);
const FOR_TWO_ARGUMENTS = new Map(
  Object.entries({
    log: ". Languages differ in the place of the base; write log(u)/log(base)",
    sign: ". For Fortran's sign(a, b) write abs(a)*sign(b)",
    atan: ". For the angle of a point write atan2(y, x)",
  }),
);

/** The name that a function would have here. Mixed case is only Mathematica's and SymPy's: Acos may be A*cos. */
function usualName(written: string): string {
  if (FUNCTIONS.has(written)) return written;
  const name = written === written.toUpperCase() ? written.toLowerCase() : written;
  const isCapitalized = /^(?:Arc[A-Z]|Abs$|[B-CE-Z])[a-z\d]*$/.test(name);
  return (
    SYNONYMS.get(name) ??
    (isCapitalized ? name.toLowerCase() : name)
      .replace(/^d.*/, (whole) => whole.replace(DOUBLE_PRECISION, ""))
      .replace(/^arc?(?=sin|cos|tan|sec|csc|cot)/, "a")
  );
}

function formOf(written: string, count: number): ((a: Tree, b: Tree) => Tree) | undefined {
  return FORMS.get(`${written} ${count}`) ?? FORMS.get(`${usualName(written)} ${count}`);
}

export function isFunction(written: string): boolean {
  if (AMBIGUOUS.has(written)) return false;
  return FUNCTIONS.has(usualName(written)) || [1, 2].some((count) => formOf(written, count));
}

/** The same for two names that differ only in case, in a doubled letter or in the order after the first. */
function lettersOf(name: string): string {
  const [first, ...rest] = name.toLowerCase().replace(/([a-z])\1/g, "$1");
  return first + rest.sort().join("");
}

/** A name that is merely near a function's is not matched with it: erfi, sind and log3 are functions of their own. */
export function unknownFunction(written: string): string {
  const problem = `unknown function "${written}"`;
  if (written.length === 1)
    return `${problem}; for a product write ${written}*(…), or give ${written} in tables or define`;
  const known = [...FUNCTIONS.keys()].sort();
  const meant = known.find((name) => lettersOf(name) === lettersOf(written));
  return (
    AMBIGUOUS.get(written) ??
    AMBIGUOUS.get(usualName(written)) ??
    `${problem}. A product needs its *. ${meant ? `Did you mean "${meant}"?` : `The functions are ${known.join(" ")}`}`
  );
}

/** The tree of a call to a name that `isFunction`, or what is wrong with its arguments. */
export function callOf(written: string, bracket: string, args: Tree[]): Tree | string {
  const count = args.length;
  const form = formOf(written + bracket, count) ?? formOf(written, count);
  if (form) return form(args[0], args[1]);
  const name = usualName(written);
  const arity = FUNCTIONS.get(name)?.arity ?? (formOf(written, 1) ? [1, 1] : [2, 2]);
  const [least, most] = arity;
  if (count >= least && count <= most) return call(name, ...args);
  const wanted =
    least === 1 ? `one argument${most > 1 ? " or two" : ""}` : `two${most > 2 ? " or more" : ""} arguments`;
  return `${written} takes ${wanted}; got ${count}${(count === 2 && FOR_TWO_ARGUMENTS.get(name)) || ""}`;
}
