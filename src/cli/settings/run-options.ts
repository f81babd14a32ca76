// The options of `integrateBatch` that the command only hands on. A row here gives one its flag, its key in a model
// file and its place in a checkpoint's identity; and the names in its formulas become parameters of the job.
import type { Definitions } from "../../formula/text/names.js";
import { firstRepeated } from "../../name-lists.js";
import { type Entries, type Entry, formulasByKey, UNNAMED, writeOut } from "../entries.js";
import { CommandError } from "../errors.js";
import { FORMULAS } from "./keyed-kinds.js";
import { type Kind, NUMBER, SWITCH } from "./kinds.js";
import { flag, type Setting } from "./setting.js";

/** Headings of the help. */
export const STEPPING = "Stepping:";
export const SAMPLING = "Samples and crossings:";

type Row = readonly [option: string, syntax: string, kind: Kind<unknown>, heading: string, help: string];

const ROWS: readonly Row[] = [
  ["dt", "--dt <STEP>", NUMBER, STEPPING, "the step; with --tolerance, the largest one"],
  ["t0", "--t0 <TIME>", NUMBER, STEPPING, "the start time (default: 0)"],
  ["tEnd", "--t-end <TIME>", NUMBER, STEPPING, "the final time"],
  ["steps", "--steps <N>", NUMBER, STEPPING, "how many steps to take, in place of --t-end"],
  [
    "tolerance",
    "--tolerance <ERROR>",
    NUMBER,
    STEPPING,
    "take variable steps, with this relative error each",
  ],
  ["maxSteps", "--max-steps <N>", NUMBER, STEPPING, "with --tolerance: the most steps for a member"],
  ["estimateError", "--estimate-error", SWITCH, STEPPING, "add the column error, from a second, finer run"],
  ["skipPeriods", "--skip-periods", SWITCH, STEPPING, "jump over whole periods"],
  ["saveEvery", "--save-every <K>", NUMBER, SAMPLING, "sample every K-th step"],
];

export function runFlags(): [heading: string, flag: Setting][] {
  return ROWS.map(([option, syntax, kind, heading, help]) => [heading, flag(syntax, help, kind, option)]);
}

function checkNamed(syntax: string, entries: readonly Entry<string>[]): void {
  const [name] = syntax.split(" ");
  const keys = entries.flatMap(({ key, isFromModel }) => (isFromModel ? [] : key));
  if (entries.some(({ key }) => key === UNNAMED))
    throw new CommandError(`${name} must name each formula, as in ${name} NAME=FORMULA`);
  const twice = firstRepeated(keys);
  if (twice) throw new CommandError(`${name} ${twice}= is given twice`);
}

/** Those that are given, as the library takes them; and the ones that are formulas by name. */
export function runOptionsOf(
  flags: object,
  definitions: Definitions | undefined,
): { runOptions: Record<string, unknown>; runFormulas: Record<string, Entries<string>> } {
  const runOptions: Record<string, unknown> = {};
  const runFormulas: Record<string, Entries<string>> = {};
  for (const [option, syntax, kind] of ROWS) {
    const value: unknown = flags[option as keyof typeof flags];
    if (value === undefined) continue;
    if (kind === FORMULAS) {
      checkNamed(syntax, value as Entry<string>[]);
      runFormulas[option] = writeOut(option, value as Entry<string>[], definitions);
    }
    runOptions[option] = kind === FORMULAS ? formulasByKey(runFormulas[option]) : value;
  }
  return { runOptions, runFormulas };
}
