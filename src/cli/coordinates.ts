// The coordinates that flags name, and the flags that take NAME=… for each of them.
import { suggestion } from "../options/check.js";
import { INPUTS } from "../options/fields.js";
import { checkCoordinateNames } from "../options/variables.js";
import { CommandError } from "./errors.js";
import { splitName, UNNAMED } from "./flag-values.js";
import type { JobFlags } from "./flags.js";
import type { Axis } from "./input/grid.js";
import { POSITIONS } from "./quantities.js";
import { kebabCase } from "./wording.js";

/** What the flag of a per-member option gives, by coordinate. */
export function axesOf(flags: JobFlags, option: string): ReadonlyMap<string, Axis> {
  return (flags[option as keyof JobFlags] as ReadonlyMap<string, Axis> | undefined) ?? new Map();
}

function checkNamed(flag: string, name: string, coordinates: readonly string[] | undefined): void {
  if (name === UNNAMED || coordinates?.includes(name)) return;
  throw new CommandError(
    coordinates
      ? `${flag} names "${name}", which is not among the coordinates ${coordinates.join(", ")}${suggestion(name, coordinates) || ". Name them all with --x0 NAME=VALUES, or with --coordinates"}`
      : `${flag} names "${name}", but the coordinates have no names. Give --x0 ${name}=VALUES, or --coordinates`,
  );
}

/** Undefined for the one coordinate x. */
export function coordinatesOf(flags: JobFlags): readonly string[] | undefined {
  const positions = axesOf(flags, POSITIONS);
  const named = [...positions.keys()].filter((name) => name !== UNNAMED);
  const coordinates = flags.coordinates ?? (named.length > 0 ? named : undefined);
  if (coordinates) {
    checkCoordinateNames(coordinates, flags.coordinates ? "--coordinates" : "--x0");
    const twice = coordinates.find((name, k) => coordinates.indexOf(name) < k);
    if (twice) throw new CommandError(`--coordinates names "${twice}" twice`);
    if (positions.has(UNNAMED))
      throw new CommandError(`--x0 must name its coordinate, as in --x0 ${coordinates[0]}=VALUES`);
  }
  for (const { name: option } of INPUTS) {
    for (const name of axesOf(flags, option).keys()) checkNamed(`--${kebabCase(option)}`, name, coordinates);
  }
  return coordinates;
}

/** The library's option. With one coordinate, a formula needs no name, and may begin with "F =". */
export function forceOf(
  { force: texts }: JobFlags,
  coordinates: readonly string[] | undefined,
): string | Record<string, string> | undefined {
  if (!texts) return undefined;
  if (
    texts.length === 1 &&
    (coordinates?.length ?? 1) === 1 &&
    !coordinates?.includes(splitName(texts[0])[0])
  )
    return texts[0];
  if (!coordinates) throw new CommandError("--force is given twice. Write the sum as one formula");
  const forces = new Map<string, string>();
  for (const [name, formula] of texts.map(splitName)) {
    if (name === UNNAMED)
      throw new CommandError(`--force must name its coordinate, as in --force ${coordinates[0]}=FORMULA`);
    checkNamed("--force", name, coordinates);
    if (forces.has(name))
      throw new CommandError(`--force ${name}= is given twice. Write the sum as one formula`);
    forces.set(name, formula);
  }
  return Object.fromEntries(forces);
}
