// `npm run bench:heyoka -- [--python PATH] [row …]`: lexgrad beside native heyoka, to the same error.
// A run of all rows rewrites its part of docs/benchmarks.md, and its line in the README.
import { parseArgs } from "node:util";
import { announce, publish } from "../support/report.ts";
import { describeMachine } from "../support/timing.ts";
import { type Contest, runContest } from "./contest.ts";
import { MODELS } from "./models.ts";
import { startPeer } from "./peer.ts";
import { contestTable, summaryLine } from "./tables.ts";

const { values, positionals: rows } = parseArgs({
  options: { python: { type: "string" } },
  allowPositionals: true,
});
const unknown = rows.find((row) => !Object.hasOwn(MODELS, row));
if (unknown) throw new Error(`Unknown row "${unknown}": expected ${Object.keys(MODELS).join(", ")}`);

const peer = startPeer(values.python ?? process.env.HEYOKA_PYTHON ?? "python3");
const { version, lanes } = await peer.call("about");
const contests: Contest[] = [];
for (const row of rows.length > 0 ? rows : Object.keys(MODELS)) {
  announce(row);
  contests.push(await runContest(MODELS[row], peer));
}
peer.close();
announce("Done");

if (rows.length > 0) {
  console.log(`${contestTable(contests)}\n\n${summaryLine(contests)}`);
} else {
  const machine = `Measured against heyoka.py ${version} with ${lanes} lanes, on ${describeMachine()}.`;
  publish("benchmarks.md", { heyoka: `${machine}\n\n${contestTable(contests)}` });
  publish("../README.md", { heyoka: summaryLine(contests) });
}
