// A CSV file or stream as a source of rows, read a little at a time.
import { CommandError, lineError } from "../errors.js";
import { type Delimiter, splitter, withoutTrailingBlanks } from "./cells.js";
import { assignColumns, type ColumnRules, quantitiesNamed } from "./columns.js";
import { findHeader, type Header, SEARCHED_LINES } from "./header.js";
import { LineReader } from "./lines.js";
import type { InputBytes } from "./open.js";
import { type Dialect, RowParser } from "./row-parser.js";
import type { RowSource, Rows } from "./rows.js";

/** What flags say about the file. All of it is optional. */
export interface TableFormat extends Omit<Dialect, "delimiter"> {
  delimiter?: Delimiter;
  encoding?: string;
  skipLines?: number;
  columns?: readonly string[];
}

/** Lines that are looked at before any is read. It is a fixed number, so the size of a pipe's chunks changes nothing. */
const HEAD_LINES = 2000;

/** Two unnamed columns can only be x0 and p0, unless a flag gives one of those. */
function impliedNames({ delimiter, line }: Header, firstRow: string, rules: ColumnRules): string[] {
  const width = withoutTrailingBlanks([splitter(delimiter)(firstRow)].flat()).length;
  if (width === 2 && !rules.fromFlags.has("x0") && !rules.fromFlags.has("p0")) return ["x0", "p0"];
  throw lineError(
    line,
    "the numbers have no header. Name the columns in order, such as --columns x0,p0,mass",
  );
}

export async function readTable(
  input: InputBytes,
  format: TableFormat,
  rules: ColumnRules,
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
  let head: string[] = [];
  while (head.length < skipLines + HEAD_LINES) {
    const { done, value } = await later.next();
    if (done) break;
    head = head.concat(value);
  }
  const isKnown = (name: string): boolean => quantitiesNamed(name, rules).length > 0;
  const header = findHeader(head.slice(0, skipLines + HEAD_LINES), { ...format, skipLines, isKnown });
  if (!header && head.length - skipLines < SEARCHED_LINES)
    throw new CommandError("the input is empty: it has no header and no rows");
  if (!header)
    throw new CommandError("the input begins with too many comments or empty lines. Give --skip-lines");
  if (header.names) reader.checkEncoding(header.names.join(), header.line);
  const names = header.names ?? format.columns ?? impliedNames(header, head[header.line - 1], rules);
  const columns = assignColumns(names, rules, header.line);

  const { linesAbove } = header;
  const parser = new RowParser(columns, { ...format, delimiter: header.delimiter }, reader, linesAbove);
  parser.preview(head.slice(linesAbove, skipLines + HEAD_LINES));
  async function* batches(): AsyncGenerator<Rows> {
    yield parser.parse(head.splice(0).slice(linesAbove));
    for await (const lines of later) yield parser.parse(lines);
    parser.end();
  }

  const notes: string[] = [];
  if (header.titles > 0) notes.push(`skipped the text above line ${header.line}`);
  if (!header.names && !format.columns) notes.push("read the columns as x0, p0");
  return {
    names: columns.flatMap(({ quantity }) => (quantity ? [quantity.name] : [])),
    passed: columns.flatMap(({ header, quantity }) => (quantity ? [] : [header])),
    notes,
    batches: batches(),
    expectedCount: () =>
      input.size && Math.max(1, Math.round((read.lines * input.size) / read.bytes) - linesAbove),
  };
}
