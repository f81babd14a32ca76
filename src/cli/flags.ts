// The flags that the commands share.

import { type Command, InvalidArgumentError, Option } from "commander";
import { inputsOf } from "../options/fields.js";
import { METHODS } from "../options/methods.js";
import type { Crossing, Method } from "../options/types.js";
import { CommandError } from "./errors.js";
import {
  axisValue,
  countValue,
  encodingValue,
  namedValues,
  namesValue,
  numberValue,
  pathValue,
  repeatedValue,
} from "./flag-values.js";
import { DELIMITERS, type Delimiter } from "./input/cells.js";
import type { Axis } from "./input/grid.js";
import type { TableFormat } from "./input/read-table.js";
import { vocabularyHelp } from "./vocabulary-help.js";
import { kebabCase } from "./wording.js";

/** Each per-member option is here too, as a map from coordinates to axes. */
export interface JobFlags extends TableFormat {
  potential?: string;
  force?: readonly string[];
  hamiltonian?: string;
  rates?: readonly string[];
  coordinates?: readonly string[];
  /** Only `run` has these two. Their formulas may have parameters. */
  crossing?: Crossing;
  crossingWhen?: Crossing;
  param?: ReadonlyMap<string, Axis>;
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

/** A flag that takes one value. A second one is refused, where commander would drop the first. */
export function flag<Value>(syntax: string, help: string, parse: (text: string) => Value): Option {
  return new Option(syntax, help).argParser((text, earlier) => {
    if (earlier !== undefined) throw new InvalidArgumentError("The flag is given twice.");
    return parse(text);
  });
}

export function choiceFlag(syntax: string, help: string, choices: readonly string[]): Option {
  return flag(syntax, `${help}: ${choices.join(", ")}`, (text) => {
    if (choices.includes(text)) return text;
    throw new InvalidArgumentError(`Expected one of ${choices.join(", ")}.`);
  });
}

export function addFlags(command: Command, heading: string, options: readonly Option[]): void {
  for (const option of options) command.addOption(option.helpGroup(heading));
}

function delimiterValue(text: string): Delimiter {
  const wanted = text === "\\t" ? "\t" : text;
  const entry = Object.entries(DELIMITERS).find((names) => names.includes(wanted));
  if (entry) return entry[1];
  throw new InvalidArgumentError(`Expected one of ${Object.keys(DELIMITERS).join(", ")}.`);
}

function memberFlags(isOfScheme: boolean): Option[] {
  return inputsOf(isOfScheme).map(({ name, shape, input: { about, fallback } }) =>
    new Option(
      `--${kebabCase(name)} <VALUES>`,
      fallback === undefined ? about : `${about} (default: ${fallback})`,
    ).argParser(namedValues(axisValue, shape ? "optional" : "refused")),
  );
}

function refuseRates(command: Command): never {
  throw new CommandError(
    `${command.name()} needs one coordinate in a potential, and cannot take --rates. For this system, use lexgrad run`,
  );
}

/**
 * A command that needs H = p²/2m + V(x) hides the flags of other systems, and leaves their refusal to the library.
 * Only --rates is refused at once, as the library would first ask for what such a system lacks.
 */
export function addSystemFlags(command: Command, takesAnySystem: boolean): void {
  const general = [
    new Option("--force <F>", "a formula in x, v and t; with named coordinates, NAME=F for each").argParser(
      repeatedValue,
    ),
    flag("--hamiltonian <H>", "a formula in x, p and t, in place of --potential and --mass", String),
    new Option(
      "--rate, --rates <NAME=FORMULA>",
      "a first-order variable, with dNAME/dt = FORMULA and no momentum; repeat for more",
    ).argParser(takesAnySystem ? repeatedValue : () => refuseRates(command)),
    flag(
      "--coordinates <NAMES>",
      "such as x,y; --x0 x=1 --x0 y=0 names them too. --p0, --v0 and --mass then take NAME=VALUES, or VALUES for all",
      namesValue,
    ),
  ];
  command.addHelpText("after", vocabularyHelp);
  addFlags(command, "System (VALUES is a number, a list A,B,C or a range FROM:TO:COUNT):", [
    flag("--potential <V>", "a formula, or one of the built-ins below", String),
    ...general.map((option) => option.hideHelp(!takesAnySystem)),
    new Option("--params, --param <NAME=VALUES>", "a parameter; repeat for more").argParser(
      namedValues(axisValue),
    ),
    ...memberFlags(false),
    flag("--spatial-period <X>", "the period of V in x, such as 2*pi", numberValue),
  ]);
}

export function schemeFlags(usual: string): Option[] {
  return [
    choiceFlag("--method <NAME>", `the scheme (default: ${usual})`, Object.keys(METHODS)),
    ...memberFlags(true),
  ];
}

export function inputFlags(): Option[] {
  return [
    flag("-i, --input <FILE>", "a CSV file with a row for each member; - is standard input", pathValue),
    new Option("--column <NAME=HEADER>", "read x0, p0, v0, mass or a parameter from this column").argParser(
      namedValues(String),
    ),
    new Option("--keep <HEADER>", "pass this column through, whatever its name").argParser(repeatedValue),
    flag("--columns <NAMES>", "the columns of a file with no header, such as id,x0,p0", namesValue),
    flag("--skip-lines <N>", "ignore the first N lines", countValue),
    flag("--delimiter <NAME>", `${Object.keys(DELIMITERS).join(", ")} (default: detected)`, delimiterValue),
    choiceFlag("--decimal <MARK>", "the decimal mark, where the file leaves it open", ["point", "comma"]),
    flag("--encoding <NAME>", "such as windows-1252 (default: UTF-8 or UTF-16)", encodingValue),
    choiceFlag("--doubtful-rows <ACTION>", "for a row that begins with # or Total", ["keep", "skip"]),
  ];
}

export function workersFlag(): Option {
  return flag("--workers <N>", "how many threads to use (default: one for each core)", countValue);
}

export function queueFlags(help: string): Option[] {
  return [
    new Option("--redis <URL>", help),
    flag("--queue <NAME>", "keeps several pools of workers on one Redis apart", String),
  ];
}

/** `outputs` and `execution` are a command's own flags for those groups. */
export function addJobFlags(command: Command, outputs: Option[] = [], execution: Option[] = []): void {
  addFlags(command, "Input:", inputFlags());
  addFlags(command, "Output:", [
    flag("-o, --output <FILE>", "a .csv or .npy file (default: standard output)", pathValue),
    ...outputs,
    flag("--plot <FILE>", "draw the results in an .svg file", pathValue),
    choiceFlag("--format <NAME>", "for outputs whose name does not say", ["csv", "npy"]),
    new Option("--no-progress", "show no progress bar"),
    new Option("-q, --quiet", "show no progress bar, and a summary only if a member failed"),
  ]);
  addFlags(command, "Execution:", [
    workersFlag(),
    flag("--checkpoint <FILE>", "keep progress here; the same command goes on from it", pathValue),
    flag("--checkpoint-every <SECONDS>", "how often to save it (default: 2)", numberValue),
    ...execution,
  ]);
}
