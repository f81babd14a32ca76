// The flags that the commands share.

import type { Command, Option } from "commander";
import { inputsOf } from "../options/fields.js";
import { METHODS } from "../options/methods.js";
import type { Crossing, Method } from "../options/types.js";
import type { Entry } from "./entries.js";
import { CommandError } from "./errors.js";
import { pathValue } from "./flag-values.js";
import { DELIMITERS } from "./input/cells.js";
import type { Axis } from "./input/grid.js";
import type { TableFormat } from "./input/read-table.js";
import { DEFINITIONS, FORMULAS, HEADERS, memberValues, RATES } from "./settings/keyed-kinds.js";
import { COUNT, flagOnly, type Kind, NAMES, NUMBER, PATH, SWITCH, TEXT, TEXTS } from "./settings/kinds.js";
import { choiceFlag, flag, type Setting } from "./settings/setting.js";
import { FORMAT_KINDS, TABLES } from "./tables/table-settings.js";
import { vocabularyHelp } from "./vocabulary-help.js";
import { kebabCase } from "./wording.js";

/** By the keys of a model file. Each per-member option is here too, in the form of `params`. */
export interface JobFlags extends TableFormat {
  model?: string;
  potential?: string;
  force?: readonly Entry<string>[];
  hamiltonian?: string;
  lagrangian?: string;
  rates?: readonly Entry<string>[];
  define?: readonly Entry<string>[];
  /** Their keys are a table's name and one of its settings, as in F.file. */
  tables?: readonly Entry<unknown>[];
  coordinates?: readonly string[];
  /** Only `run` has these two. Their formulas may have parameters. */
  crossing?: Crossing;
  crossingWhen?: Crossing;
  params?: readonly Entry<Axis | string>[];
  spatialPeriod?: number;
  method?: Method;
  input?: string;
  column?: ReadonlyMap<string, string>;
  keep?: readonly string[];
  output?: string;
  plot?: string;
  format?: "csv" | "npy";
  workers?: number;
  checkpoint?: string;
  checkpointEvery?: number;
  progress: boolean;
  quiet?: boolean;
}

export interface QueueFlags {
  redis?: string;
  queue?: string;
}

export function addFlags(command: Command, heading: string, options: readonly Option[]): void {
  for (const option of options) command.addOption(option.helpGroup(heading));
}

function memberFlags(isOfScheme: boolean): Setting[] {
  return inputsOf(isOfScheme).map(({ name, shape, input: { about, fallback } }) =>
    flag(
      `--${kebabCase(name)} <VALUES>`,
      fallback === undefined ? about : `${about} (default: ${fallback})`,
      memberValues(shape ? "optional" : "refused"),
    ),
  );
}

function refusedRates(command: Command): Kind<never> {
  function refuse(): never {
    throw new CommandError(
      `${command.name()} needs one coordinate in a potential, and cannot take --rates. For this system, use lexgrad run`,
    );
  }
  return { fromFlag: refuse, fromModel: refuse };
}

/**
 * A command that needs H = p²/2m + V(x) hides the flags of other systems, and leaves their refusal to the library.
 * Only --rates is refused at once, as the library would first ask for what such a system lacks.
 */
export function addSystemFlags(command: Command, takesAnySystem: boolean): void {
  const general = [
    flag("--force <F>", "a formula in x, v and t; with named coordinates, NAME=F for each", FORMULAS),
    flag("--hamiltonian <H>", "a formula in x, p and t, in place of --potential and --mass", TEXT),
    flag("--lagrangian <L>", "a formula in x, v and t, likewise; at most quadratic in v", TEXT),
    flag(
      "--rate, --rates <NAME=FORMULA>",
      "a first-order variable, with dNAME/dt = FORMULA and no momentum; repeat for more",
      takesAnySystem ? RATES : refusedRates(command),
    ),
    flag(
      "--coordinates <NAMES>",
      "such as x,y; --x0 x=1 --x0 y=0 names them too. --p0, --v0 and --mass then take NAME=VALUES, or VALUES for all",
      NAMES,
    ),
  ];
  command.addHelpText("after", vocabularyHelp);
  addFlags(command, "System (VALUES is a number, a formula, a list A,B,C or a range FROM:TO:COUNT):", [
    flag("--model <FILE>", "a YAML or JSON file of options, which flags override", flagOnly(pathValue)),
    flag("--potential <V>", "a formula, or one of the built-ins below", TEXT),
    ...general.map((option) => option.hideHelp(!takesAnySystem)),
    flag(
      "--params, --param <NAME=VALUES>",
      "a parameter; repeat for more",
      memberValues("required"),
      "params",
    ),
    flag("--define <NAME=FORMULA>", "a name, or a function such as f(a,b), for all formulas", DEFINITIONS),
    flag(
      "--tables, --table <NAME=FILE>",
      "a function from two columns of a CSV file, as in F(t). Also NAME.columns=AT,VALUES, NAME.interpolation=cubic or linear, NAME.outside=fail, zero, hold or periodic",
      TABLES,
      "tables",
    ),
    ...memberFlags(false),
    flag("--spatial-period <X>", "the period of V in x, such as 2*pi", NUMBER),
  ]);
}

export function schemeFlags(usual: string): Setting[] {
  return [
    choiceFlag("--method <NAME>", `the scheme (default: ${usual})`, Object.keys(METHODS)),
    ...memberFlags(true),
  ];
}

export function inputFlags(): Setting[] {
  const { skipLines, delimiter, decimal, encoding, doubtfulRows } = FORMAT_KINDS;
  return [
    flag("-i, --input <FILE>", "a CSV file with a row for each member; - is standard input", PATH),
    flag("--column <NAME=HEADER>", "read x0, p0, v0, mass or a parameter from this column", HEADERS),
    flag("--keep <HEADER>", "pass this column through, whatever its name", TEXTS),
    flag("--columns <NAMES>", "the columns of a file with no header, such as id,x0,p0", NAMES),
    flag("--skip-lines <N>", "ignore the first N lines", skipLines),
    flag("--delimiter <NAME>", `${Object.keys(DELIMITERS).join(", ")} (default: detected)`, delimiter),
    flag("--decimal <MARK>", "the decimal mark, where the file leaves it open: point, comma", decimal),
    flag("--encoding <NAME>", "such as windows-1252 (default: UTF-8 or UTF-16)", encoding),
    flag("--doubtful-rows <ACTION>", "for a row that begins with # or Total: keep, skip", doubtfulRows),
  ];
}

export function workersFlag(): Setting {
  return flag("--workers <N>", "how many threads to use (default: one for each core)", COUNT);
}

/** A model file may come from anyone, so it cannot name a host to send the job to. */
export function queueFlags(help: string): Setting[] {
  return [
    flag("--redis <URL>", help, { fromFlag: (url: string): string => url }),
    flag("--queue <NAME>", "keeps several pools of workers on one Redis apart", flagOnly(String)),
  ];
}

/** `outputs` and `execution` are a command's own flags for those groups. */
export function addJobFlags(command: Command, outputs: Option[] = [], execution: Option[] = []): void {
  addFlags(command, "Input:", inputFlags());
  addFlags(command, "Output:", [
    flag("-o, --output <FILE>", "a .csv or .npy file (default: standard output)", PATH),
    ...outputs,
    flag("--plot <FILE>", "draw the results in an .svg file", PATH),
    choiceFlag("--format <NAME>", "for outputs whose name does not say", ["csv", "npy"]),
    flag("--no-progress", "show no progress bar", SWITCH),
    flag("-q, --quiet", "show no progress bar, and a summary only if a member failed", SWITCH),
  ]);
  addFlags(command, "Execution:", [
    workersFlag(),
    flag("--checkpoint <FILE>", "keep progress here; the same command goes on from it", PATH),
    flag("--checkpoint-every <SECONDS>", "how often to save it (default: 2)", NUMBER),
    ...execution,
  ]);
}
