// The limits that a container or a batch system puts on a process.
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { usableCores } from "../../../src/parallel/cores.ts";
import { scratch } from "../../cli/command.ts";

vi.mock("node:os", async (original) => ({ ...(await original()), availableParallelism: () => 64 }));

const V2 = (root) => `30 25 0:26 ${root} HERE/sys rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate`;
const V1 = (root) =>
  `31 25 0:27 ${root} HERE/set rw - cgroup cgroup rw,cpuset\n32 25 0:28 ${root} HERE/sys rw - cgroup cgroup rw,cpu,cpuacct`;
const v1Quota = (quota) => ({ "sys/cpu.cfs_quota_us": `${quota}\n`, "sys/cpu.cfs_period_us": "100000\n" });

test.each([
  ["a container", V2("/"), "0::/", { "sys/cpu.max": "200000 100000\n" }, 2],
  ["a fraction of a core", V2("/"), "0::/", { "sys/cpu.max": "25000 100000\n" }, 1],
  ["two cores and a half", V2("/"), "0::/", { "sys/cpu.max": "125000 50000\n" }, 3],
  ["no quota", V2("/"), "0::/", { "sys/cpu.max": "max 100000\n" }, 64],
  ["more quota than cores", V2("/"), "0::/", { "sys/cpu.max": "9900000 100000\n" }, 64],
  [
    "a stricter parent",
    V2("/"),
    "0::/a/b",
    { "sys/a/cpu.max": "3000 1000", "sys/a/b/cpu.max": "8000 1000" },
    3,
  ],
  ["another group's mount", V2("/other"), "0::/a", { "sys/cpu.max": "3000 1000" }, 64],
  ["cgroups 1", V1("/docker/a"), "5:cpuset:/\n4:cpu,cpuacct:/docker/a\n0::/", v1Quota(400000), 4],
  ["cgroups 1 with no quota", V1("/"), "4:cpu,cpuacct:/", v1Quota(-1), 64],
  ["no cgroups", "", "", {}, 64],
])("the cores to use of 64, with %s", (_, mounts, cgroup, quotas, cores) => {
  const folder = scratch({ cgroup });
  folder.write("mountinfo", mounts.replaceAll("HERE", folder.cwd));
  for (const [name, text] of Object.entries(quotas)) {
    mkdirSync(dirname(folder.path(name)), { recursive: true });
    folder.write(name, text);
  }
  expect(usableCores(folder.cwd)).toBe(cores);
});

describe.runIf(process.platform === "linux" && process.arch === "x64")("under ulimit -v 16000000", () => {
  const JOB =
    "lexgrad run --potential pendulum --x0 0 --p0 0:3:2000 --dt 0.01 --steps 1e5 --workers 2 -o out.csv";

  test("two workers fail with the cause and a way out, which works", async () => {
    const folder = scratch();
    const { status, stderr } = await folder.shell(`ulimit -v 16000000; ${JOB}`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/address space.*ulimit -v/)]);
    const [wayOut] = /NODE_OPTIONS=\S+/.exec(stderr);
    expect(await folder.shell(`ulimit -v 16000000; ${wayOut} ${JOB}`)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("2,000 ok"),
    });
  });
});
