// What the command says when it cannot go on.
import { getSystemErrorMap } from "node:util";

/** A fault in the call, the input or the surroundings, already in the command's own words. */
export class CommandError extends Error {}

/** One about a part of an option that its message does not name. A model file knows that part's line. */
export class OptionError extends CommandError {
  /** @param position the offset in its formula. */
  constructor(
    message: string,
    readonly label: string,
    readonly position?: number,
  ) {
    super(message);
  }
}

/** One that begins with a line of the file that is being read. */
export class LineError extends CommandError {}

/** One that already says which file it is about. */
export class PlacedError extends CommandError {}

/** A message may repeat a cell, and in a file that is no table, one cell may be all of it. */
const MAX_PROBLEM_LENGTH = 1000;

export function lineError(line: number, problem: string): CommandError {
  const rest = problem.length > MAX_PROBLEM_LENGTH ? "… The input must be a table of text, such as CSV" : "";
  return new LineError(`line ${line}: ${problem.slice(0, MAX_PROBLEM_LENGTH)}${rest}`);
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Turns a system error into "cannot write out.csv: no space left on device", and leaves others alone. */
export function fileError(action: string, error: unknown): unknown {
  const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException | undefined)?.errno ?? 0)?.[1];
  return cause ? new CommandError(`cannot ${action}: ${cause}`) : error;
}

export function attempt<Result>(action: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw fileError(action, error);
  }
}
