// Decides what each column of the input is: a quantity, or text that passes through.

import { show, suggestion } from "../../options/check.js";
import { INPUTS } from "../../options/fields.js";
import { BATCH_KEYS } from "../../options/job.js";
import { CommandError, lineError } from "../errors.js";
import { warn } from "../messages.js";
import { areRivals, flagFor, isStandIn, type Quantity, standInFor, unsetAmong } from "../quantities.js";
import { kebabCase, shellWord } from "../wording.js";

export interface ColumnRules {
  quantities: readonly Quantity[];
  /** The names of the quantities that flags give. */
  fromFlags: ReadonlySet<string>;
  /** From --column: a quantity's name, and its header. */
  renamed: ReadonlyMap<string, string>;
  /** From --keep: headers that pass through whatever they look like. */
  kept: readonly string[];
}

export interface InputColumn {
  header: string;
  /** Absent if the column passes through. */
  quantity?: Quantity;
}

/** Options whose names a file may well use for its own data. */
const HARMLESS = ["params", "force", "hamiltonian", "rates", "estimateError"];

/** Options that are the same for all members. A column of one would have no effect. */
const SHARED_OPTIONS = [...BATCH_KEYS, "periods"].filter(
  (name) => !HARMLESS.includes(name) && !INPUTS.some((input) => input.name === name),
);

/** Case, subscript digits and the signs between words do not count: x₀, X_0 and "x 0" are x0. */
function folded(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\p{Cf}]|(?<=\p{L})-(?=\p{L})/gu, "");
}

const isSame = (a: string, b: string): boolean => folded(a) === folded(b);

/** More than one if, say, the header is "Ab" and the parameters are "ab" and "AB". */
function quantitiesNamed(header: string, { quantities, renamed, kept }: ColumnRules): Quantity[] {
  const matching = (equals: typeof isSame): Quantity[] =>
    quantities.filter(({ name, alias }) =>
      (renamed.has(name) ? [renamed.get(name)] : [name, alias]).some(
        (known) => known && equals(known, header),
      ),
    );
  if (kept.includes(header)) return [];
  const exact = matching((a, b) => a === b);
  return exact.length > 0 || kept.some((name) => isSame(name, header)) ? exact : matching(isSame);
}

/** Whether a header names a quantity. It is asked of every cell that may be one, so most are ruled out in one look-up. */
export function nameTest(rules: ColumnRules): (header: string) => boolean {
  const names = rules.quantities.flatMap(({ name, alias }) => [name, alias ?? name]);
  const known = new Set([...names, ...rules.renamed.values()].map(folded));
  return (header) => known.has(folded(header)) && quantitiesNamed(header, rules).length > 0;
}

const wordsOf = (header: string): string[] => header.toLowerCase().split(/[^\p{L}\p{N}]+/u);

/** A slip of the finger, or the name with a unit or another word. */
function resembles(header: string, { name, alias }: Quantity): boolean {
  const words = `_${wordsOf(header).join("_")}_`;
  if ([name, alias].some((known) => known && words.includes(`_${known.toLowerCase()}_`))) return true;
  const [bare, wanted] = [folded(header.replace(/[([].*/, "")), folded(name)];
  if (name === "mass" && bare === "m") return true;
  return bare[0] === wanted[0] && suggestion(bare, [wanted]) !== "";
}

function checkUsed(columns: readonly InputColumn[], rules: ColumnRules, line: number): void {
  for (const column of columns) {
    const { header, quantity } = column;
    if (!quantity) continue;
    const twin = columns.find((other) => other !== column && other.quantity === quantity);
    if (twin) {
      const remedy = isSame(header, twin.header)
        ? "Rename or remove one"
        : `Choose one, such as --column ${shellWord(`${quantity.name}=${twin.header}`)}`;
      throw lineError(
        line,
        `the columns ${show(header)} and ${show(twin.header)} both give ${quantity.name}. ${remedy}`,
      );
    }
    const keep = `--keep ${shellWord(header)}`;
    const flagged = rules.quantities.find(
      (one) => rules.fromFlags.has(one.name) && (one === quantity || areRivals(one, quantity)),
    );
    if (flagged) {
      throw lineError(
        line,
        `both ${flagFor(flagged)} and the column ${show(header)} give ${quantity.name}. Drop the flag, or pass the column through with ${keep}`,
      );
    }
    const rival = columns.find((other) => other.quantity && areRivals(other.quantity, quantity));
    if (rival && !rules.renamed.has(quantity.name)) {
      throw lineError(
        line,
        `the columns ${show(header)} and ${show(rival.header)} are in place of each other. Pass one through, such as ${keep}`,
      );
    }
    if (quantity.otherwise === "time" && !rules.renamed.has(quantity.name))
      warn(`the column ${show(header)} makes t a parameter. If t is the time, give ${keep}`);
  }
}

/** A column that passes through, though its name suggests that it was meant to count. */
function warnOfIdle(header: string, unset: readonly Quantity[], rules: ColumnRules): void {
  const keep = `--keep ${shellWord(header)}`;
  const [first, ...others] = wordsOf(header);
  const masses = first === "m" ? unset.filter(({ field }) => field?.name === "mass") : [];
  const mass =
    masses.find(({ coordinate }) => coordinate && others.includes(coordinate.toLowerCase())) ?? masses[0];
  if (mass)
    warn(
      `the column ${show(header)} only passes through, and the mass is 1. To read it, give --column ${shellWord(`${mass.name}=${header}`)}; if it is no mass, ${keep}`,
    );
  const standIn = rules.quantities.find((one) => isStandIn(one) && isSame(one.name, header));
  const rival =
    standIn &&
    rules.quantities.find((one) => areRivals(one, standIn) && one.coordinate === standIn.coordinate);
  if (rival && !unset.includes(rival) && !rules.renamed.has(rival.name))
    warn(
      `the column ${show(header)} only passes through, since ${rival.name} is given. If that is right, give ${keep}`,
    );
}

function checkUnused(columns: readonly InputColumn[], rules: ColumnRules, line: number): void {
  const read = new Set(columns.map(({ quantity }) => quantity));
  const unset = unsetAmong(rules.quantities, (one) => rules.fromFlags.has(one.name) || read.has(one));
  // Names with a coordinate come first: the header "p0_y (kg m/s)" resembles p0 too, but is likelier p0_y.
  const likeliestFirst = unset
    .filter(({ otherwise }) => !otherwise)
    .sort((a, b) => Number(b.name.includes("_")) - Number(a.name.includes("_")));
  for (const { header, quantity } of columns) {
    if (quantity || rules.kept.some((name) => isSame(name, header))) continue;
    const keep = `--keep ${shellWord(header)}`;
    const option = SHARED_OPTIONS.find((name) => isSame(name, header));
    if (option) {
      throw lineError(
        line,
        `the column ${show(header)} would have no effect: --${kebabCase(option)} is the same for all members. Pass it through with ${keep}`,
      );
    }
    const meant = likeliestFirst.find((candidate) => resembles(header, candidate));
    if (meant) {
      throw lineError(
        line,
        `is the column ${show(header)} meant as ${meant.name}? If so, give --column ${shellWord(`${meant.name}=${header}`)}; if not, ${keep}`,
      );
    }
    warnOfIdle(header, unset, rules);
  }
  const missing = unset.find(({ required }) => required);
  if (!missing && columns.some(({ quantity }) => quantity)) return;
  const headers = columns
    .slice(0, 12)
    .map(({ header }) => show(header))
    .join(", ");
  const standIn = missing && standInFor(missing, unset);
  const other = standIn ? `; for a velocity, --column ${standIn.name}=HEADER` : "";
  throw lineError(
    line,
    missing
      ? `no column gives ${missing.name}; the header has ${headers}. Give --column ${missing.name}=HEADER or ${flagFor(missing)}${other}; for a file with no header, --columns`
      : `no column gives a value of this job; the header has ${headers}. Name one with --column NAME=HEADER`,
  );
}

function matchColumns(headers: readonly string[], rules: ColumnRules, line: number): InputColumn[] {
  const isKnown = nameTest(rules);
  return headers.map((header): InputColumn => {
    if (!isKnown(header)) return { header };
    // With a parameter "D" and a column "D", a column "d" is something else.
    const named = quantitiesNamed(header, rules).filter(
      ({ name }) => name === header || name.length > 1 || rules.renamed.has(name) || !headers.includes(name),
    );
    // With --column mass=m, a formula's m is that mass.
    const matches = named.some(({ name }) => rules.renamed.has(name))
      ? named.filter(({ name, otherwise }) => !otherwise || rules.renamed.has(name))
      : named;
    if (matches.length <= 1) return { header, quantity: matches[0] };
    const names = matches.map(({ name }) => name);
    throw lineError(line, `the column ${show(header)} may be ${names.join(" or ")}. Give it the exact name`);
  });
}

export function assignColumns(headers: readonly string[], rules: ColumnRules, line: number): InputColumn[] {
  for (const wanted of [...rules.renamed.values(), ...rules.kept]) {
    if (!headers.some((header) => isSame(header, wanted)))
      throw new CommandError(
        `the input has no column ${show(wanted)}, which --column or --keep names${suggestion(wanted, headers)}`,
      );
  }
  // Unless a flag asks for it, v0 is read only where nothing gives p0.
  const standIns = rules.quantities.filter(
    (one) => isStandIn(one) && !rules.renamed.has(one.name) && !rules.fromFlags.has(one.name),
  );
  const others = rules.quantities.filter((one) => !standIns.includes(one));
  const usual = matchColumns(headers, { ...rules, quantities: others }, line);
  const given = [
    ...others.filter(({ name }) => rules.fromFlags.has(name)),
    ...usual.flatMap(({ quantity }) => quantity ?? []),
  ];
  const columns = standIns.some((one) => given.some((other) => areRivals(one, other)))
    ? usual
    : matchColumns(headers, rules, line);
  checkUsed(columns, rules, line);
  checkUnused(columns, rules, line);
  return columns;
}
