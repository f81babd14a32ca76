// Decides what each column of the input is: a quantity, or text that passes through.

import { listUnder } from "../../lists-by-key.js";
import { show, suggestion } from "../../options/check.js";
import { CommandError, lineError } from "../errors.js";
import { warn } from "../messages.js";
import {
  areRivals,
  flagFor,
  isStandIn,
  oneOfEachField,
  type Quantity,
  replacementTest,
  standInFor,
  unsetAmong,
} from "../quantities.js";
import { kebabCase, shellWord } from "../wording.js";

export interface ColumnRules {
  quantities: readonly Quantity[];
  /** The names of the quantities that flags give. */
  fromFlags: ReadonlySet<string>;
  /** Those that a model file gives. A column takes their place. */
  fromModel: ReadonlySet<string>;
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

/**
 * Options that are the same for all members, so that a column of one would have no effect. A file may well use the
 * name of any other option for its own data.
 */
const SHARED_OPTIONS = [
  ...["potential", "spatialPeriod", "method", "dt", "t0", "steps", "tEnd", "saveEvery", "saveAt"],
  ...["tolerance", "maxSteps", "crossing", "skipPeriods", "periods"],
];

/** More would not fit into a message. */
const MAX_REMEDIES = 20;

/** Case, subscript digits and the signs between words do not count: x₀, X_0 and "x 0" are x0. */
function folded(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\p{Cf}]|(?<=\p{L})-(?=\p{L})/gu, "");
}

export const isSame = (a: string, b: string): boolean => folded(a) === folded(b);

/** Finds the quantities that a header names: more than one if, say, it is "Ab" and the parameters are "ab" and "AB". */
function quantityFinder({ quantities, renamed, kept }: ColumnRules): (header: string) => Quantity[] {
  const headersOf = ({ name, alias }: Quantity): string[] =>
    (renamed.has(name) ? [renamed.get(name)] : [name, alias]).flatMap((known) => known || []);
  const byHeader = new Map<string, Quantity[]>();
  for (const quantity of quantities)
    for (const key of new Set(headersOf(quantity).map(folded))) listUnder(byHeader, key, quantity);
  const [keptExactly, keptAlike] = [new Set(kept), new Set(kept.map(folded))];
  return (header) => {
    const key = folded(header);
    const alike = byHeader.get(key);
    if (!alike || keptExactly.has(header)) return [];
    const exact = alike.filter((quantity) => headersOf(quantity).includes(header));
    return exact.length > 0 || keptAlike.has(key) ? exact : alike;
  };
}

/** Whether a header names a quantity. */
export function nameTest(rules: ColumnRules): (header: string) => boolean {
  const quantitiesNamed = quantityFinder(rules);
  return (header) => quantitiesNamed(header).length > 0;
}

const wordsOf = (header: string): string[] => header.toLowerCase().split(/[^\p{L}\p{N}]+/u);

/** Finds the first that a header resembles: by a slip of the finger, or as the name with a unit or another word. */
function resemblanceFinder(candidates: readonly Quantity[]): (header: string) => Quantity | undefined {
  const forms = candidates.map((quantity) => ({
    quantity,
    asWords: [quantity.name, quantity.alias].flatMap((known) => (known ? `_${known.toLowerCase()}_` : [])),
    wanted: folded(quantity.name),
  }));
  return (header) => {
    const words = `_${wordsOf(header).join("_")}_`;
    const bare = folded(header.replace(/[([].*/, ""));
    return forms.find(
      ({ quantity, asWords, wanted }) =>
        asWords.some((known) => words.includes(known)) ||
        (quantity.name === "mass" && bare === "m") ||
        (bare[0] === wanted[0] && suggestion(bare, [wanted]) !== ""),
    )?.quantity;
  };
}

function checkUsed(columns: readonly InputColumn[], rules: ColumnRules, line: number): void {
  const lastColumns = new Map(columns.map((column) => [column.quantity, column]));
  const firstColumns = oneOfEachField(columns, ({ quantity }) => quantity);
  const firstFlagged = oneOfEachField(
    rules.quantities.filter(({ name }) => rules.fromFlags.has(name)),
    (one) => one,
  );
  for (const column of columns) {
    const { header, quantity } = column;
    if (!quantity) continue;
    const twin = lastColumns.get(quantity) as InputColumn;
    if (twin !== column) {
      const remedy = isSame(header, twin.header)
        ? "Rename or remove one"
        : `Choose one, such as --column ${shellWord(`${quantity.name}=${twin.header}`)}`;
      throw lineError(
        line,
        `the columns ${show(header)} and ${show(twin.header)} both give ${quantity.name}. ${remedy}`,
      );
    }
    const keep = `--keep ${shellWord(header)}`;
    const flagged = rules.fromFlags.has(quantity.name)
      ? quantity
      : firstFlagged.find((one) => areRivals(one, quantity));
    if (flagged) {
      throw lineError(
        line,
        `both ${flagFor(flagged)} and the column ${show(header)} give ${quantity.name}. Drop the flag, or pass the column through with ${keep}`,
      );
    }
    const rival = firstColumns.find((other) => other.quantity && areRivals(other.quantity, quantity));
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
function warnOfIdle(
  header: string,
  standIn: Quantity | undefined,
  unset: readonly Quantity[],
  rules: ColumnRules,
): void {
  const keep = `--keep ${shellWord(header)}`;
  const [first, ...others] = wordsOf(header);
  const masses = first === "m" ? unset.filter(({ field }) => field?.name === "mass") : [];
  const mass =
    masses.find(({ coordinate }) => coordinate && others.includes(coordinate.toLowerCase())) ?? masses[0];
  if (mass)
    warn(
      `the column ${show(header)} only passes through, and the mass is 1. To read it, give --column ${shellWord(`${mass.name}=${header}`)}; if it is no mass, ${keep}`,
    );
  const rival =
    standIn &&
    rules.quantities.find((one) => areRivals(one, standIn) && one.coordinate === standIn.coordinate);
  if (rival && !unset.includes(rival) && !rules.renamed.has(rival.name))
    warn(
      `the column ${show(header)} only passes through, since ${rival.name} is given. If that is right, give ${keep}`,
    );
}

/** A time beside nothing but parameters is likelier a measured signal than a list of members. */
function warnOfTimeSeries(columns: readonly InputColumn[], { kept }: ColumnRules): void {
  const read = columns.flatMap(({ quantity }) => quantity ?? []);
  const time = columns.find(
    ({ header, quantity }) => !quantity && ["t", "time"].includes(wordsOf(header)[0]),
  );
  const name = read[0]?.parameter;
  if (!time || !name || read.some(({ field }) => field) || kept.some((one) => isSame(one, time.header)))
    return;
  warn(
    `each row is a member with a constant ${name}, and the column ${show(time.header)} only passes through. For a function of time, give the file with --table ${name}=FILE in place of --input, and write ${name}(t); if the rows are members, give --keep ${shellWord(time.header)}`,
  );
}

function checkUnused(columns: readonly InputColumn[], rules: ColumnRules, line: number): void {
  const read = new Set(columns.map(({ quantity }) => quantity));
  const isGiven = (one: Quantity): boolean => rules.fromFlags.has(one.name) || read.has(one);
  const isReplaced = replacementTest(columns.flatMap(({ quantity }) => quantity ?? []));
  const unset = unsetAmong(
    rules.quantities,
    (one) => isGiven(one) || (rules.fromModel.has(one.name) && !isReplaced(one)),
  );
  // Names with a coordinate come first: the header "p0_y (kg m/s)" resembles p0 too, but is likelier p0_y.
  const likeliestFirst = unsetAmong(rules.quantities, isGiven)
    .filter(({ otherwise }) => !otherwise)
    .sort((a, b) => Number(b.name.includes("_")) - Number(a.name.includes("_")));
  const resembledBy = resemblanceFinder(likeliestFirst);
  const standIns = new Map(
    rules.quantities
      .filter(isStandIn)
      .reverse()
      .map((one) => [folded(one.name), one]),
  );
  const kept = new Set(rules.kept.map(folded));
  const unread = columns.flatMap(({ header, quantity }) =>
    quantity || kept.has(folded(header)) ? [] : header,
  );
  for (const header of unread) {
    const keep = `--keep ${shellWord(header)}`;
    const option = SHARED_OPTIONS.find((name) => isSame(name, header));
    if (option) {
      throw lineError(
        line,
        `the column ${show(header)} would have no effect: --${kebabCase(option)} is the same for all members. Pass it through with ${keep}`,
      );
    }
    const meant = resembledBy(header);
    if (meant) {
      // Where one header has a unit, all are likely to. One message then mends them all.
      const alike = new Map(unread.toReversed().map((other) => [resembledBy(other), other]));
      const remedies = [...alike]
        .reverse()
        .flatMap(([one, other]) => (one ? `--column ${shellWord(`${one.name}=${other}`)}` : []));
      throw lineError(
        line,
        `is the column ${show(header)} meant as ${meant.name}? If so, give ${remedies.slice(0, MAX_REMEDIES).join(" ")}; if not, ${keep}`,
      );
    }
    warnOfIdle(header, standIns.get(folded(header)), unset, rules);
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
  const quantitiesNamed = quantityFinder(rules);
  return headers.map((header): InputColumn => {
    // With a parameter "D" and a column "D", a column "d" is something else.
    const named = quantitiesNamed(header).filter(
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
  const present = new Set(headers.map(folded));
  for (const wanted of [...rules.renamed.values(), ...rules.kept]) {
    if (!present.has(folded(wanted)))
      throw new CommandError(
        `the input has no column ${show(wanted)}, which --column or --keep names${suggestion(wanted, headers)}`,
      );
  }
  // Unless a flag asks for it, v0 is read only where nothing gives p0.
  const isSpare = (one: Quantity): boolean =>
    isStandIn(one) && !rules.renamed.has(one.name) && !rules.fromFlags.has(one.name);
  const standIns = oneOfEachField(rules.quantities.filter(isSpare), (one) => one);
  const others = rules.quantities.filter((one) => !isSpare(one));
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
  warnOfTimeSeries(columns, rules);
  return columns;
}
