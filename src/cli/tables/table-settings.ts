// What flags and a model file say about each table: where its points are, and how they are joined.
import { InvalidArgumentError } from "commander";
import { suggestion } from "../../options/check.js";
import type { Table } from "../../options/types.js";
import { OUTSIDES } from "../../tables/pieces.js";
import { type Entry, UNNAMED } from "../entries.js";
import { choiceValue, delimiterValue, encodingValue, splitName } from "../flag-values.js";
import type { Axis } from "../input/grid.js";
import type { TableFormat } from "../input/read-table.js";
import type { ModelNode } from "../model-file/node.js";
import { AXIS, COUNT, type Kind, NAMES, PATH, scalar } from "../settings/kinds.js";

type Format = Omit<TableFormat, "columns" | "fileName">;

export interface TableSettings extends Format, Pick<Table, "interpolation" | "outside"> {
  file?: string;
  /** The headers, or the numbers from 1, of the argument's column and of the values'. */
  columns?: readonly string[];
  at?: Axis;
  values?: Axis;
}

/** How a file of text is to be read. The input has a flag for each. */
export const FORMAT_KINDS: Readonly<Record<keyof Format, Kind<unknown>>> = {
  skipLines: COUNT,
  delimiter: scalar(delimiterValue),
  decimal: scalar(choiceValue(["point", "comma"])),
  encoding: scalar(encodingValue),
  doubtfulRows: scalar(choiceValue(["keep", "skip"])),
};

const KINDS = new Map<string, Kind<unknown>>(
  Object.entries({
    file: PATH,
    columns: NAMES,
    at: AXIS,
    values: AXIS,
    interpolation: scalar(choiceValue(["cubic", "linear"])),
    outside: scalar(choiceValue(OUTSIDES)),
    ...FORMAT_KINDS,
  } satisfies Record<keyof TableSettings, Kind<unknown>>),
);

function unknownSetting(setting: string): string {
  const known = [...KINDS.keys()];
  return `table has no setting "${setting}"${suggestion(setting, known) || `; it has ${known.join(", ")}.`}`;
}

function entriesOfTable(name: string, table: ModelNode): Entry<unknown>[] {
  const parts: [string, ModelNode][] = table.shape === "text" ? [["file", table]] : table.entries();
  if (parts.length === 0) table.fail(`${table.label} must have a file, or at and values`);
  return parts.map(([setting, node]) => {
    const kind = KINDS.get(setting) ?? node.fail(`a ${unknownSetting(setting)}`);
    return { key: `${name}.${setting}`, value: kind.fromModel?.(node), isFromModel: true };
  });
}

/** F=FILE is short for F.file=FILE. */
export const TABLES: Kind<Entry<unknown>[]> = {
  fromFlag(text, earlier = []) {
    const [left, value] = splitName(text);
    if (left === UNNAMED) throw new InvalidArgumentError("Expected NAME=FILE, or NAME.SETTING=VALUE.");
    const [, name, written = "file"] = /^([^.]*)(?:\.(.*))?$/s.exec(left) ?? [];
    const setting = written.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const kind = KINDS.get(setting);
    if (!kind) throw new InvalidArgumentError(`A ${unknownSetting(written)}`);
    const key = `${name}.${setting}`;
    if (earlier.some((entry) => entry.key === key)) throw new InvalidArgumentError(`${left} is given twice.`);
    return [...earlier, { key, value: kind.fromFlag?.(value, undefined) }];
  },
  fromModel: (node) => node.entries().flatMap(([name, table]) => entriesOfTable(name, table)),
  overridden(ofModel, ofFlags) {
    // A file takes the place of points that are written out.
    const replaced = ofFlags.flatMap(({ key }) =>
      key.endsWith(".file") ? ["at", "values"].map((setting) => key.replace(/file$/, setting)) : [],
    );
    return [...ofModel.filter(({ key }) => !replaced.includes(key)), ...ofFlags];
  },
};

/** By table. A later entry replaces an earlier one. */
export function tableSettingsOf(entries: readonly Entry<unknown>[]): Map<string, TableSettings> {
  const tables = new Map<string, TableSettings>();
  for (const { key, value } of entries) {
    const dot = key.lastIndexOf(".");
    const name = key.slice(0, dot);
    tables.set(name, { ...tables.get(name), [key.slice(dot + 1)]: value });
  }
  return tables;
}
