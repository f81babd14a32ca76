// Where a table ends up: a file that is replaced in one step, or a stream.
import { constants, fstatSync, openSync, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { CommandError, codeOf, fileError } from "../errors.js";
import { FileDestination } from "./file-destination.js";
import { resolvePath, STANDARD_ERROR } from "./paths.js";
import { StreamDestination } from "./stream-destination.js";

export type Destination = FileDestination | StreamDestination;

const READER_POLL_MS = 20;

/** Waits for a reader, as the shell does; but a blocking `open` would be deaf to Ctrl-C. */
async function openPipe(path: string, signal: AbortSignal): Promise<number> {
  for (;;) {
    try {
      return openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
    } catch (error) {
      if (codeOf(error) !== "ENXIO") throw error;
    }
    await setTimeout(READER_POLL_MS, undefined, { signal });
  }
}

async function open(path: string, label: string, signal: AbortSignal): Promise<Destination> {
  const target = resolvePath(path);
  // Opening a descriptor's file anew would lose its offset, so that >> would not append.
  // A pipe has no offset, and is opened anew so that its other writers do not become non-blocking too.
  if (typeof target === "number" && (target <= STANDARD_ERROR || !fstatSync(target).isFIFO()))
    return new StreamDestination(label, target);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory() || /[/\\]$/.test(path))
    throw new CommandError(`cannot write ${path}: it is a folder. Name a file in it`);
  if (stats?.isFIFO()) return new StreamDestination(label, await openPipe(path, signal));
  if (stats && !stats.isFile()) return new StreamDestination(label, openSync(path, "w"));
  return new FileDestination(label, String(target), stats);
}

/** Fails now, not after hours of work, if the path cannot be written. "-" is standard output. */
export async function openDestination(path: string, signal: AbortSignal): Promise<Destination> {
  const label = path === "-" ? "standard output" : path;
  try {
    return await open(path, label, signal);
  } catch (error) {
    throw fileError(`write ${label}`, error);
  }
}
