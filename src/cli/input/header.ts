// Finds the header and the delimiter among the first lines of a file.
import { lineError } from "../errors.js";
import { DELIMITERS, type Delimiter, isBlank, isComment, splitter, withoutTrailingBlanks } from "./cells.js";
import { looksNumeric } from "./numbers.js";

export interface Header {
  delimiter: Delimiter;
  /** Absent if the file begins with its numbers. */
  names?: string[];
  /** The header's line, or else that of the first row; counted from 1. */
  line: number;
  /** Lines above that one which are neither empty nor comments. */
  titles: number;
}

export interface HeaderClues {
  delimiter?: Delimiter;
  skipLines: number;
  /** From --columns: the file has no header, and these are its names. */
  columns?: readonly string[];
  isKnown(name: string): boolean;
}

interface Line {
  number: number;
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

const SPLITTERS = new Map(Object.values(DELIMITERS).map((delimiter) => [delimiter, splitter(delimiter)]));

function cellsOf(text: string, delimiter: Delimiter): string[] {
  const split = SPLITTERS.get(delimiter);
  // A quoted cell may go on in the next line; the cells before it are enough here.
  const cells = [split?.(text), split?.(`${text}"`)].find(Array.isArray);
  return withoutTrailingBlanks(cells ?? []);
}

function best<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  return items.reduce((leader, item) => (score(item) > score(leader) ? item : leader));
}

/** A line as cells, in each way that it can be read. */
function readingsOf(line: Line, stated: Delimiter | undefined): Reading[] {
  const text = line.isComment ? line.text.replace(/^\s*#+ */, "") : line.text;
  const delimiters = stated ? [stated] : Object.values(DELIMITERS);
  const readings = delimiters.map((delimiter) => ({ line, delimiter, cells: cellsOf(text, delimiter) }));
  const divided = readings.filter(({ cells }) => cells.length > 1);
  // A single column is split at semicolons, which leaves its decimal commas and spaces alone.
  return [...divided, { line, delimiter: stated ?? ";", cells: cellsOf(text, stated ?? ";") }];
}

const countNumbers = ({ cells }: Reading): number => cells.filter(looksNumeric).length;
const isAllNumbers = (reading: Reading): boolean =>
  reading.cells.length > 0 && countNumbers(reading) === reading.cells.length;

/** The delimiter with which `row` has numbers under the names that `header` shares with the job. */
function delimiterUnder(header: Reading, row: Line, clues: HeaderClues): Delimiter | undefined {
  const fits = (cells: string[]): boolean =>
    header.cells.some((name, i) => clues.isKnown(name) && looksNumeric(cells[i] ?? ""));
  if (!header.line.isComment) return fits(cellsOf(row.text, header.delimiter)) ? header.delimiter : undefined;
  // NumPy's savetxt writes its header as a comment, and as it was typed, whatever the delimiter.
  return readingsOf(row, clues.delimiter).find(
    ({ cells }) => cells.length === header.cells.length && fits(cells),
  )?.delimiter;
}

function withoutHeader(row: Reading, above: Line | undefined, clues: HeaderClues): Reading {
  const names =
    above?.isComment && readingsOf(above, undefined).find(({ cells }) => cells.length === row.cells.length);
  if (!names || clues.columns) return row;
  throw lineError(
    above.number,
    "the comment may name the columns, but not as x0 and p0. Name them in order, such as --columns x0,p0",
  );
}

/** Undefined if there is nothing but empty lines and comments. */
export function findHeader(head: readonly string[], clues: HeaderClues): Header | undefined {
  const lines = head
    .map((text, i) => ({ number: i + 1, text, isComment: isComment(text) }))
    .filter(({ number, text }) => number > clues.skipLines && !isBlank(text))
    .slice(0, SEARCHED_LINES);
  const plain = lines.filter((line) => !line.isComment);
  const countKnown = ({ cells }: Reading): number => cells.filter(clues.isKnown).length;
  const found = ({ line, delimiter }: Reading, names?: string[]): Header => ({
    delimiter,
    names,
    line: line.number,
    titles: plain.filter(({ number }) => number < line.number).length,
  });

  if (clues.columns && plain.length > 0) {
    const { length } = clues.columns;
    const readings = readingsOf(plain[0], clues.delimiter);
    return found(
      best(readings, (reading) => countNumbers(reading) + (reading.cells.length === length ? length : 0)),
    );
  }

  const candidates: Reading[] = [];
  const fitting: Reading[] = [];
  for (const [i, line] of lines.entries()) {
    const readings = readingsOf(line, clues.delimiter);
    if (fitting.length > 0 && !line.isComment) break;
    const row = line.isComment ? undefined : readings.find(isAllNumbers);
    if (row && row.cells.length > 1) {
      if (candidates.some((reading) => !reading.line.isComment)) break;
      return found(withoutHeader(row, lines[i - 1], clues));
    }
    const next = plain.find(({ number }) => number > line.number);
    for (const reading of readings) {
      if (!line.isComment || (plain.length === 0 && countKnown(reading) > 1)) candidates.push(reading);
      // A line with numbers of its own, such as "mass, 2", is a note or a row.
      const isNames = countKnown(reading) > countNumbers(reading);
      const delimiter = next && isNames && delimiterUnder(reading, next, clues);
      if (delimiter) fitting.push({ ...reading, delimiter });
    }
  }
  // With no line that fits, the likeliest one gives the error its place.
  const choices = fitting.length > 0 ? fitting : candidates.filter((reading) => !isAllNumbers(reading));
  if (choices.length === 0) return candidates.length > 0 ? found(candidates[0]) : undefined;
  const header = best(choices, countKnown);
  // Where a header is repeated, the rows below its first copy are data, however bad.
  const line = plain.find(({ text }) => text === header.line.text) ?? header.line;
  return found({ ...header, line }, header.cells);
}
