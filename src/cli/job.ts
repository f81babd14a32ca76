// One job from its flags to its files, whichever the command.

import { checkNumber } from "../options/check.js";
import { unlessAborted } from "../parallel/abort.js";
import { usableCores } from "../parallel/cores.js";
import { checkWorkers } from "../parallel/options.js";
import type { Call } from "./call.js";
import { Checkpoint, type Conventions } from "./checkpoint.js";
import { CommandError } from "./errors.js";
import type { JobFlags } from "./flags.js";
import { identityOf } from "./identity.js";
import { copyInput, digestOf, type InputBytes, openInput } from "./input/open.js";
import { Ledger } from "./ledger.js";
import { lockCheckpoint } from "./lock.js";
import { Members } from "./members.js";
import { warn } from "./messages.js";
import { openDestination } from "./output/destination.js";
import { checkPaths, formatOf, type Output, type OutputSetting, openOutput } from "./output/outputs.js";
import { PRIVATE, Spool } from "./output/spool.js";
import type { Block } from "./output/table.js";
import type { TableWriter } from "./output/writer.js";
import { runPipeline } from "./pipeline.js";
import { checkPicturePath, Picture, survey } from "./plot/picture.js";
import { ProgressBar } from "./progress.js";
import { interruptibly } from "./signals.js";
import { listOfHeaders, resumeNote, summaryOf } from "./summary.js";
import type { Backend, Outcome, Task } from "./task.js";
import { inFlagWords } from "./wording.js";

const DEFAULT_CHECKPOINT_SECONDS = 2;
const DAY = 86400;

/** Ends a job whose only reader has gone. */
export class Unread extends Error {}

function checkpointSeconds({ checkpoint, checkpointEvery }: JobFlags): number {
  if (checkpointEvery === undefined) return DEFAULT_CHECKPOINT_SECONDS;
  if (!checkpoint) throw new CommandError("--checkpoint-every needs --checkpoint");
  return checkNumber(
    "--checkpoint-every",
    checkpointEvery,
    `above 0 and at most ${DAY}`,
    (n) => n > 0 && n <= DAY,
  );
}

class Execution<Result extends Outcome> {
  private readonly flags: JobFlags;
  private readonly members: Members;
  private readonly outputs: Output<Result>[] = [];
  private readonly notes: string[] = [];
  /** Those of the outputs, and at the end that of the picture. */
  private readonly writers: TableWriter[] = [];
  private picture?: Picture<Result>;
  private ledger = new Ledger();
  private inputCopy?: Spool;
  private checkpoint?: Checkpoint;
  private unlock?: () => void;
  private backend?: Backend<Result>;
  private bar?: ProgressBar;
  private total?: number;

  constructor(
    private readonly task: Task<Result>,
    private readonly call: Call,
    private readonly stop: AbortController,
  ) {
    this.flags = call.flags;
    this.members = new Members(call.model, call.flags);
    this.notes.push(...call.notes);
  }

  /** Rejects at an interrupt, so that nothing after `work` is started. */
  private wait<Value>(work: Promise<Value>): Promise<Value> {
    return unlessAborted(work, this.stop.signal);
  }

  private async openInput(): Promise<InputBytes | undefined> {
    const { input: path, checkpoint } = this.flags;
    const input = path === undefined ? undefined : openInput(path);
    if (!input || !checkpoint || input.size !== undefined) return input;
    this.inputCopy = new Spool(`${checkpoint}.input.part`, checkpoint, { mode: PRIVATE });
    return copyInput(input, this.inputCopy);
  }

  private async openOutputs(setting: OutputSetting): Promise<void> {
    const { task, outputs, notes } = this;
    const { source } = setting;
    for (const output of task.outputs) outputs.push(await openOutput(output, setting));
    this.writers.push(...outputs.map(({ writer }) => writer));
    notes.push(...source.notes);
    if (source.passed.length === 0) return;
    const fate = outputs.some(({ format }) => format === "csv") ? "passed through" : "left out of .npy";
    notes.push(`${fate}: ${listOfHeaders(source.passed)}`);
  }

  /** A bad cell must show now: mending it later would change the input, and so lose the checkpoint. */
  private async countMembers(input: InputBytes): Promise<number> {
    let count = 0;
    for await (const rows of (await this.members.open(input)).batches) count += rows.count;
    return count;
  }

  private async loadCheckpoint(
    path: string,
    input: InputBytes | undefined,
    usual: Conventions,
  ): Promise<Checkpoint> {
    const { task, flags, members, notes } = this;
    const formats = Object.fromEntries(
      task.outputs.map(({ name, path }) => [name, formatOf(path, flags.format)]),
    );
    const identity = identityOf(task, flags, members, formats, input && (await digestOf(input)));
    const checkpoint = new Checkpoint(path, identity, usual);
    checkpoint.load();
    this.ledger = checkpoint.ledger;
    const { method } = checkpoint.conventions;
    if (checkpoint.isResumed) notes.push(resumeNote(this.ledger.membersDone));
    if (method !== usual.method) notes.push(`went on with ${method}, the method that it began with`);
    return checkpoint;
  }

  private async write(block: Block, result: Result): Promise<number> {
    const { outputs } = this;
    if (outputs.some(({ writer }) => writer.isShown)) this.bar?.hide();
    let mostRows = 0;
    for (const output of outputs) mostRows = Math.max(mostRows, await output.write(block, result));
    // With no await between them, a checkpoint has the block in both the picture and the ledger, or in neither.
    this.picture?.add(block, result);
    this.ledger.markWritten(
      block,
      result,
      Object.fromEntries(outputs.map(({ writer }) => [writer.name, writer.extent()])),
    );
    if (!this.picture && outputs.every(({ writer }) => writer.isUnread)) throw new Unread();
    return mostRows;
  }

  private async deliver(): Promise<void> {
    const { writers, picture } = this;
    this.bar?.close();
    this.checkpoint?.stop();
    if (picture) {
      const writer = await this.wait(picture.draw(this.members, this.flags, this.ledger.tally));
      writers.push(writer);
      writer.begin();
    }
    for (const writer of writers) await this.wait(writer.stage());
    for (const writer of writers) writer.commit();
    // Results that nobody read stay in the checkpoint.
    if (!writers.some(({ isUnread }) => isUnread)) this.checkpoint?.remove();
  }

  /** Returns the exit status. */
  async run(): Promise<number> {
    const { task, flags, members, stop } = this;
    const workers = checkWorkers(flags.workers, usableCores());
    const seconds = checkpointSeconds(flags);
    if (flags.plot) checkPicturePath(flags.plot);
    checkPaths(task.outputs, flags, this.call.files);
    if (flags.checkpoint) this.unlock = lockCheckpoint(flags.checkpoint);
    const input = await this.wait(this.openInput());
    let source = await this.wait(members.open(input));
    const noMembers = Object.fromEntries(source.names.map((name) => [name, []]));
    const check = (): ReturnType<typeof task.check> =>
      task.check(members.optionsFor(noMembers, flags.method));
    const { system, rowsPerMember } = members.model.isLarge
      ? await interruptibly(check, stop.signal)
      : check();
    for (const warning of system.warnings) warn(inFlagWords(warning));
    const { layout } = system;
    const usual = { method: system.method, showsSweep: true };
    if (flags.checkpoint)
      this.checkpoint = await this.wait(this.loadCheckpoint(flags.checkpoint, input, usual));
    const { checkpoint, ledger } = this;
    const { method, showsSweep } = checkpoint?.conventions ?? usual;
    await this.wait(this.openOutputs({ flags, members, source, system, showsSweep, signal: stop.signal }));
    if (flags.plot) {
      const { population, batches } = await this.wait(survey(source, members));
      const destination = await openDestination(flags.plot, stop.signal);
      this.picture = new Picture(task.chart(system, population), population, destination, ledger.sketch);
      source = { ...source, batches };
    }

    if (flags.progress && !flags.quiet && process.stderr.isTTY)
      this.bar = new ProgressBar({
        done: () => this.ledger.membersDone,
        total: () => this.total ?? source.expectedCount(),
      });
    if (input && checkpoint?.isResumed === false) this.total = await this.wait(this.countMembers(input));
    this.backend = await task.start(workers, stop.signal);
    const { writers } = this;
    if (checkpoint) await this.wait(checkpoint.start(writers, 1000 * seconds, (error) => stop.abort(error)));
    else for (const writer of writers) writer.begin();

    this.bar?.startClock();
    await runPipeline({
      source,
      optionsFor: ({ numbers }) =>
        members.optionsFor(numbers, method === usual.method ? flags.method : method),
      backend: this.backend,
      ledger,
      // A row takes memory for each coordinate.
      rowsPerMember: rowsPerMember * layout.dimension,
      stop,
      write: async (block, result) => (await this.write(block, result)) * layout.dimension,
    });
    await this.deliver();
    const hasFailures = ledger.tally.firstFailure !== undefined;
    if (hasFailures || !flags.quiet) console.error(`lexgrad: ${summaryOf(ledger.tally, this.notes)}`);
    return hasFailures ? 1 : 0;
  }

  async close(): Promise<void> {
    this.stop.abort();
    this.bar?.close();
    try {
      this.checkpoint?.stop();
    } catch {
      // As on a full disk. The last checkpoint that was saved still holds.
    }
    for (const writer of this.writers) writer.cleanUp();
    this.inputCopy?.remove();
    this.unlock?.();
    await this.backend?.close();
  }
}

/** Returns the exit status. Aborting `stop` ends the job, which then keeps only its checkpoint. */
export async function runJob<Result extends Outcome>(
  task: Task<Result>,
  call: Call,
  stop: AbortController,
): Promise<number> {
  const job = new Execution(task, call, stop);
  try {
    return await job.run();
  } finally {
    await job.close();
  }
}
