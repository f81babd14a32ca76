// A CSV file or stream as a source of rows, read a little at a time.
import { show } from "../../options/check.js";
import { CommandError } from "../errors.js";
import { warn } from "../messages.js";
import { cellsOf, DELIMITERS, type Delimiter, isBlank } from "./cells.js";
import type { InputColumn } from "./columns.js";
import { findHeader, type Header, type HeaderClues, SEARCHED_LINES } from "./header.js";
import { LineReader } from "./lines.js";
import type { InputBytes } from "./open.js";
import { findRowNames, ROW_NAMES } from "./row-names.js";
import { type Dialect, lineName, RowParser } from "./row-parser.js";
import type { RowSource, Rows } from "./rows.js";

/** What flags say about the file. All of it is optional. */
export interface TableFormat extends Omit<Dialect, "delimiter"> {
  delimiter?: Delimiter;
  encoding?: string;
  skipLines?: number;
  columns?: readonly string[];
}

/** What a table is read for, which decides how its columns are known. */
export interface Purpose {
  clues: Pick<HeaderClues, "isKnown" | "isTelling" | "takesAnyNames">;
  /** A header that would do. */
  example: string;
  /** For a file with no header. */
  impliedNames(firstRow: readonly string[], line: number): string[];
  assign(names: readonly string[], line: number): InputColumn[];
}

/** What is looked at before any row is read. The limits are fixed, so the size of a pipe's chunks changes nothing. */
const HEAD_LINES = 2000;
const HEAD_LENGTH = 2 ** 22;

const JSON_START = /^\s*(?:\[\s*(?:[[\]{"\d-]|$)|\{\s*(?:["}]|$))/;

/** The first lines after the skipped ones, and those that came in the same chunk as the last of them. */
async function readHead(
  chunks: AsyncIterator<string[]>,
  skipLines: number,
): Promise<{ head: string[]; rest: string[]; isWhole: boolean }> {
  const head: string[] = [];
  let [toSkip, length] = [skipLines, 0];
  for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
    const lines = next.value;
    for (let i = toSkip; i < lines.length; i++) {
      head.push(lines[i]);
      length += lines[i].length;
      if (head.length === HEAD_LINES || length >= HEAD_LENGTH)
        return { head, rest: lines.slice(i + 1), isWhole: false };
    }
    toSkip = Math.max(0, toSkip - lines.length);
  }
  return { head, rest: [], isWhole: true };
}

/** The names of the columns, for a file that begins with its numbers. */
function namesWithoutHeader(
  { delimiter, line }: Header,
  [first, second = ""]: readonly string[],
  { columns, skipLines, fileName }: TableFormat,
  purpose: Purpose,
): readonly string[] {
  const cells = cellsOf(first, delimiter);
  // pandas heads unnamed columns 0,1,… A single column's 0 is suspect only if the next row has a decimal point.
  if (!skipLines && cells.every((cell, k) => cell === `${k}`) && (cells.length > 1 || second.includes(".")))
    warn(
      `${lineName(line, { fileName })}, ${show(first)}, is read as a ${fileName ? "point" : "member"}, but may be the header that pandas writes. If so, ${fileName ? "remove it" : `give --skip-lines ${line}`}; if not, write its 0 as 0.0`,
    );
  return columns ?? purpose.impliedNames(cells, line);
}

/** The header with a name for the row names, if the rows have them. */
function withRowNames(header: Header, below: readonly string[], clues: HeaderClues): Header {
  const { names, line } = header;
  if (!names) return header;
  // A header of one name does not show the delimiter.
  const delimiters = names.length > 1 || clues.delimiter ? [header.delimiter] : Object.values(DELIMITERS);
  const found = findRowNames(names, delimiters, below, clues.isKnown);
  if (!found) return header;
  if (found.isDoubtful)
    warn(
      `the header on line ${line} is one name short, so the first column is read as R's row names. If it holds values, name all columns with --skip-lines ${header.linesAbove} --columns NAMES`,
    );
  return { ...header, delimiter: found.delimiter, names: [ROW_NAMES, ...names] };
}

export async function readTable(
  input: InputBytes,
  format: TableFormat,
  purpose: Purpose,
): Promise<RowSource> {
  const reader = new LineReader(format.encoding);
  const read = { bytes: 0, lines: 0 };
  async function* readLines(): AsyncGenerator<string[]> {
    for await (const chunk of input.chunks()) {
      const lines = reader.read(chunk);
      read.bytes += chunk.length;
      read.lines += lines.length;
      yield lines;
    }
    yield reader.read();
  }
  const later = readLines();

  const { skipLines = 0 } = format;
  const { head, rest, isWhole } = await readHead(later, skipLines);
  const clues = { ...format, skipLines, ...purpose.clues };
  const found = findHeader(head, clues);
  if (!found?.hasRows && JSON_START.test(head.find((text) => !isBlank(text)) ?? ""))
    throw new CommandError(
      `the input is JSON. Write it as CSV, or as another table of text, with a header such as ${purpose.example}`,
    );
  if (!found && isWhole && head.length < SEARCHED_LINES)
    throw new CommandError("the input is empty: it has no header and no rows");
  if (!found)
    throw new CommandError("the input begins with too many comments or empty lines. Give --skip-lines");
  const { linesAbove } = found;
  const below = head.splice(0).slice(linesAbove - skipLines);
  const header = withRowNames(found, below, clues);
  if (header.names) reader.checkEncoding(header.names.join(), header.line);
  const names = header.names ?? namesWithoutHeader(header, below, format, purpose);
  const columns = purpose.assign(names, header.line);

  if (clues.takesAnyNames && header.rivalLine)
    warn(
      `${lineName(header.line, format)} is read as the header, and line ${header.rivalLine} as a title. If that is right, put # before the title`,
    );

  const parser = new RowParser(columns, { ...format, delimiter: header.delimiter }, reader, linesAbove);
  parser.preview(below);
  async function* batches(): AsyncGenerator<Rows> {
    yield parser.parse(below.splice(0).concat(rest));
    for await (const lines of later) yield parser.parse(lines);
    parser.end();
  }

  const notes: string[] = [];
  if (header.titles > 0) notes.push(`skipped the text above line ${header.line}`);
  if (!header.names && !format.columns) notes.push(`read the columns as ${names.join(", ")}`);
  return {
    names: columns.flatMap(({ quantity }) => (quantity ? [quantity.name] : [])),
    passed: columns.flatMap(({ header, quantity }) => (quantity ? [] : [header])),
    notes,
    batches: batches(),
    expectedCount: () =>
      input.size && Math.max(1, Math.round((read.lines * input.size) / read.bytes) - linesAbove),
  };
}
