import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Runs a script of this folder in a process of its own. Its argument and its output are JSON. */
export function inFreshProcess(script, argument) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [path, JSON.stringify(argument)], { encoding: "utf8" }));
}

/** A member that fails stops early, which would flatter the time. */
export function completed(result) {
  if (result.status.some((status) => status !== 0)) throw new Error("A member of the benchmark failed");
  return result;
}
