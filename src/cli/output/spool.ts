// A file that grows out of sight until it is whole.
import { closeSync, fsyncSync, ftruncateSync, openSync, rmSync, writeSync } from "node:fs";
import { attempt } from "../errors.js";

/** On a nearly full disk a write takes only some of the bytes, and only the next one fails. */
export function writeAll(fd: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length; )
    done += writeSync(fd, bytes, done, bytes.length - done, position === undefined ? null : position + done);
}

export class Spool {
  private fd?: number;
  length: number;

  /**
   * @param label the file that messages name.
   * @param keptLength goes on with an existing file from this byte.
   */
  constructor(
    readonly path: string,
    private readonly label: string,
    keptLength?: number,
  ) {
    this.length = keptLength ?? 0;
    this.fd = attempt(`write ${label}`, () => {
      if (keptLength !== undefined) return openSync(path, "r+");
      // A leftover may be a link to a finished output, which must not be emptied.
      rmSync(path, { force: true });
      return openSync(path, "wx");
    });
  }

  private use(work: (fd: number) => void): void {
    attempt(`write ${this.label}`, () => work(this.fd as number));
  }

  append(bytes: Uint8Array): void {
    this.use((fd) => writeAll(fd, bytes, this.length));
    this.length += bytes.length;
  }

  overwriteStart(bytes: Uint8Array): void {
    this.use((fd) => writeAll(fd, bytes, 0));
  }

  sync(): void {
    if (this.fd !== undefined) this.use(fsyncSync);
  }

  /** Drops what an interrupted run wrote beyond the end, and makes the rest durable. */
  finish(): void {
    this.use((fd) => ftruncateSync(fd, this.length));
    this.sync();
    this.close();
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  remove(): void {
    this.close();
    rmSync(this.path, { force: true });
  }
}
