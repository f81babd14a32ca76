// npm run bench:peers: time against error for lexgrad and its peers. Rewrites docs/work-precision.md and its plot.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { publish } from "../support/report.mjs";
import { describeMachine } from "../support/timing.mjs";
import { compositionTable } from "./composition.mjs";
import { longSpans, longSpansTable } from "./long-spans.mjs";
import { verifiedNystromOrder } from "./nystrom.mjs";
import { plotContests } from "./plot.mjs";
import { PROBLEMS } from "./problems.mjs";
import { headlineTable, settingsTable, timesTable, winnersTable } from "./tables.mjs";
import { stepSavings, stepSavingsTable } from "./variable-steps.mjs";

const targets = [1e-3, 1e-8];
const [LOOSE, TIGHT] = [0, 1];
const LONG_SPAN_STEP = 0.1;

function announce(stage) {
  console.error(`${(performance.now() / 1000).toFixed(0).padStart(4)} s  ${stage}`);
}

const nystromOrder = verifiedNystromOrder(PROBLEMS.pendulum);

const contests = [];
for (const [problemName, { title, system }] of Object.entries(PROBLEMS)) {
  announce(title);
  const worker = new Worker(new URL("contest.mjs", import.meta.url), {
    workerData: { problemName, targets },
  });
  const [results] = await once(worker, "message");
  contests.push({ title, tEnd: system.tEnd, results });
}
const [pendulum] = contests;
plotContests(contests);

announce("Composition against the Taylor series");
const composition = compositionTable([PROBLEMS.pendulum, PROBLEMS.morse], targets[TIGHT]);
announce("Variable steps and long spans");
const savings = stepSavings(PROBLEMS.kepler);
const spans = longSpans(PROBLEMS.pendulum, LONG_SPAN_STEP);
announce("Done");

publish("work-precision.md", {
  machine: `Measured on one core of ${describeMachine()}.`,
  settings: settingsTable(pendulum, TIGHT),
  tight: timesTable(contests, TIGHT),
  loose: timesTable(contests, LOOSE),
  winners: winnersTable(contests, targets),
  "long spans": longSpansTable(spans),
  "variable steps": stepSavingsTable(savings),
  composition,
  "Nyström order": `Its order on the pendulum, by fitted slope, is ${nystromOrder.toFixed(2)}.`,
  headline: headlineTable({ pendulum, which: TIGHT, spans, savings }),
});
