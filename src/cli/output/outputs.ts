// The tables of a job, each with its encoding and its destination.

import { extname } from "node:path";
import { firstRepeated, isAmong } from "../../name-lists.js";
import { valueFor } from "../../options/per-member.js";
import type { Problem } from "../../options/problem.js";
import { attempt, CommandError, OptionError } from "../errors.js";
import type { JobFlags } from "../flags.js";
import type { RowSource } from "../input/rows.js";
import type { Members } from "../members.js";
import { isInitialState } from "../quantities.js";
import type { TaskOutput } from "../task.js";
import { shellWord } from "../wording.js";
import { csvEncoder } from "./csv.js";
import { openDestination } from "./destination.js";
import { npyEncoder } from "./npy.js";
import { placeOf, resolvePath, STANDARD_OUTPUT } from "./paths.js";
import { type Block, distinctNames, type TableColumn } from "./table.js";
import { TableWriter } from "./writer.js";

export interface Output<Result> {
  format: "csv" | "npy";
  writer: TableWriter;
  /** Returns how many rows it wrote. */
  write(block: Block, result: Result): Promise<number>;
}

/** Names that promise what is not written. Any other, such as out.dat or run.3, gets CSV. */
const OTHER_FORMATS = new Set(
  [
    "png jpg jpeg gif pdf eps ps tif tiff bmp webp fig mp4 webm avi mov",
    "xls xlsx xlsm xlsb ods doc docx odt htm html xml json jsonl ndjson yaml yml toml tsv",
    "npz pkl pickle parquet feather arrow h5 hdf hdf5 nc fits mat rds rda rdata jld2 sqlite db",
    "gz bz2 xz zst zip tar tgz 7z",
  ].flatMap((names) => names.split(" ")),
);

export function formatOf(path: string, stated: JobFlags["format"]): Output<never>["format"] {
  const extension = extname(path).toLowerCase();
  if (extension === ".csv" || extension === ".npy") return extension === ".csv" ? "csv" : "npy";
  if (!stated && extension === ".svg")
    throw new CommandError(
      `cannot write ${path}: the formats are .csv and .npy. For a picture, give --plot ${shellWord(path)}`,
    );
  if (!stated && OTHER_FORMATS.has(extension.slice(1)))
    throw new CommandError(
      `cannot write ${path}: the formats are .csv and .npy. Name one of those, or keep this name with --format`,
    );
  if (stated === "npy" && process.stdout.isTTY && resolvePath(path) === STANDARD_OUTPUT)
    throw new CommandError("--format npy is binary. Give --output FILE, or redirect standard output");
  return stated ?? "csv";
}

/** Nothing may overwrite another output, the input, or one of the other files that were `read`. */
export function checkPaths(
  outputs: readonly { path: string }[],
  { input, plot, checkpoint }: JobFlags,
  read: readonly string[],
): void {
  if (checkpoint && typeof attempt(`write ${checkpoint}`, () => resolvePath(checkpoint)) === "number")
    throw new CommandError("--checkpoint must be a file, such as job.ckpt");
  const seen = new Set(
    [input ?? "-", ...read].flatMap((path) =>
      path === "-" ? [] : attempt(`read ${path}`, () => placeOf(path)),
    ),
  );
  for (const path of [...outputs.map((output) => output.path), ...[plot ?? [], checkpoint ?? []].flat()]) {
    const place = attempt(`write ${path}`, () => placeOf(path));
    if (seen.has(place) && place !== "/dev/null") {
      throw new CommandError(
        `${path === "-" ? "standard output" : path} has two uses. Give the input, each output and the checkpoint a file of its own`,
      );
    }
    seen.add(place);
  }
}

export interface OutputSetting {
  flags: JobFlags;
  members: Members;
  source: RowSource;
  system: Problem;
  /** Samples and crossings in CSV end with the swept values. */
  showsSweep: boolean;
  signal: AbortSignal;
}

/** A row of members has its state at the start, and all else that varies. */
function inputsOf({ members, source }: OutputSetting): string[] {
  return members.model.quantities
    .filter((one) => isAmong(source.names, one.name) || (isInitialState(one) && members.axes.has(one.name)))
    .map(({ name }) => name);
}

export async function openOutput<Result>(
  { name, tableFor, path }: TaskOutput<Result>,
  setting: OutputSetting,
): Promise<Output<Result>> {
  const { flags, members, source, system, showsSweep, signal } = setting;
  const format = formatOf(path, flags.format);
  const table = tableFor(system);
  const isOfMembers = name === "members";
  const own: TableColumn[] = [
    ...(isOfMembers ? [] : [{ name: "member", type: "integer" } as const]),
    ...table.columns,
  ];
  const names = own.map((column) => column.name);
  const twice = firstRepeated(names);
  if (twice)
    throw new OptionError(
      `the coordinate "${twice}" has the name of another column. Rename it`,
      `x0.${twice}`,
    );

  // Swept values come last, and are the ones renamed in a clash, so the other columns are the same with and without a sweep.
  const swept = showsSweep && format === "csv" ? [...members.swept.keys()] : [];
  const inputs = isOfMembers ? inputsOf(setting) : swept;
  const taken = isOfMembers ? names : [...distinctNames(source.passed, names), ...names];
  const shown = distinctNames(inputs, taken).map((header): TableColumn => ({ name: header }));
  const columns = isOfMembers ? [...shown, ...own] : [...own, ...shown];
  const encoder = format === "npy" ? npyEncoder(columns) : csvEncoder(columns, source.passed);
  const writer = new TableWriter(name, encoder, await openDestination(path, signal));
  return {
    format,
    writer,
    async write(block, result): Promise<number> {
      const rows = table.rowsOf(result, block);
      const given = members.valuesOf(block.numbers);
      const ofInputs = inputs
        .map((input) => given[input])
        .map((column) => (row: number) => valueFor(column, rows.memberOf(row)));
      const values = isOfMembers
        ? [...ofInputs, ...rows.values]
        : [(row: number) => block.first + rows.memberOf(row), ...rows.values, ...ofInputs];
      await writer.write({ ...rows, values }, block.text);
      return rows.count;
    },
  };
}
