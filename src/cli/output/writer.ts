// Writes one table, block by block, and delivers it when the job is done.
import { createHash, type Hash } from "node:crypto";
import { createReadStream } from "node:fs";
import { tmpdir } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { Destination } from "./destination.js";
import { FileDestination, scratchPath } from "./file-destination.js";
import { PRIVATE, SHARED, Spool } from "./spool.js";
import { StreamDestination } from "./stream-destination.js";
import type { Encoder, TableRows } from "./table.js";

/** How much of a table is written. The digest leaves out the header, which may be written again. */
export interface Extent {
  rows: number;
  bytes: number;
  sha256: string;
}

/** Rows encoded at once. One member may have millions of samples. */
const PIECE_ROWS = 1024;
/** Fewer rows if the text that passes through would be longer than this. */
const PIECE_LENGTH = 2 ** 20;

const LINE_FEED = 10;

export class TableWriter {
  private spool?: Spool;
  private hash?: Hash;
  private rows = 0;
  private hasHeader = false;
  /** A resumed file has a header of another length, which cannot be written again in its place. */
  private keepsHeader = false;

  constructor(
    readonly name: string,
    private readonly encoder: Encoder,
    readonly destination: Destination,
  ) {}

  /** The permissions of any file that holds its rows on their way. */
  get mode(): number {
    return this.destination instanceof FileDestination ? this.destination.mode : SHARED;
  }

  /** With `partPath`, rows gather in that file of a checkpoint, and not where they would be lost. */
  begin(partPath?: string): void {
    const { destination, encoder, mode } = this;
    if (partPath) this.hash = createHash("sha256");
    if (partPath) this.spool = new Spool(partPath, partPath, { mode });
    else if (destination instanceof FileDestination)
      this.spool = new Spool(destination.stagingPath, destination.label, { mode });
    else if (encoder.countsRows)
      this.spool = new Spool(scratchPath(tmpdir(), "lexgrad"), `to ${tmpdir()}`, { mode: PRIVATE });
    this.spool?.append(encoder.header(0));
  }

  /** False if the file does not hold what the checkpoint says. */
  async resume(partPath: string, { rows, bytes, sha256 }: Extent): Promise<boolean> {
    this.spool = new Spool(partPath, partPath, { keptLength: bytes });
    this.hash = createHash("sha256");
    this.rows = rows;
    // Another release may have spelled the header otherwise, but in as many lines.
    const header = this.encoder.header(0);
    let headerLines = header.filter((byte) => byte === LINE_FEED).length;
    let headerLength = 0;
    for await (const chunk of createReadStream(partPath, { end: bytes - 1 })) {
      let start = 0;
      while (headerLines > 0 && start < chunk.length) if (chunk[start++] === LINE_FEED) headerLines--;
      headerLength += start;
      this.hash.update(chunk.subarray(start));
    }
    this.keepsHeader = headerLength !== header.length && !this.encoder.countsRows;
    return this.extent().sha256 === sha256;
  }

  extent(): Extent {
    return { rows: this.rows, bytes: this.spool?.length ?? 0, sha256: this.hash?.copy().digest("hex") ?? "" };
  }

  get isUnread(): boolean {
    return this.destination instanceof StreamDestination && this.destination.isClosed;
  }

  /** Its rows appear on a terminal as they come. */
  get isShown(): boolean {
    return !this.spool && this.destination instanceof StreamDestination && this.destination.isTerminal;
  }

  /** The header waits for the first rows, so that a bad call prints nothing. */
  private async stream(bytes?: Uint8Array): Promise<void> {
    const destination = this.destination as StreamDestination;
    if (!this.hasHeader) await destination.write(this.encoder.header(0));
    this.hasHeader = true;
    if (bytes) await destination.write(bytes);
  }

  async write(rows: TableRows, text: readonly string[] | undefined): Promise<void> {
    const longest = text?.reduce((most, { length }) => Math.max(most, length), 1) ?? 1;
    const piece = Math.min(PIECE_ROWS, Math.ceil(PIECE_LENGTH / longest));
    for (let from = 0; from < rows.count && !this.isUnread; from += piece) {
      const bytes = this.encoder.encode(rows, from, Math.min(from + piece, rows.count), text);
      this.hash?.update(bytes);
      if (this.spool) this.spool.append(bytes);
      else await this.stream(bytes);
      // Lets Ctrl-C and the threads' messages in.
      if (from + piece < rows.count) await setImmediate();
    }
    this.rows += rows.count;
  }

  sync(): void {
    this.spool?.sync();
  }

  /** Does all that can fail for want of space, and replaces no file yet. */
  async stage(): Promise<void> {
    const { spool, destination } = this;
    if (!spool) return this.stream();
    if (!this.keepsHeader) spool.overwriteStart(this.encoder.header(this.rows));
    spool.finish();
    if (destination instanceof FileDestination) return destination.stage(spool.path);
    for await (const chunk of createReadStream(spool.path)) {
      await destination.write(chunk);
      if (destination.isClosed) break;
    }
    // The checkpoint is about to go, and with it the only other copy.
    if (this.hash) destination.sync();
  }

  commit(): void {
    if (this.destination instanceof FileDestination) this.destination.commit();
  }

  /** A checkpoint's file is left to the checkpoint. */
  cleanUp(): void {
    if (this.hash) this.spool?.close();
    else this.spool?.remove();
    if (this.destination instanceof FileDestination) this.destination.cleanUp();
  }
}
