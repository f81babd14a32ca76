// Descriptors, locks and containers, as real hosts have them.
import { chmodSync, chownSync, existsSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CONTAINER, columnsOf, HAS_CONTAINERS, scratch } from "../../cli/command.ts";
import { JOB } from "../../cli/files.ts";

const ENDLESS = "run --potential pendulum --dt 0.1 --steps 1e12 --p0 0 --x0 1 --workers 1";

const staged = (folder) => folder.list().filter((name) => name.startsWith("."));

describe("a descriptor is written where it stands", () => {
  test.each([
    "-o /dev/fd/1 >> log",
    "-o /proc/self/fd/1 >> log",
    "-o /dev/stderr 2>> log",
    "-o /dev/fd/3 3>> log",
    "-o link >> log",
    "-o /dev/fd/3 --checkpoint job 3>> log",
    "-o /dev/fd/3 3>&1 | cat >> log",
  ])("%s", async (words) => {
    const folder = scratch({ log: "earlier\n" });
    await folder.shell(`ln -s /dev/stdout link; lexgrad ${JOB} --x0 7 ${words}`);
    expect(folder.read("log")).toMatch(/^earlier\nx0,.*\n7,.*\n$/);
  });

  test.each([
    ["-o /dev/fd/3 3< in.csv --x0 1", "bad file descriptor"],
    ["-i in.csv >> in.csv", "has two uses"],
  ])("but %s is refused", async (words, message) => {
    const folder = scratch({ "in.csv": "x0\n1\n" });
    const { status, stderr } = await folder.shell(`lexgrad ${JOB} ${words}`);
    expect([status, stderr, folder.read("in.csv")]).toEqual([2, expect.stringContaining(message), "x0\n1\n"]);
  });
});

test.each([
  ["", /^\.out/],
  [" --checkpoint job", /^job$/],
])("the rows of a private file are private while they gather%s", async (words, lastMade) => {
  const folder = scratch({ "out.csv": "earlier" });
  chmodSync(folder.path("out.csv"), 0o600);
  await folder
    .start(`${ENDLESS} -o out.csv${words}`)
    .until(() => folder.list().some((name) => lastMade.test(name)));
  const names = folder.list().filter((name) => !/lock|next/.test(name));
  expect(names.map((name) => statSync(folder.path(name)).mode & 0o777)).toEqual(
    Array(words ? 3 : 2).fill(0o600),
  );
});

describe("a checkpoint's lock", () => {
  const words = `${ENDLESS} --checkpoint job`;
  const BUSY = { status: 2, stderr: expect.stringContaining("another command is using job") };

  test("refuses a second command, and is free at once after kill -9", async () => {
    const folder = scratch();
    const first = folder.start(words);
    await first.until(() => existsSync(folder.path("job")));
    // The first refusal must leave the lock as it was.
    for (const name of ["job", "./job"])
      expect((await folder.run(`${ENDLESS} --checkpoint ${name}`)).stderr).toContain(`is using ${name}`);
    first.child.kill("SIGKILL");
    await first.ended;
    expect((await folder.run(words.replace("0.1", "0.2"))).stderr).toContain("--dt was 0.1");
  });

  test.runIf(HAS_CONTAINERS)("holds between containers with one PID", async () => {
    const folder = scratch();
    await folder.contain(words).until(() => existsSync(folder.path("job")));
    expect(await folder.contain(words).ended).toMatchObject(BUSY);
  });

  test("is done without, with a warning, where there is no flock", async () => {
    const folder = scratch();
    const { status, stderr } = await folder.shell(`PATH=/absent lexgrad ${JOB} --x0 1 --checkpoint job`);
    expect([status, stderr, folder.list()]).toEqual([0, expect.stringMatching(/warning: cannot lock/), []]);
  });
});

describe.runIf(HAS_CONTAINERS)("in a container", () => {
  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("%s gives status %i", async (signal, status) => {
    const folder = scratch();
    const { ended, until, kill } = folder.contain(`${ENDLESS} -o out.csv`);
    await until(() => staged(folder).length > 0);
    kill(signal);
    expect([(await ended).status, folder.list()]).toEqual([status, []]);
  });

  test.each(["-i pipe", "--x0 1 -o pipe"])("so it does while %s waits", async (words) => {
    const folder = scratch();
    await folder.shell("mkfifo pipe");
    const { ended, until, kill } = folder.contain(`${JOB} ${words} --checkpoint job`);
    await until(() => folder.list().length > 1);
    kill("SIGTERM");
    expect([(await ended).status, folder.list()]).toEqual([143, ["pipe"]]);
  });

  test("two jobs with one PID and like names each get their own rows", async () => {
    const folder = scratch();
    const name = (k) => `${"n".repeat(60)}${k}.csv`;
    const jobs = [1, 2].map((k) => folder.contain(`${JOB} -i - -o ${name(k)}`));
    for (const [k, { child, until }] of jobs.entries()) {
      child.stdin.write(`x0\n${`${k + 1}\n`.repeat(3000)}`);
      await until(() => staged(folder).length > k);
    }
    for (const { child, ended } of jobs) {
      child.stdin.end();
      expect((await ended).status).toBe(0);
    }
    for (const k of [1, 2]) expect(columnsOf(folder.read(name(k))).x0).toEqual(Array(3000).fill(`${k}`));
  });

  const READ_ONLY = "mount --bind -o ro app app;";
  test.each([
    ["", ""],
    ["", "--checkpoint job"],
    [READ_ONLY, ""],
    [READ_ONLY, "--checkpoint job"],
  ])("a bind-mounted file is written in place: %s %s", async (mount, words) => {
    const folder = scratch({ "host.csv": "earlier and longer\n".repeat(100) });
    const inside = `${mount} mount --bind host.csv app/out.csv; "$NODE" "$CLI" ${JOB} --x0 7 -o app/out.csv ${words}`;
    const { status, stdout, stderr } = await folder.shell(
      `mkdir app tmp; touch app/out.csv; TMPDIR=$PWD/tmp ${CONTAINER} sh -ec '${inside}' && find . -type f | sort`,
    );
    expect([status, stdout], stderr).toEqual([0, "./app/out.csv\n./host.csv\n"]);
    expect(columnsOf(folder.read("host.csv")).x0).toEqual(["7"]);
  });

  test.each(["", "setpriv --bounding-set -chown"])("another user's file stays theirs: %s", async (prefix) => {
    const folder = scratch({ "out.csv": "earlier" });
    chownSync(folder.path("out.csv"), 1234, 5678);
    await folder.shell(`${prefix} "$NODE" "$CLI" ${JOB} --x0 7 -o out.csv`);
    expect(statSync(folder.path("out.csv"))).toMatchObject({ uid: 1234, gid: 5678 });
    expect(columnsOf(folder.read("out.csv")).x0).toEqual(["7"]);
  });
});
