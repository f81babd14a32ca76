// Cost and memory against the size of the batch. Each size has a process of its own, for its peak memory.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { rounded, table } from "../support/report.mjs";

const SCRIPT = fileURLToPath(new URL("one-size.mjs", import.meta.url));

export function scaleTable() {
  const runs = [1e3, 1e4, 1e5, 1e6, 1e7].map((members) => ({
    members,
    ...JSON.parse(execFileSync(process.execPath, [SCRIPT, String(members)], { encoding: "utf8" })),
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
