// Outputs and signals, as real hosts have them.
import { once } from "node:events";
import { lstatSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { columnsOf, scratch } from "./command.ts";
import { JOB } from "./files.ts";

test("a dangling link gets its file, through a chain and a linked folder", async () => {
  const folder = scratch();
  await folder.shell(
    `mkdir -p a/b; ln -s a/b short; ln -s short/../next link; ln -s new.csv a/next; lexgrad ${JOB} --x0 7 -o link`,
  );
  expect(columnsOf(folder.read("a/new.csv")).x0).toEqual(["7"]);
  expect(["link", "a/next"].map((name) => lstatSync(folder.path(name)).isSymbolicLink())).toEqual([
    true,
    true,
  ]);
});

test("a loop of links is refused", async () => {
  const { status, stderr } = await scratch().shell(`ln -s a b; ln -s b a; lexgrad ${JOB} --x0 1 -o a`);
  expect([status, stderr]).toEqual([2, expect.stringContaining("cannot write a: too many symbolic links")]);
});

describe("a named pipe with no reader", () => {
  /** The lock is taken just before the outputs are opened. */
  async function waiting() {
    const folder = scratch();
    await folder.shell("mkfifo pipe");
    const job = folder.start(`${JOB} --x0 7 -o pipe --checkpoint job`);
    expect(await job.until(() => folder.list().length > 1)).toBe(true);
    return { folder, ...job };
  }

  test("can be interrupted", async () => {
    const { folder, child, ended } = await waiting();
    child.kill("SIGINT");
    expect([(await ended).signal, folder.list()]).toEqual(["SIGINT", ["pipe"]]);
  });

  test("is written once one comes", async () => {
    const { folder, ended } = await waiting();
    expect(columnsOf((await folder.shell("cat pipe")).stdout).x0).toEqual(["7"]);
    expect((await ended).status).toBe(0);
  });
});

test("an interrupt that also ends the reader is still an interrupt", async () => {
  const { child, ended, until, output } = scratch().start(`${JOB} --x0 0:1:1e12 --workers 1`);
  await until(() => output.stdout !== "");
  // Stopped, so that it finds both at once.
  child.kill("SIGSTOP");
  child.kill("SIGINT");
  await once(child.stdout.destroy(), "close");
  child.kill("SIGCONT");
  expect((await ended).signal).toBe("SIGINT");
});

test("a named pipe as the input waits for its writer, which cannot hold up a failed job", async () => {
  const folder = scratch();
  await folder.shell("mkfifo pipe");
  const { ended, until } = folder.start(`${JOB} -i pipe --checkpoint job`);
  expect(await until(() => folder.list().includes("job.input.part"))).toBe(true);
  await folder.shell("printf 'x0\\n7\\n' > pipe");
  expect(columnsOf((await ended).stdout).x0).toEqual(["7"]);
  const idle = await folder.shell(`exec 3<> pipe; yes oops | head -3000 >&3; lexgrad ${JOB} -i pipe`);
  expect([idle.status, idle.stderr]).toEqual([2, expect.stringContaining("no column gives x0")]);
});

test("the output's new name is on the disk before the checkpoint goes", async () => {
  const folder = scratch({
    "trace.cjs": `const fs = require("fs"), { basename } = require("path");
const nameOf = (file) => basename(typeof file === "number" ? fs.readlinkSync("/proc/self/fd/" + file) : file);
for (const [call, k] of [["fsync", 0], ["rename", 1], ["rm", 0]]) {
  const real = fs[call + "Sync"];
  fs[call + "Sync"] = (...args) => (console.log(call, nameOf(args[k])), real(...args));
}
require("module").syncBuiltinESMExports();`,
  });
  const { stdout } = await folder.shell(
    `mkdir to keep; "$NODE" -r ./trace.cjs "$CLI" ${JOB} --x0 1 -o to/out.csv --checkpoint keep/job`,
  );
  expect(stdout).toContain("fsync job.next.part\nrename job\nfsync keep\n");
  expect(stdout).toContain(
    "fsync job.members.part\nrename out.csv\nfsync to\nrm job\nfsync keep\nrm job.members.part\n",
  );
});
