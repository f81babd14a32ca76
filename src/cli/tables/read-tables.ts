// The library's `tables`, from points that are written out or from files, which are read as the input is.
import { show } from "../../options/check.js";
import { checkOwnName } from "../../options/definitions.js";
import type { Table } from "../../options/types.js";
import { CommandError, LineError, lineError, OptionError, PlacedError } from "../errors.js";
import { type Axis, sizeOf, valueAt } from "../input/grid.js";
import { openInput } from "../input/open.js";
import { readTable } from "../input/read-table.js";
import { countText } from "../wording.js";
import { tablePurpose } from "./table-columns.js";
import { FORMAT_KINDS, type TableSettings } from "./table-settings.js";

type Points = Pick<Table, "at" | "values">;

/** The library's limit, which must be known before the points are in memory. */
const MAX_POINTS = 2 ** 22;

const INPUT_FLAG = /(?:(?<= )|^)--(skip-lines|decimal|encoding|doubtful-rows)(?: (?=\w))?/g;

/** The reader's message, with the file's name and with the table's own settings for remedies. */
function inTableWords(error: CommandError, name: string, file: string): CommandError {
  const message = error.message
    .replace(/\. If a column lacks its name.*|, with --input -/, "")
    .replace(INPUT_FLAG, `--table ${name}.$1=`)
    .replace(/\b([Tt])he input\b/g, "$1he file")
    .replace("a line for each member", "a line for each point")
    .replace("may be a member", "may be a point");
  if (error instanceof LineError) return new PlacedError(`${file}, ${message}`);
  return new OptionError(
    message.startsWith("cannot read") ? message : `${file}: ${message}`,
    `tables.${name}`,
  );
}

async function readPoints(
  name: string,
  file: string,
  settings: TableSettings,
): Promise<[Points, note: string]> {
  const { columns, ...format } = settings;
  const headers = { at: "", values: "" };
  const purpose = tablePurpose(name, columns, (at, values) => Object.assign(headers, { at, values }));
  const source = await readTable(openInput(file), { ...format, fileName: file }, purpose);
  const [at, values]: number[][] = [[], []];
  let lastLine = 0;
  for await (const { numbers, lines = [] } of source.batches) {
    for (const [row, line] of lines.entries()) {
      for (const column of ["at", "values"] as const)
        if (!Number.isFinite(numbers[column][row]))
          throw lineError(
            line,
            `the cell in column ${show(headers[column])} is ${numbers[column][row]}, but a table needs finite numbers. Fill it in or remove the row`,
          );
      const [last, next] = [at[at.length - 1], numbers.at[row]];
      if (next <= last)
        throw lineError(
          line,
          next === last
            ? `${show(headers.at)} is ${next}, as on line ${lastLine}. A table has one value at each point; for a jump, put two points close together`
            : `${show(headers.at)} must rise, but is ${next} after ${last} on line ${lastLine}. Sort the rows, or choose other columns with --table ${name}.columns=AT,VALUES`,
        );
      if (at.length === MAX_POINTS) throw lineError(line, `a table may have ${countText(MAX_POINTS)} points`);
      at.push(next);
      values.push(numbers.values[row]);
      lastLine = line;
    }
  }
  if (at.length < 2) throw new CommandError(`a table needs at least 2 rows of numbers; got ${at.length}`);
  const skipped = source.notes.filter((note) => note.startsWith("skipped")).map((note) => ` (${note})`);
  return [
    { at: Float64Array.from(at), values: Float64Array.from(values) },
    `${name} is ${show(headers.values)} against ${show(headers.at)}, at ${countText(at.length)} points${skipped.join("")}`,
  ];
}

function listOf(axis: Axis, label: string): Float64Array {
  const length = sizeOf(axis);
  if (length > MAX_POINTS)
    throw new OptionError(`a table may have ${countText(MAX_POINTS)} points; got ${length}`, label);
  return Float64Array.from({ length }, (_, k) => valueAt(axis, k));
}

function checkSettings(name: string, settings: TableSettings): void {
  const { file, at, values, columns } = settings;
  const refusal = (problem: string): CommandError =>
    new OptionError(`the table ${name} ${problem}`, `tables.${name}`);
  if (file !== undefined && (at || values))
    throw refusal("has both a file and points of its own. Leave one out");
  if (file === undefined && !(at && values))
    throw refusal(`has no points. Give --table ${name}=FILE, or both at and values`);
  const idle = ["columns", ...Object.keys(FORMAT_KINDS)].find((setting) => setting in settings);
  if (file === undefined && idle) throw refusal(`has ${idle}, which needs a file`);
  if (columns && columns.length !== 2)
    throw refusal(`needs two columns, the argument's and the values'; got ${columns.length}`);
}

/** The notes are for the summary. */
export async function readTables(
  all: ReadonlyMap<string, TableSettings>,
): Promise<{ tables: Record<string, Table>; notes: string[] }> {
  const tables = new Map<string, Table>();
  const notes: string[] = [];
  for (const [name, settings] of all) {
    checkOwnName("tables", name);
    checkSettings(name, settings);
    const { file, interpolation, outside } = settings;
    if (file === undefined) {
      const [at, values] = [settings.at, settings.values].map((axis) =>
        listOf(axis as Axis, `tables.${name}`),
      );
      tables.set(name, { at, values, interpolation, outside });
      continue;
    }
    const [points, note] = await readPoints(name, file, settings).catch((error: unknown) => {
      throw error instanceof CommandError ? inTableWords(error, name, file) : error;
    });
    tables.set(name, { ...points, interpolation, outside });
    notes.push(note);
  }
  return { tables: Object.fromEntries(tables), notes };
}
