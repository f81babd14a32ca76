// From the command's arguments to its exit status.
import { setMaxListeners } from "node:events";
import { existsSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { type Command, CommanderError } from "commander";
import { unlessAborted } from "../parallel/abort.js";
import { callOf } from "./call.js";
import { CommandParser } from "./command-parser.js";
import { defineOrbits, orbitsTask } from "./commands/orbits.js";
import { definePeriod, periodTask } from "./commands/period.js";
import { defineRun, runTask } from "./commands/run.js";
import { defineWorker, serveQueue } from "./commands/worker.js";
import { CommandError } from "./errors.js";
import type { JobFlags } from "./flags.js";
import { runJob, Unread } from "./job.js";
import { printError } from "./messages.js";
import type { Model } from "./model.js";
import { ModelFile } from "./model-file/model-file.js";
import { onInterrupt } from "./signals.js";
import type { Outcome, Task } from "./task.js";
import { inFlagWords } from "./wording.js";

export const BAD_CALL = 2;
/** How long a signal that has already been sent may take to reach this thread. */
const SIGNAL_DELAY_MS = 100;

const AFTERWORD = `
Examples:
  lexgrad run --potential "-cos(x)" --input initial.csv --dt 0.02 --t-end 100 --output final.csv
  lexgrad orbits --potential pendulum --x0 0 --p0 0.5:3:6
  lexgrad run --model model.yaml --x0 a=-180deg:180deg:400 --plot sweep.svg
  lexgrad run --help

Exit status: 0; 1 if some member failed (the rest is written); 2 if the job could not be done.`;

/** The exit status, or the signal that ended the job. */
export async function runProgram(words: readonly string[]): Promise<number | NodeJS.Signals> {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  let interrupt: NodeJS.Signals | undefined;
  const stopListening = onInterrupt((signal) => {
    interrupt = signal;
    stop.abort();
  });

  let status = 0;
  let checkpoint: string | undefined;
  let file: ModelFile | undefined;
  const asJob =
    <Flags extends JobFlags, Result extends Outcome>(taskFor: (flags: Flags, model: Model) => Task<Result>) =>
    async (typed: Flags, command: Command): Promise<void> => {
      if (typed.model !== undefined) file = new ModelFile(typed.model, command);
      const flags = file ? await unlessAborted(file.withFlags(), stop.signal) : typed;
      checkpoint = flags.checkpoint;
      const call = await unlessAborted(callOf(flags, command.name() !== "orbits", file), stop.signal);
      status = await runJob(taskFor(call.flags as Flags, call.model), call, stop);
    };
  const program = new CommandParser("lexgrad")
    .description("Integrates ensembles of mechanical systems, keeping their energy or its balance.")
    .option("-V, --version", "output the version number")
    // Else the program looks for its own flags among the values of a command's flags.
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (message) => printError(message.replace(/^error: /, "")) })
    .addHelpText("after", AFTERWORD);
  defineRun(program.command("run")).action(asJob(runTask));
  defineOrbits(program.command("orbits")).action(asJob(orbitsTask));
  definePeriod(program.command("period")).action(asJob(periodTask));
  defineWorker(program.command("worker")).action(async (flags) => {
    status = await serveQueue(flags, stop.signal);
  });

  try {
    await program.parseAsync(words, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_CALL;
    if (error instanceof Unread) {
      // Ctrl-C ends the reader too, and that may show first.
      await setTimeout(SIGNAL_DELAY_MS);
      return interrupt ?? 0;
    }
    const { message } = error as Error;
    if (!interrupt)
      printError(
        file?.placed(error as Error) ?? (error instanceof CommandError ? message : inFlagWords(message)),
      );
    else
      printError(
        `interrupted${checkpoint && existsSync(checkpoint) ? `; the same command goes on from ${checkpoint}` : ""}`,
      );
    return interrupt ?? BAD_CALL;
  } finally {
    stopListening();
  }
}
