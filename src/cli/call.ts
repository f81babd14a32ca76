// A job's flags, with the system that they describe and the files that were read for it.
import { withNumbersWorkedOut } from "./constants.js";
import { definitionsOf } from "./definitions.js";
import { CommandError } from "./errors.js";
import type { JobFlags } from "./flags.js";
import { warn } from "./messages.js";
import { type Model, modelOf } from "./model.js";
import type { ModelFile } from "./model-file/model-file.js";
import { rangeWarnings } from "./ranges.js";
import { readTables } from "./tables/read-tables.js";
import { tableSettingsOf } from "./tables/table-settings.js";

export interface Call {
  flags: JobFlags;
  model: Model;
  /** The model file, and those of the tables. */
  files: readonly string[];
  /** For the summary. */
  notes: readonly string[];
}

export async function callOf(
  given: JobFlags,
  isStepped: boolean,
  modelFile: ModelFile | undefined,
): Promise<Call> {
  const flags = withNumbersWorkedOut(given, definitionsOf(given.define).definitions);
  for (const warning of rangeWarnings(flags)) warn(modelFile?.placed(new CommandError(warning)) ?? warning);
  const settings = tableSettingsOf(flags.tables ?? []);
  const files = [flags.model, ...[...settings.values()].map(({ file }) => file)].flatMap(
    (path) => path ?? [],
  );
  if ([flags.input, ...files].filter((path) => path === "-").length > 1)
    throw new CommandError(
      "standard input has two uses. Give the model, the input and each table a file of its own",
    );
  const { tables, notes } = await readTables(settings);
  const model = modelOf(flags, isStepped, settings.size > 0 ? tables : undefined);
  return { flags, model, files, notes: [...(modelFile?.notes ?? []), ...notes] };
}
