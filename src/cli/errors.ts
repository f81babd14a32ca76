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

/** For a command that a message suggests. */
export function shellWord(text: string): string {
  return /^[\p{L}\p{N}_=,.:/+-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Quoted text, which is left alone; or an option's name. Some of those are plain words in other places. */
const OPTION_NAME =
  /"[^"]*"|\b(?:tEnd|t0|dt|saveEvery|saveAt|maxSteps|skipPeriods|spatialPeriod|tolerance|crossing\.stop)\b|^(?:steps|periods|mass|method|potential|workers|redis|queue)\b|(?<=\b(?:of|give|got) )steps\b|(?<=\b(?:and|or) )crossing\b/g;

/** The library's message with its option names as flags. A formula's excerpt, on later lines, stays as it is. */
export function inFlagWords(message: string): string {
  return message.replace(/.*/, (line) =>
    line
      .replace(/got undefined$/, "got none")
      .replace(OPTION_NAME, (name) => (name[0] === '"' ? name : `--${kebabCase(name).replace(".", "-")}`)),
  );
}
