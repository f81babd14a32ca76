// A descriptor, a named pipe or a device: written as the rows come, and never replaced.
import { createWriteStream, fstatSync, fsyncSync, writeSync } from "node:fs";
import { Socket } from "node:net";
import type { Writable } from "node:stream";
import { isatty } from "node:tty";
import { attempt, codeOf, fileError } from "../errors.js";
import { STANDARD_ERROR, STANDARD_OUTPUT } from "./paths.js";
import { writeAll } from "./spool.js";

function streamFor(fd: number): Writable | undefined {
  const stats = fstatSync(fd);
  // Fails now if the descriptor is not for writing.
  if (!stats.isFIFO() && !stats.isSocket()) writeSync(fd, new Uint8Array(0));
  // Node's own stream for a redirected file does not notice a short write.
  if (stats.isFile()) return undefined;
  if (fd === STANDARD_OUTPUT) return process.stdout;
  if (fd === STANDARD_ERROR) return process.stderr;
  // A file stream would wait for a slow reader on a thread, and the process cannot exit while one waits.
  return stats.isFIFO() ? new Socket({ fd, readable: false }) : createWriteStream("", { fd });
}

export class StreamDestination {
  /** The reader has gone, as `head` does. That is not an error. */
  isClosed = false;
  private readonly stream?: Writable;

  constructor(
    readonly label: string,
    private readonly fd: number,
  ) {
    this.stream = streamFor(fd)?.on("error", () => {});
  }

  get isTerminal(): boolean {
    return isatty(this.fd);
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

  /** Makes a redirected file durable. */
  sync(): void {
    if (!this.stream) attempt(`write ${this.label}`, () => fsyncSync(this.fd));
  }
}
