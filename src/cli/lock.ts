// One command at a time on a checkpoint. The operating system holds the lock on an open file, so it ends with the
// process, however that dies, and needs no PID or clock.
import { spawnSync } from "node:child_process";
import { closeSync, constants, fstatSync, openSync, rmSync, statSync } from "node:fs";
import { attempt, CommandError, codeOf } from "./errors.js";
import { warn } from "./messages.js";

/** Where `open` itself can lock: O_EXLOCK, and libuv's UV_FS_O_EXLOCK. Node names neither. */
const LOCKING_FLAGS: Partial<Record<NodeJS.Platform, number>> = {
  darwin: 0x20 | constants.O_NONBLOCK,
  freebsd: 0x20 | constants.O_NONBLOCK,
  win32: 0x10000000,
};

/** A lock is taken again if its file was replaced meanwhile. Where inode numbers are unstable, it always seems so. */
const MAX_TRIES = 5;

type Outcome = "locked" | "busy" | "unsupported";

/** Node has no flock(2), but util-linux and BusyBox have a command. It locks our descriptor, so the lock outlives it. */
function flock(fd: number): Outcome {
  const { status, stderr } = spawnSync("flock", ["-n", "3"], { stdio: ["ignore", "ignore", "pipe", fd] });
  if (status === 0) return "locked";
  return status === 1 && stderr.length === 0 ? "busy" : "unsupported";
}

function openLocked(path: string): { fd?: number; outcome: Outcome } {
  const flags = constants.O_RDWR | constants.O_CREAT;
  const locking = LOCKING_FLAGS[process.platform];
  if (locking === undefined) {
    const fd = openSync(path, flags);
    return { fd, outcome: flock(fd) };
  }
  try {
    return { fd: openSync(path, flags | locking), outcome: "locked" };
  } catch (error) {
    if (codeOf(error) === "EAGAIN" || codeOf(error) === "EBUSY") return { outcome: "busy" };
    return { fd: openSync(path, flags), outcome: "unsupported" };
  }
}

function unlock(fd: number, path: string): void {
  // The name goes while the lock is held, or the next holder's would go. Windows removes no locked file.
  const steps = [(): void => rmSync(path, { force: true }), (): void => closeSync(fd)];
  for (const step of process.platform === "win32" ? steps.reverse() : steps) {
    try {
      step();
    } catch {
      // A file that stays behind locks nothing.
    }
  }
}

/** Returns the function that unlocks it. */
export function lockCheckpoint(checkpoint: string): () => void {
  // Not the checkpoint itself, which each save replaces; nor FILE.lock, which a caller's own flock may hold.
  const path = `${checkpoint}.lock.part`;
  return attempt(`write ${checkpoint}`, () => {
    for (let tries = 1; ; tries++) {
      const { fd, outcome } = openLocked(path);
      if (outcome === "busy" || fd === undefined) {
        if (fd !== undefined) closeSync(fd);
        throw new CommandError(
          `another command is using ${checkpoint}. Wait for it, end it, or name another checkpoint`,
        );
      }
      if (outcome === "unsupported")
        warn(`cannot lock ${checkpoint}: flock is missing or fails here. Run one command at a time on it`);
      // The last holder may have removed the file between our opening and locking it.
      const isCurrent = statSync(path, { throwIfNoEntry: false })?.ino === fstatSync(fd).ino;
      if (isCurrent || tries === MAX_TRIES) return () => unlock(fd, path);
      closeSync(fd);
    }
  });
}
