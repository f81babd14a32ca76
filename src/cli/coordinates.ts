// The variables that flags name, and the flags that take NAME=… for each of them.
import { firstRepeated, isAmong, listed } from "../name-lists.js";
import { suggestion } from "../options/check.js";
import { INPUTS } from "../options/fields.js";
import { checkCoordinateNames, type Variables } from "../options/variables.js";
import { CommandError } from "./errors.js";
import { isSingle, splitName, UNNAMED } from "./flag-values.js";
import type { JobFlags } from "./flags.js";
import type { Axis } from "./input/grid.js";
import { POSITIONS } from "./quantities.js";
import { kebabCase } from "./wording.js";

/** What the flag of a per-member option gives, by coordinate. */
export function axesOf(flags: JobFlags, option: string): ReadonlyMap<string, Axis> {
  return (flags[option as keyof JobFlags] as ReadonlyMap<string, Axis> | undefined) ?? new Map();
}

function checkNamed(flag: string, name: string, coordinates: readonly string[] | undefined): void {
  if (name === UNNAMED || (coordinates && isAmong(coordinates, name))) return;
  throw new CommandError(
    coordinates
      ? `${flag} names "${name}", which is not among the coordinates ${listed(coordinates)}${suggestion(name, coordinates) || ". Name them all with --x0 NAME=VALUES, or with --coordinates"}`
      : `${flag} names "${name}", but the coordinates have no names. Give --x0 ${name}=VALUES, or --coordinates`,
  );
}

/** The left side of a rate may also be written z' or dz/dt. */
const DERIVATIVE = /^(?:(.+?)\s*['′’]|d(.+?)\s*\/\s*dt)$/;

/** The formulas of --rates, by the names that they are given with. */
function ratesIn({ rates: texts = [] }: JobFlags): Map<string, string> {
  const rates = new Map<string, string>();
  for (const [left, formula] of texts.map(splitName)) {
    const [, primed, name = primed ?? left] = DERIVATIVE.exec(left) ?? [];
    if (rates.has(name))
      throw new CommandError(
        name === UNNAMED
          ? "--rates must name its variable when there are several, as in --rates x=FORMULA"
          : `--rates ${name}= is given twice. Write the sum as one formula`,
      );
    rates.set(name, formula.trim());
  }
  return rates;
}

/** The first option given that needs a coordinate. */
function mechanicsIn(flags: JobFlags): string | undefined {
  return (["potential", "hamiltonian", "force"] as const).find((option) => flags[option] !== undefined);
}

/** The flag that names the variables, and their names: none for the one variable x. */
function namingOf(flags: JobFlags, rated: readonly string[]): [flag: string, names?: readonly string[]] {
  if (flags.coordinates) return ["--coordinates", flags.coordinates];
  const started = [...axesOf(flags, POSITIONS).keys()].filter((name) => name !== UNNAMED);
  // With no other formula, the rates are the whole system, so a file may hold the starts with no --coordinates.
  const isOnlyX = started.length === 0 && rated.every((name) => name === "x");
  const isByRates = !mechanicsIn(flags) && !isOnlyX && rated.some((name) => !isAmong(started, name));
  if (isByRates && started.every((name) => isAmong(rated, name))) return ["--rates", rated];
  return ["--x0", started.length > 0 ? started : undefined];
}

function checkHasMomentum(flag: string, name: string, { coordinates, firstOrder }: Variables): void {
  if (name === UNNAMED ? coordinates.length > 0 : !isAmong(firstOrder, name)) return;
  const remedy = flag === "--mass" ? ", or give a parameter with --param" : "";
  throw new CommandError(
    `${flag} cannot apply to "${name || firstOrder[0]}", which has a rate and so no momentum. Leave it out${remedy}`,
  );
}

function checkInputFlags(flags: JobFlags, variables: Variables): void {
  for (const { name: option, shape, input } of INPUTS) {
    const flag = `--${kebabCase(option)}`;
    for (const [name, axis] of axesOf(flags, option)) {
      // As in the library, "all at rest" may be said even where nothing has a momentum.
      const saysAtRest = name === UNNAMED && !input.isPositive && isSingle(axis) && axis[0] === 0;
      if (shape === "p" && !saysAtRest) checkHasMomentum(flag, name, variables);
      checkNamed(flag, name, variables.names);
    }
  }
}

/** The variables, and the formula of each that is of first order. */
export function variablesOf(flags: JobFlags): { variables: Variables; rates?: Record<string, string> } {
  const given = ratesIn(flags);
  const rated = [...given.keys()].filter((name) => name !== UNNAMED);
  const [flag, names] = namingOf(flags, rated);
  const all = names ?? ["x"];
  if (given.has(UNNAMED) && (all.length > 1 || given.size > 1))
    throw new CommandError(`--rates must name its variable, as in --rates ${all.at(-1)}=FORMULA`);
  const rates = Object.fromEntries([...given].map(([name, formula]) => [name || all[0], formula]));
  const firstOrder = all.filter((name) => Object.hasOwn(rates, name));
  const coordinates = all.filter((name) => !isAmong(firstOrder, name));
  const mechanics = mechanicsIn(flags);
  const lacksCoordinate = mechanics && coordinates.length === 0;
  if (names) {
    checkCoordinateNames(names, flag, firstOrder);
    const twice = firstRepeated(names);
    if (twice) throw new CommandError(`--coordinates names "${twice}" twice`);
    if (axesOf(flags, POSITIONS).has(UNNAMED))
      throw new CommandError(
        `--x0 must name its coordinate, as in --x0 ${lacksCoordinate ? "x" : names[0]}=VALUES`,
      );
  }
  for (const name of rated) if (!isAmong(all, name)) checkNamed("--rates", name, names);
  if (lacksCoordinate)
    throw new CommandError(
      `--${mechanics} needs a coordinate, but every variable has a rate. Name one more with --x0 NAME=VALUES, or leave --${mechanics} out`,
    );
  const variables = { names, coordinates, firstOrder };
  checkInputFlags(flags, variables);
  return { variables, rates: given.size > 0 ? rates : undefined };
}

/** The library's option. With one coordinate, a formula needs no name, and may begin with "F =". */
export function forceOf(
  { force: texts }: JobFlags,
  variables: Variables,
): string | Record<string, string> | undefined {
  if (!texts) return undefined;
  const { names, coordinates } = variables;
  if (texts.length === 1 && coordinates.length === 1 && !names?.includes(splitName(texts[0])[0]))
    return texts[0];
  if (!names) throw new CommandError("--force is given twice. Write the sum as one formula");
  const forces = new Map<string, string>();
  for (const [name, formula] of texts.map(splitName)) {
    if (name === UNNAMED)
      throw new CommandError(`--force must name its coordinate, as in --force ${coordinates[0]}=FORMULA`);
    checkNamed("--force", name, names);
    checkHasMomentum("--force", name, variables);
    if (forces.has(name))
      throw new CommandError(`--force ${name}= is given twice. Write the sum as one formula`);
    forces.set(name, formula);
  }
  return Object.fromEntries(forces);
}
