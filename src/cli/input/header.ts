// Finds the header and the delimiter among the first lines of a file.
import { lineError } from "../errors.js";
import { warn } from "../messages.js";
import { cellsOf, DELIMITERS, type Delimiter, isBlank, isComment, mayBeComment, SPLITTERS } from "./cells.js";
import { looksNumeric } from "./numbers.js";
import { areUnits } from "./units.js";

export interface Header {
  delimiter: Delimiter;
  /** Absent if the file begins with its numbers. */
  names?: string[];
  /** The header's line, or else that of the first row; counted from 1. */
  line: number;
  /** The lines before the first row. */
  linesAbove: number;
  /** Lines above that one which are neither empty nor comments. */
  titles: number;
  /** The title right above it, if that has as many cells and so may be the true header. */
  rivalLine?: number;
  /** There are numbers under its names. If not, it is only the likeliest line, for an error to point at. */
  hasRows: boolean;
}

export interface HeaderClues {
  delimiter?: Delimiter;
  skipLines: number;
  /** From --columns: the file has no header, and these are its names. */
  columns?: readonly string[];
  isKnown(name: string): boolean;
  /** Whether this word in a comment shows that the comment is about the columns. */
  isTelling(word: string): boolean;
  /** Any word may head a column, so a header shows only by having a name for each cell below it. */
  takesAnyNames?: boolean;
}

interface Line {
  number: number;
  /** Later than `number` if a quoted cell has line breaks. */
  lastNumber: number;
  text: string;
  isComment: boolean;
}

interface Reading {
  line: Line;
  delimiter: Delimiter;
  cells: string[];
}

/** Lines among which the header must be, not counting empty ones. */
export const SEARCHED_LINES = 1000;

const COMMENT_SIGN = /^\s*(?:#+|%+) */;

/** As in "x [kpc],y [kpc]", whose spaces are no delimiters. */
const UNIT_AND_DELIMITER = /\S [[(][^[\]()]*[\])] *[,;|\t]\s*\S/;

/** The index of the line that closes a quoted cell left open on line `first`; else `first`. */
function endOfQuote(head: readonly string[], first: number): number {
  const text = head[first];
  if (isComment(text) || text.split('"').length % 2 === 1) return first;
  const open = Object.values(SPLITTERS).filter((split) => split(text) === "open");
  const below = head.slice(first + 1, first + SEARCHED_LINES);
  const last = first + 1 + below.findIndex((later) => later.split('"').length % 2 === 0);
  const joined = head.slice(first, last + 1).join("\n");
  return open.some((split) => Array.isArray(split(joined))) ? last : first;
}

function linesOf(head: readonly string[], skipLines: number): Line[] {
  const lines: Line[] = [];
  for (let first = 0; first < head.length && lines.length < SEARCHED_LINES; first++) {
    const last = endOfQuote(head, first);
    const text = head.slice(first, last + 1).join("\n");
    if (!isBlank(text))
      lines.push({
        number: skipLines + first + 1,
        lastNumber: skipLines + last + 1,
        text,
        isComment: isComment(text),
      });
    first = last;
  }
  return lines;
}

function best<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  return items.reduce((leader, item) => (score(item) > score(leader) ? item : leader));
}

/** A line as cells, in each way that it can be read. */
function readingsOf(line: Line, stated: Delimiter | undefined): Reading[] {
  const text = line.isComment ? line.text.replace(COMMENT_SIGN, "") : line.text;
  const delimiters = stated
    ? [stated]
    : Object.values(DELIMITERS).filter((one) => one !== " " || !UNIT_AND_DELIMITER.test(text));
  const readings = delimiters.map((delimiter) => ({ line, delimiter, cells: cellsOf(text, delimiter) }));
  const divided = readings.filter(({ cells }) => cells.length > 1);
  // A single column is split at semicolons, which leaves its decimal commas and spaces alone.
  return [...divided, { line, delimiter: stated ?? ";", cells: cellsOf(text, stated ?? ";") }];
}

const countNumbers = ({ cells }: Reading): number => cells.filter(looksNumeric).length;
const isAllNumbers = (reading: Reading): boolean =>
  reading.cells.length > 0 && countNumbers(reading) === reading.cells.length;

/** Whether a line that begins with % would do as a header or a row, sign and all, judging by the `row` below it. */
function fitsAbove(line: Line, row: Line, { delimiter: stated, columns, isKnown }: HeaderClues): boolean {
  return readingsOf(line, stated).some(({ cells, delimiter }) => {
    if (cells.length !== cellsOf(row.text, delimiter).length || cells.length === 0) return false;
    const behindSign = cells[0].replace(COMMENT_SIGN, "");
    if (isKnown(behindSign) && !isKnown(cells[0])) return false;
    // Without --columns, "% 1,2" is a row that was commented out.
    return cells.some(isKnown) || (cells.some(looksNumeric) && (columns || !looksNumeric(behindSign)));
  });
}

function markPercentComments(lines: readonly Line[], clues: HeaderClues): void {
  let below: Line | undefined;
  for (const line of lines.toReversed()) {
    // The last line has only itself to be compared with.
    if (mayBeComment(line.text)) line.isComment = !fitsAbove(line, below ?? line, clues);
    if (!line.isComment) below = line;
  }
}

/** The delimiter with which `row` has numbers under the names that `header` shares with the job. */
function delimiterUnder(header: Reading, row: Line, clues: HeaderClues): Delimiter | undefined {
  // R leaves out the name of its first column.
  const isAsWide = ({ length }: string[]): boolean =>
    header.cells.length > 1 && [0, 1].includes(length - header.cells.length);
  const fits = (cells: string[]): boolean =>
    (!clues.takesAnyNames || isAsWide(cells)) &&
    header.cells.some((name, i) => clues.isKnown(name) && looksNumeric(cells[i] ?? ""));
  if (!header.line.isComment) return fits(cellsOf(row.text, header.delimiter)) ? header.delimiter : undefined;
  // NumPy's savetxt writes its header as a comment, and as it was typed, whatever the delimiter.
  return readingsOf(row, clues.delimiter).find(
    ({ cells }) => cells.length === header.cells.length && fits(cells),
  )?.delimiter;
}

function areUnitsOf({ cells, delimiter }: Reading, { text }: Line): boolean {
  const units = cellsOf(text, delimiter);
  return units.length === cells.length && areUnits(units);
}

/** Unnamed columns are taken in a fixed order, which a comment above them may contradict. */
function checkComments(above: readonly Line[], row: Reading, clues: HeaderClues): void {
  const wordsOf = ({ text }: Line): string[] => text.split(/[^\p{L}\p{N}_]+/u);
  const mayName = (line: Line): boolean =>
    wordsOf(line).some(clues.isTelling) ||
    (line === above.at(-1) &&
      readingsOf(line, undefined).some(({ cells }) => cells.length === row.cells.length));
  const comment = above.findLast(mayName);
  if (comment)
    throw lineError(
      comment.number,
      "the comment may describe the columns, but is no header for them. Name them in order, such as --columns x0,p0",
    );
  const velocity = above.flatMap(wordsOf).find(clues.isKnown);
  if (velocity && row.cells.length === 2)
    warn(
      `a comment has the word ${velocity}, but the columns are read as x0, p0. Say which is meant, with --columns x0,p0 or --columns x0,v0`,
    );
}

/** `head` begins after the skipped lines. Undefined if it has nothing but empty lines and comments. */
export function findHeader(head: readonly string[], clues: HeaderClues): Header | undefined {
  const lines = linesOf(head, clues.skipLines);
  markPercentComments(lines, clues);
  const plain = lines.filter((line) => !line.isComment);
  const countKnown = ({ cells }: Reading): number => cells.filter(clues.isKnown).length;
  const found = ({ line, delimiter }: Reading, hasRows: boolean, names?: string[]): Header => ({
    delimiter,
    names,
    hasRows,
    line: line.number,
    linesAbove: names ? line.lastNumber : line.number - 1,
    titles: plain.filter(({ number }) => number < line.number).length,
  });

  if (clues.columns && plain.length > 0) {
    const { length } = clues.columns;
    const readings = readingsOf(plain[0], clues.delimiter);
    const row = best(
      readings,
      (reading) => countNumbers(reading) + (reading.cells.length === length ? length : 0),
    );
    return found(row, row.cells.length === length && countNumbers(row) > 0);
  }

  const candidates: Reading[] = [];
  const fitting: Reading[] = [];
  for (const [i, line] of lines.entries()) {
    const readings = readingsOf(line, clues.delimiter);
    if (fitting.length > 0 && !line.isComment) break;
    const row = line.isComment ? undefined : readings.find(isAllNumbers);
    if (row && row.cells.length > 1) {
      if (candidates.some((reading) => !reading.line.isComment)) break;
      if (!clues.takesAnyNames) checkComments(lines.slice(0, i), row, clues);
      return found(row, true);
    }
    const below = plain.findIndex(({ number }) => number > line.number);
    for (const reading of readings) {
      const hasUnits = below >= 0 && !line.isComment && areUnitsOf(reading, plain[below]);
      const next: Line | undefined = plain[below + Number(hasUnits)];
      if (!line.isComment || (plain.length === 0 && countKnown(reading) > 1)) candidates.push(reading);
      // A line with numbers of its own, such as "mass, 2", is a note or a row.
      const isNames =
        countKnown(reading) > countNumbers(reading) &&
        (!line.isComment || reading.cells.some(clues.isTelling));
      const delimiter = next && isNames && delimiterUnder(reading, next, clues);
      if (delimiter) fitting.push({ ...reading, delimiter });
    }
  }
  // With no line that fits, the likeliest one gives the error its place.
  const choices = fitting.length > 0 ? fitting : candidates.filter((reading) => !isAllNumbers(reading));
  if (choices.length === 0) return candidates.length > 0 ? found(candidates[0], true) : undefined;
  const header = best(choices, countKnown);
  // Where a header is repeated, the rows below its first copy are data, however bad.
  const line = plain.find(({ text }) => text === header.line.text) ?? header.line;
  const above = plain.findLast(({ number }) => number < line.number);
  const isRival = above && cellsOf(above.text, header.delimiter).length === header.cells.length;
  return {
    ...found({ ...header, line }, fitting.length > 0, header.cells),
    rivalLine: isRival ? above.number : undefined,
  };
}
