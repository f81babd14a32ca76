// What the command says when it cannot go on.
import { getSystemErrorMap } from "node:util";

/** A fault in the call, the input or the surroundings, already in the command's own words. */
export class CommandError extends Error {}

export function lineError(line: number, problem: string): CommandError {
  return new CommandError(`line ${line}: ${problem}`);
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
