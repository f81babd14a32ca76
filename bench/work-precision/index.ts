// npm run bench:peers: time against error for lexgrad and its peers. Rewrites its part of docs/benchmarks.md.
import { fork } from "node:child_process";
import { once } from "node:events";
import { publish } from "../support/report.ts";
import { describeMachine } from "../support/timing.ts";
import { longSpans, longSpansTable } from "./long-spans.ts";
import { checkNystromOrder } from "./nystrom.ts";
import { plotContests } from "./plot.ts";
import { PROBLEMS } from "./problems.ts";
import { lossesList, reachLine, rivalsTable, timesTable } from "./tables.ts";
import type { Contest, SolverResult } from "./types.ts";

const targets = [1e-3, 1e-8];
const TIGHT = 1;
const LONG_SPAN_STEP = 0.1;

function announce(stage: string): void {
  console.error(`${(performance.now() / 1000).toFixed(0).padStart(4)} s  ${stage}`);
}

checkNystromOrder(PROBLEMS.pendulum);

const contests: Contest[] = [];
for (const [problemName, { title }] of Object.entries(PROBLEMS)) {
  announce(title);
  const child = fork(new URL("contest.ts", import.meta.url), [problemName, ...targets.map(String)], {
    serialization: "advanced",
  });
  let results: SolverResult[] | undefined;
  child.on("message", (message: SolverResult[]) => {
    results = message;
  });
  await once(child, "close");
  if (!results) throw new Error(`The contest on "${title}" failed`);
  contests.push({ title, results });
}
plotContests(contests);

announce("Long spans");
const spans = longSpans(PROBLEMS.pendulum, LONG_SPAN_STEP);
announce("Done");

publish("benchmarks.md", {
  "peers machine": `Measured on one core of ${describeMachine()}.`,
  rivals: rivalsTable(contests, targets),
  losses: lossesList(contests, targets),
  reach: reachLine(contests[0]),
  times: timesTable(contests, TIGHT),
  "long spans": longSpansTable(spans),
});
