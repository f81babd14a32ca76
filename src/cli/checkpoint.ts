// Keeps a job's progress on disk. The format is in docs/formats.md.
import { existsSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { type StoredFormat, seal, unseal } from "../ensemble/envelope.js";
import type { Method } from "../options/types.js";
import { BUILD } from "../queue/protocol.js";
import { attempt, CommandError } from "./errors.js";
import { Ledger, type Tally } from "./ledger.js";
import { SHARED, Spool, syncFolderOf } from "./output/spool.js";
import type { Extent, TableWriter } from "./output/writer.js";
import type { Sketch } from "./plot/sketch.js";

const CHECKPOINT: StoredFormat = { name: "checkpoint", signature: "LEXGRADC", version: 2 };

/** All that decides the output, as text. The keys are the names that messages use, such as --dt. */
export type Identity = Readonly<Record<string, string>>;

export const INPUT_KEY = "the input";
export const PLOT_KEY = "--plot";

/** What decides the output though no flag says it. A job keeps those that it began with. */
export interface Conventions {
  method: Method;
  /** Samples and crossings in CSV end with the swept values. */
  showsSweep: boolean;
}

function conventionsOfVersion1(job: Identity): Conventions {
  return { method: (job["--method"] ?? "locally-exact") as Method, showsSweep: false };
}

interface Description {
  job: Identity;
  conventions: Conventions;
  tally: Tally;
  tables: Readonly<Record<string, Extent>>;
  sketch?: Sketch;
  /** Paused runs are the library's own data, so only the build that wrote them reads them. */
  build: string;
}

const THIS_BUILD = `${BUILD} ${process.versions.v8}`;

/** Saving takes at most this share of the time, however large the paused runs are. */
const MAX_SHARE = 0.05;

/** A model file may have a list of any length. */
const MAX_SHOWN = 1000;

function difference(saved: Identity, wanted: Identity): string | undefined {
  const key = Object.keys({ ...saved, ...wanted }).find((name) => saved[name] !== wanted[name]);
  if (key === INPUT_KEY) return "the input has changed";
  if (key === PLOT_KEY)
    return saved[key]
      ? "--plot was given, and is now left out"
      : "--plot was not given, so it kept nothing to draw. Leave --plot out";
  if (!key) return undefined;
  const [before, now] = [saved, wanted].map((job) => job[key] ?? "not given");
  return before.length + now.length > MAX_SHOWN
    ? `${key} has changed`
    : `${key} was ${before} and is now ${now}`;
}

export class Checkpoint {
  ledger: Ledger = new Ledger();
  isResumed = false;
  private savedRevision?: number;
  private writers: readonly TableWriter[] = [];
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly path: string,
    private readonly job: Identity,
    public conventions: Conventions,
  ) {}

  private partPath({ name }: TableWriter): string {
    return `${this.path}.${name}.part`;
  }

  private syncFolder(): void {
    attempt(`write ${this.path}`, () => syncFolderOf(this.path));
  }

  private refusal(problem: string): CommandError {
    return new CommandError(
      `cannot go on from ${this.path}. ${problem}. To start afresh, name another checkpoint`,
    );
  }

  /** Reads the file if there is one, and changes nothing. An empty one, as mktemp makes, counts as none. */
  load(): void {
    const { path } = this;
    const stats = attempt(`read ${path}`, () => statSync(path, { throwIfNoEntry: false }));
    if (stats && !stats.isFile()) throw this.refusal("It is not a regular file");
    if (!stats?.size) return;
    const bytes = attempt(`read ${path}`, () => readFileSync(path));
    try {
      const { version, description, body } = unseal(CHECKPOINT, bytes);
      const { job, conventions, tally, tables, sketch, build } = description as Description;
      const change = difference(job, this.job);
      if (change) throw new Error(`It belongs to another job: ${change}`);
      this.ledger = new Ledger(tally, tables, build === THIS_BUILD ? deserialize(body) : [], sketch);
      this.conventions = version === 1 ? conventionsOfVersion1(job) : conventions;
      this.isResumed = true;
    } catch (error) {
      throw this.refusal((error as Error).message);
    }
  }

  /** Opens the writers, and saves from now on. */
  async start(
    writers: readonly TableWriter[],
    intervalMs: number,
    onError: (error: unknown) => void,
  ): Promise<void> {
    this.writers = writers;
    for (const writer of writers) {
      const part = this.partPath(writer);
      if (!this.isResumed) writer.begin(part);
      else if (!existsSync(part)) throw this.refusal(`Its rows were in ${part}, which is missing`);
      else if (!(await writer.resume(part, this.ledger.extents[writer.name])))
        throw this.refusal(`Its rows in ${part} are damaged or cut short`);
    }
    // The names of the rows' files must be on the disk before the file that needs them.
    this.syncFolder();
    this.ledger.extents = Object.fromEntries(this.writers.map((writer) => [writer.name, writer.extent()]));
    this.save();
    const saveAndWait = (): void => {
      const start = performance.now();
      try {
        this.save();
        this.timer = setTimeout(saveAndWait, Math.max(intervalMs, (performance.now() - start) / MAX_SHARE));
      } catch (error) {
        onError(error);
      }
    };
    this.timer = setTimeout(saveAndWait, intervalMs);
  }

  /** The rows reach the disk before the file that counts them, and that file changes in one step. */
  private save(): void {
    const { ledger, path } = this;
    if (ledger.revision === this.savedRevision) return;
    for (const writer of this.writers) writer.sync();
    const description: Description = {
      job: this.job,
      conventions: this.conventions,
      tally: ledger.tally,
      tables: ledger.extents,
      sketch: ledger.sketch.seen > 0 ? ledger.sketch : undefined,
      build: THIS_BUILD,
    };
    const paused = serialize([...ledger.paused.values()]);
    const mode = this.writers.reduce((allowed, writer) => allowed & writer.mode, SHARED);
    const next = new Spool(`${path}.next.part`, path, { mode });
    try {
      next.append(seal(CHECKPOINT, description, paused.length, (body) => body.set(paused)));
      next.finish();
      attempt(`write ${path}`, () => renameSync(next.path, path));
      this.syncFolder();
    } finally {
      next.remove();
    }
    this.savedRevision = ledger.revision;
  }

  /** Saves for the last time, if it has started. */
  stop(): void {
    if (!this.timer) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.save();
  }

  /** The file goes first: rows without it are harmless, but it is refused without its rows. */
  remove(): void {
    rmSync(this.path, { force: true });
    this.syncFolder();
    for (const writer of this.writers) rmSync(this.partPath(writer), { force: true });
  }
}
