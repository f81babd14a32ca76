// Cost and memory against the size of the batch. Each size has a process of its own, for its peak memory.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { rounded, table } from "../support/report.mjs";

const SCRIPT = fileURLToPath(new URL("one-size.mjs", import.meta.url));

const SIZES = [1e3, 1e4, 1e5, 1e6, 1e7];
const ROUNDS = 3;

const measure = (members) =>
  JSON.parse(execFileSync(process.execPath, [SCRIPT, String(members)], { encoding: "utf8" }));

export function scaleTable() {
  // In turns, so that a busy spell of the machine does not fall on one size alone.
  const rounds = Array.from({ length: ROUNDS }, () => SIZES.map(measure));
  const runs = SIZES.map((members, k) => ({
    members,
    dataBytes: rounds[0][k].dataBytes,
    ns: Math.min(...rounds.map((round) => round[k].ns)),
    extraBytes: Math.max(...rounds.map((round) => round[k].extraBytes)),
  }));
  return table(
    ["Members", "ns", "Against 1,000 members", "Inputs and results, MB", "Other growth of peak memory, MB"],
    runs.map(({ members, ns, dataBytes, extraBytes }) => [
      rounded(members),
      rounded(ns),
      (ns / runs[0].ns).toFixed(2),
      rounded(dataBytes / 1e6),
      (extraBytes / 1e6).toFixed(0),
    ]),
  );
}
