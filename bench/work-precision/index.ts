// `npm run bench:peers -- [--node PATH]`: time against error for lexgrad and its peers, and with the flag their ratios on
// a second Node. Rewrites its part of docs/benchmarks.md, and with both its lines in the README.
import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";
import { announce, publish } from "../support/report.ts";
import { describeMachine } from "../support/timing.ts";
import { longSpans, longSpansTable } from "./long-spans.ts";
import { checkNystromOrder } from "./nystrom.ts";
import { plotContests } from "./plot.ts";
import { PROBLEMS } from "./problems.ts";
import { headline, lossesList, reachLine, rivalsTable, timesTable } from "./tables.ts";
import type { Contest, ContestRequest, SolverKind, SolverResult } from "./types.ts";

const targets = [1e-3, 1e-8];
const TIGHT = 1;
const LONG_SPAN_STEP = 0.1;

async function runContests(execPath: string, kinds?: SolverKind[]): Promise<Contest[]> {
  const contests: Contest[] = [];
  for (const [problemName, { title }] of Object.entries(PROBLEMS)) {
    announce(title);
    const request = JSON.stringify({ problemName, targets, kinds } satisfies ContestRequest);
    const child = fork(new URL("contest.ts", import.meta.url), [request], { execPath });
    let results: SolverResult[] | undefined;
    child.on("message", (message: string) => {
      // Two versions of Node share only JSON, which has null for the infinite error of a failed run.
      results = JSON.parse(message, (key, value) =>
        key === "error" ? (value ?? Number.POSITIVE_INFINITY) : value,
      );
    });
    await once(child, "close");
    if (!results) throw new Error(`The contest on "${title}" failed`);
    contests.push({ title, results });
  }
  return contests;
}

const { node: otherNode } = parseArgs({ options: { node: { type: "string" } } }).values;
const otherVersion =
  otherNode && execFileSync(otherNode, ["-p", "process.versions.node"], { encoding: "utf8" }).trim();
checkNystromOrder(PROBLEMS.pendulum);

const contests = await runContests(process.execPath);
plotContests(contests);

announce("Long spans");
const spans = longSpans(PROBLEMS.pendulum, LONG_SPAN_STEP);

publish("benchmarks.md", {
  "peers machine": `Measured on one core of ${describeMachine()}.`,
  rivals: rivalsTable(contests, targets),
  losses: lossesList(contests, targets),
  reach: reachLine(contests[0]),
  times: timesTable(contests, TIGHT),
  "long spans": longSpansTable(spans),
});

if (otherNode) {
  const others = await runContests(otherNode, ["series", "odex", "peer"]);
  publish("benchmarks.md", {
    "rivals on another Node": `With Node ${otherVersion}:\n\n${rivalsTable(others, targets)}`,
  });
  const byVersion = { [process.versions.node]: contests, [otherVersion as string]: others };
  publish("../README.md", { rivals: headline(byVersion, targets) });
}
announce("Done");
