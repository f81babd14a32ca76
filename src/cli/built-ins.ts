// The built-in potentials, by the names that the command gives them and their parameters.
import { type Given, suggestion } from "../options/check.js";
import { DEFAULTS, MAX_COEFFICIENTS, type NamedKind } from "../potentials/built-ins.js";
import { CommandError, OptionError } from "./errors.js";
import type { GivenValues } from "./given-values.js";
import { kebabCase } from "./wording.js";

type BuiltIn = "polynomial" | NamedKind;

const BUILT_INS = ["polynomial", ...Object.keys(DEFAULTS)] as BuiltIn[];

export function builtInNamed(potential: string): BuiltIn | undefined {
  const bareName = potential.replace(/[-_\s]|\(\)$/g, "").toLowerCase();
  return BUILT_INS.find((name) => name.toLowerCase() === bareName && /^[a-z]/i.test(potential));
}

export function parametersOfBuiltIn(kind: BuiltIn): string[] {
  if (kind !== "polynomial") return Object.keys(DEFAULTS[kind]);
  return Array.from({ length: MAX_COEFFICIENTS }, (_, power) => `c${power}`);
}

/** Coefficients below the highest one given are 0 unless given too. */
export function withoutGaps(coefficients: Given): Given {
  const powers = Object.keys(coefficients).map((name) => Number(name.slice(1)));
  if (powers.length === 0)
    throw new OptionError(
      "polynomial needs coefficients, such as --param c2=0.5 or a column c2",
      "potential",
    );
  const names = Array.from({ length: Math.max(...powers) + 1 }, (_, power) => `c${power}`);
  return Object.fromEntries(names.map((name) => [name, coefficients[name] ?? 0]));
}

export function checkNotMisspelt(potential: string | undefined, uses: ReadonlyMap<string, unknown>): void {
  if (potential === undefined || potential.length <= 3 || !uses.has(potential)) return;
  const names = BUILT_INS.map(kebabCase);
  throw new CommandError(
    `--potential must be a formula in x or one of ${names.join(", ")}; got "${potential}"${suggestion(potential, names)}`,
  );
}

/** The library takes only numbers for the parameters of a built-in. */
export function checkNoFormulas(kind: BuiltIn, { params }: GivenValues): void {
  const name = parametersOfBuiltIn(kind).find((one) => typeof params.get(one)?.value === "string");
  if (name)
    throw new CommandError(
      `--param ${name}= must be numbers, as it is a parameter of the built-in ${kebabCase(kind)}. For a formula, write the potential as one too`,
    );
}
