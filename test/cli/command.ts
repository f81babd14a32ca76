// Runs the built command in a scratch folder, as a user would.
import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { onTestFinished } from "vitest";

const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** Starts a command as PID 1, with mounts of its own. It needs root, which CI has. */
export const CONTAINER = "unshare --pid --mount-proc --kill-child";
export const HAS_CONTAINERS = spawnSync("sh", ["-c", `${CONTAINER} true`]).status === 0;

/** CSV → its columns by name, as text. */
export function columnsOf(csv) {
  const [names, ...rows] = Papa.parse(csv, { delimiter: ",", skipEmptyLines: true }).data;
  return Object.fromEntries(names.map((name, k) => [name, rows.map((row) => row[k])]));
}

export const numbers = (cells) => Float64Array.from(cells, Number);

/** A folder with these files, for one test. */
export function scratch(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "lexgrad-cli-"));
  const running = new Map();
  onTestFinished(async () => {
    for (const child of running.keys()) child.kill("SIGKILL");
    await Promise.all(running.values());
    rmSync(cwd, { recursive: true });
  });

  function launch(program, words) {
    const env = { ...process.env, NODE: process.execPath, CLI };
    const child = spawn(program, words, { cwd, env });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => {
        output[name] += text;
      });
    }
    child.stdin.on("error", () => {});
    const ended = new Promise((resolve) =>
      child.on("close", (status, signal) => {
        running.delete(child);
        resolve({ status, signal, ...output });
      }),
    );
    running.set(child, ended);
    /** Waits until `condition` holds (true) or the process has ended (false). */
    async function until(condition) {
      while (running.has(child) && !condition()) await setTimeout(5);
      return running.has(child);
    }
    return { child, ended, output, until };
  }

  const folder = {
    cwd,
    path: (name) => join(cwd, name),
    read: (name, encoding = "utf8") => readFileSync(join(cwd, name), encoding),
    write: (name, content) => writeFileSync(join(cwd, name), content),
    list: () => readdirSync(cwd).sort(),
    /** `words` is a list, or text that is split at spaces. */
    start: (words, nodeFlags = []) =>
      launch(process.execPath, [...nodeFlags, CLI, ...(Array.isArray(words) ? words : words.split(" "))]),
    run(words, input) {
      const { child, ended } = folder.start(words);
      child.stdin.end(input);
      return ended;
    },
    /** Like `start`, as PID 1. `kill` signals the command itself. */
    contain(words) {
      const [program, ...flags] = CONTAINER.split(" ");
      const job = launch(program, [...flags, process.execPath, CLI, ...words.split(" ")]);
      const children = `/proc/${job.child.pid}/task/${job.child.pid}/children`;
      const pid = () => Number.parseInt(readFileSync(children, "utf8"), 10);
      return { ...job, kill: (signal) => process.kill(pid(), signal) };
    },
    /** A bash script, in which `lexgrad` is the command. */
    shell: (script) => launch("bash", ["-c", `lexgrad() { "$NODE" "$CLI" "$@"; }\n${script}`]).ended,
  };
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}
