// The variables that flags name, and the flags that take NAME=… for each of them.
import type { Definitions } from "../formula/text/names.js";
import { firstRepeated, isAmong, listed } from "../name-lists.js";
import { suggestion } from "../options/check.js";
import { INPUTS } from "../options/fields.js";
import { isRangeKey, namesOfKey } from "../options/ranges.js";
import { checkCoordinateNames, type Variables } from "../options/variables.js";
import { type Entries, type Entry, UNNAMED, writeOut } from "./entries.js";
import { CommandError } from "./errors.js";
import { isSingle } from "./flag-values.js";
import type { JobFlags } from "./flags.js";
import type { GivenValues } from "./given-values.js";
import { POSITIONS } from "./quantities.js";
import { kebabCase } from "./wording.js";

function checkNamed(flag: string, name: string, coordinates: readonly string[] | undefined): void {
  if (name === UNNAMED || (coordinates && isAmong(coordinates, name))) return;
  throw new CommandError(
    coordinates
      ? `${flag} names "${name}", which is not among the coordinates ${listed(coordinates)}${suggestion(name, coordinates) || ". Name them all with --x0 NAME=VALUES, or with --coordinates"}`
      : `${flag} names "${name}", but the coordinates have no names. Give --x0 ${name}=VALUES, or --coordinates`,
  );
}

function repeatedFlag(entries: readonly Entry<string>[]): string | undefined {
  return firstRepeated(entries.flatMap(({ key, isFromModel }) => (isFromModel ? [] : key)));
}

/** The formulas of --rates, by the names that they are given with. */
function ratesIn({ rates = [] }: JobFlags, definitions: Definitions | undefined): Entries<string> {
  const twice = repeatedFlag(rates);
  if (twice === undefined) return writeOut("rates", rates, definitions);
  throw new CommandError(
    twice === UNNAMED
      ? "--rates must name its variable when there are several, as in --rates x=FORMULA"
      : `--rates ${twice}= is given twice. Write the sum as one formula`,
  );
}

/** The first option given that needs a coordinate. */
function mechanicsIn(flags: JobFlags): string | undefined {
  return (["potential", "hamiltonian", "lagrangian", "force"] as const).find(
    (option) => flags[option] !== undefined,
  );
}

/** The flag that names the variables, and their names: none for the one variable x. */
function namingOf(
  flags: JobFlags,
  values: GivenValues,
  rated: readonly string[],
  definitions: Definitions | undefined,
): [flag: string, names?: readonly string[]] {
  const namesOf = (key: string): string[] =>
    isRangeKey(key) ? namesOfKey("coordinates", key, definitions).map(([name]) => name) : [key];
  if (flags.coordinates) return ["--coordinates", flags.coordinates.flatMap(namesOf)];
  const started = [...values[POSITIONS].keys()].filter((name) => name !== UNNAMED);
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

function checkInputFlags(values: GivenValues, variables: Variables): void {
  for (const { name: option, shape, input } of INPUTS) {
    const flag = `--${kebabCase(option)}`;
    for (const [name, { value }] of values[option]) {
      // As in the library, "all at rest" may be said even where nothing has a momentum.
      const isZero = typeof value !== "string" && isSingle(value) && value[0] === 0;
      const saysAtRest = name === UNNAMED && !input.isPositive && isZero;
      if (shape === "p" && !saysAtRest) checkHasMomentum(flag, name, variables);
      checkNamed(flag, name, variables.names);
    }
  }
}

/** The variables, and the formula of each that is of first order. */
export function variablesOf(
  flags: JobFlags,
  values: GivenValues,
  definitions: Definitions | undefined,
): { variables: Variables; rates?: Entries<string> } {
  const given = ratesIn(flags, definitions);
  const rated = [...given.keys()].filter((name) => name !== UNNAMED);
  const [flag, names] = namingOf(flags, values, rated, definitions);
  const all = names ?? ["x"];
  if (given.has(UNNAMED) && (all.length > 1 || given.size > 1))
    throw new CommandError(`--rates must name its variable, as in --rates ${all.at(-1)}=FORMULA`);
  const rates = new Map(
    [...given].map(([name, entry]) => [name || all[0], { ...entry, key: entry.key || all[0] }]),
  );
  const firstOrder = all.filter((name) => rates.has(name));
  const coordinates = all.filter((name) => !isAmong(firstOrder, name));
  const mechanics = mechanicsIn(flags);
  const lacksCoordinate = mechanics && coordinates.length === 0;
  if (names) {
    checkCoordinateNames(names, flag, firstOrder);
    const twice = firstRepeated(names);
    if (twice) throw new CommandError(`--coordinates names "${twice}" twice`);
    if (values[POSITIONS].has(UNNAMED))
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
  checkInputFlags(values, variables);
  return { variables, rates: given.size > 0 ? rates : undefined };
}

/** With one coordinate, a formula needs no name, and may begin with "F =". */
export function forceOf(
  { force: entries }: JobFlags,
  variables: Variables,
  definitions: Definitions | undefined,
): string | Entries<string> | undefined {
  if (!entries) return undefined;
  const { names, coordinates } = variables;
  const [{ key, value, text }] = entries;
  const isLone = entries.length === 1 && coordinates.length === 1;
  if (isLone && key === UNNAMED) return value;
  // q[1] may name the coordinate q1, but Mathematica's F[x_] names none.
  const mayName = (name: string): boolean =>
    isRangeKey(key) ? name.replace(/\d[\d_]*$/, "[") === key.replace(/\s*\[.*/s, "[") : name === key;
  if (isLone && text !== undefined && !names?.some(mayName)) return text;
  if (!names && entries.length > 1 && !entries[0].isFromModel)
    throw new CommandError("--force is given twice. Write the sum as one formula");
  const forces = writeOut("force", entries, definitions);
  for (const name of forces.keys()) {
    if (name === UNNAMED)
      throw new CommandError(`--force must name its coordinate, as in --force ${coordinates[0]}=FORMULA`);
    checkNamed("--force", name, names);
    checkHasMomentum("--force", name, variables);
  }
  const twice = repeatedFlag(entries);
  if (twice) throw new CommandError(`--force ${twice}= is given twice. Write the sum as one formula`);
  return forces;
}
