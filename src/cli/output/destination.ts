// Where a table ends up: a file that is replaced in one step, or a stream.
import {
  accessSync,
  chmodSync,
  constants,
  copyFileSync,
  createWriteStream,
  fstatSync,
  linkSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Writable } from "node:stream";
import { attempt, CommandError, codeOf, fileError } from "../errors.js";
import { writeAll } from "./spool.js";

const STANDARD_OUTPUT = 1;

export class FileDestination {
  /** Beside the file, since a rename cannot cross file systems. */
  readonly stagingPath: string;

  constructor(
    readonly label: string,
    readonly path: string,
  ) {
    this.stagingPath = join(
      dirname(path),
      `.${basename(path).slice(0, 60)}.${process.pid}-${FileDestination.count++}.part`,
    );
  }

  private static count = 0;

  /** Brings a finished file next to the destination, and leaves it where it was too. */
  stage(finished: string): void {
    attempt(`write ${this.label}`, () => {
      if (finished === this.stagingPath) return;
      try {
        linkSync(finished, this.stagingPath);
      } catch {
        copyFileSync(finished, this.stagingPath);
      }
    });
  }

  replace(): void {
    attempt(`write ${this.label}`, () => {
      const earlier = statSync(this.path, { throwIfNoEntry: false });
      if (earlier) chmodSync(this.stagingPath, earlier.mode);
      renameSync(this.stagingPath, this.path);
    });
  }

  cleanUp(): void {
    rmSync(this.stagingPath, { force: true });
  }
}

/** Standard output, a named pipe or a device. */
export class StreamDestination {
  /** The reader has gone, as `head` does. That is not an error. */
  isClosed = false;
  private readonly stream?: Writable;

  constructor(
    readonly label: string,
    readonly path: string,
    private readonly fd: number,
  ) {
    // Node's own stream for a redirected file does not notice a short write.
    if (fstatSync(fd).isFile()) return;
    this.stream = fd === STANDARD_OUTPUT ? process.stdout : createWriteStream("", { fd });
    this.stream.on("error", () => {});
  }

  async write(bytes: Uint8Array): Promise<void> {
    const { stream } = this;
    if (this.isClosed) return;
    try {
      if (!stream) return writeAll(this.fd, bytes);
      await new Promise<void>((resolve, reject) =>
        stream.write(bytes, (error) => (error ? reject(error) : resolve())),
      );
    } catch (error) {
      this.isClosed = codeOf(error) === "EPIPE" || codeOf(error) === "ECONNRESET";
      if (!this.isClosed) throw fileError(`write ${this.label}`, error);
    }
  }
}

export type Destination = FileDestination | StreamDestination;

/** The one name of a file that may not exist yet, through any symbolic links. */
export function canonicalPath(path: string): string {
  return statSync(path, { throwIfNoEntry: false })?.isFile()
    ? realpathSync(path)
    : join(realpathSync(dirname(path)), basename(path));
}

/** Fails now, not after hours of work, if the path cannot be written. "-" is standard output. */
export function openDestination(path: string): Destination {
  if (path === "-" || path === "/dev/stdout")
    return new StreamDestination("standard output", "-", STANDARD_OUTPUT);
  return attempt(`write ${path}`, () => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory() || /[/\\]$/.test(path))
      throw new CommandError(`cannot write ${path}: it is a folder`);
    if (stats && !stats.isFile()) return new StreamDestination(path, path, openSync(path, "w"));
    const target = canonicalPath(path);
    accessSync(dirname(target), constants.W_OK);
    if (stats) accessSync(target, constants.W_OK);
    return new FileDestination(path, target);
  });
}
