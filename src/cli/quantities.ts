// The values that can differ between members, and their names as columns.
import type { NameUse } from "../formula/text/expand.js";
import { isAmong } from "../name-lists.js";
import type { Input } from "../options/fields.js";
import type { PerMember } from "../options/per-member.js";
import type { Variables } from "../options/variables.js";
import { kebabCase } from "./wording.js";

export interface Quantity {
  /** Its column, in the input and the output. */
  name: string;
  /** Another name for its input column. */
  alias?: string;
  /** The option that it gives, unless it is a parameter. */
  field?: Input;
  /** Absent if it is for all coordinates. */
  coordinate?: string;
  /** Its name in the formulas or the built-in, if it is a parameter. */
  parameter?: string;
  /** What that name stands for if it is given no value: t is then the time. */
  otherwise?: string;
  /** Where a formula first reads it. */
  use?: NameUse;
  required: boolean;
}

/** By the names of the quantities. */
export type Values = Readonly<Record<string, PerMember>>;

/** The field whose keys name the coordinates. */
export const POSITIONS = "x0";

/** For the coordinate y, x is y and x0 is y0; any other column gets a suffix, as in p_y. */
export function columnFor(name: string, coordinate: string | undefined): string {
  if (coordinate === undefined) return name;
  return name === "x" || name === POSITIONS ? coordinate + name.slice(1) : `${name}_${coordinate}`;
}

/** A field's quantities: one for all coordinates, and one for each that is named. Only x0 has any for a first-order variable. */
export function quantitiesOf(field: Input, { names, coordinates }: Variables, required: boolean): Quantity[] {
  const { name, input } = field;
  const hasMomenta = coordinates.length > 0;
  if (field.shape === "p" && !hasMomenta) return [];
  if (!names || !field.shape) return [{ name, alias: input.alias, field, required }];
  const own = (name === POSITIONS ? names : coordinates).map((coordinate): Quantity => {
    const usual = columnFor(name, coordinate);
    // Among q1 … q10, the column q10 cannot also be the start of q1.
    const isTaken =
      isAmong(names, usual) || (name === POSITIONS && hasMomenta && ["p0", "v0"].includes(usual));
    const alias = input.alias && columnFor(input.alias, coordinate);
    return { name: isTaken ? `${name}_${coordinate}` : usual, alias, field, coordinate, required };
  });
  return name === POSITIONS ? own : [{ name, field, required: false }, ...own];
}

/** A position, momentum or velocity: the inputs that have no default. */
export function isInitialState({ field }: Quantity): boolean {
  return !!field && field.input.fallback === undefined;
}

/** One that may be given in place of another, as v0 may for p0. */
export function isStandIn({ field }: Quantity): boolean {
  return field?.input.insteadOf !== undefined;
}

/** Whether one is given in place of the other, as v0 is for p0. */
export function areRivals({ field: a }: Quantity, { field: b }: Quantity): boolean {
  return !!a && !!b && (a.input.insteadOf === b.name || b.input.insteadOf === a.name);
}

/** The first of each option. It has the same rivals as the others, of which there may be thousands. */
export function oneOfEachField<Item>(
  items: readonly Item[],
  quantityOf: (item: Item) => Quantity | undefined,
): Item[] {
  const firsts = new Map<Input, Item>();
  for (const item of items) {
    const field = quantityOf(item)?.field;
    if (field && !firsts.has(field)) firsts.set(field, item);
  }
  return [...firsts.values()];
}

/** Those that have no value, and that nothing stands in for. */
export function unsetAmong(quantities: readonly Quantity[], isGiven: (one: Quantity) => boolean): Quantity[] {
  // A value for all coordinates comes before their own.
  const inputs = oneOfEachField(quantities.filter(isGiven), (one) => one);
  const covers = (given: Quantity, one: Quantity): boolean =>
    areRivals(given, one) || (given.field === one.field && !(given.coordinate && one.coordinate));
  return quantities.filter((one) => !isGiven(one) && !inputs.some((given) => covers(given, one)));
}

/** Whether these columns of the input take the place of a value that a model file gives. */
export function replacementTest(columns: readonly Quantity[]): (one: Quantity) => boolean {
  const read = new Set(columns);
  const fields = oneOfEachField(columns, (one) => one);
  const forAll = columns.filter(({ field, coordinate }) => field && !coordinate);
  return (one) =>
    read.has(one) ||
    fields.some((column) => areRivals(column, one)) ||
    forAll.some(({ field }) => field === one.field);
}

export function flagFor({ field, coordinate, parameter }: Quantity): string {
  if (!field) return `--param ${parameter}=VALUE`;
  return `--${kebabCase(field.name)}${coordinate ? ` ${coordinate}=VALUE` : ""}`;
}

/** What may be given in place of a quantity that is missing. */
export function standInFor(missing: Quantity, unset: readonly Quantity[]): Quantity | undefined {
  return unset.find((one) => areRivals(one, missing) && one.coordinate === missing.coordinate);
}
