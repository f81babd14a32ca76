// The contests as Markdown. A contest is `{ title, tEnd, results }`, and `which` picks one of its target errors.
import { rounded, scientific, table } from "../support/report.mjs";

function time(cost) {
  if (cost === undefined) return "";
  if (cost.outcome === "out of reach") return "not reached";
  if (cost.outcome === "measured") return rounded(cost.ms);
  return `${cost.outcome === "extrapolated" ? "≈" : ">"} ${rounded(cost.ms, 2)}`;
}

/** The quickest measured result among solvers of the given kinds, with its cost; undefined if there is none. */
function quickest({ results }, which, ...kinds) {
  return results
    .filter(({ kind, costs }) => kinds.includes(kind) && costs[which].outcome === "measured")
    .map((result) => ({ ...result, ...result.costs[which] }))
    .sort((a, b) => a.ms - b.ms)[0];
}

export function settingsTable({ results, tEnd }, which) {
  const rows = results.map(({ name, unit, costs }) => {
    const { outcome, setting, error } = costs[which];
    if (outcome !== "measured") return [name, "", "", time(costs[which])];
    const described =
      unit === "steps" ? `step ${rounded(tEnd / setting)}` : `tolerance ${scientific(setting)}`;
    return [name, described, scientific(error), time(costs[which])];
  });
  return table(["Solver", "Cheapest setting", "Error", "Time (ms)"], rows);
}

export function timesTable(contests, which) {
  const rows = contests[0].results.map(({ name }) => [
    name,
    ...contests.map(({ results }) => time(results.find((result) => result.name === name)?.costs[which])),
  ]);
  return table(["Time (ms)", ...contests.map(({ title }) => title)], rows);
}

export function winnersTable(contests, targets) {
  const rows = contests.flatMap((contest) =>
    targets.map((target, which) => {
      const ours = quickest(contest, which, "stepping");
      const peer = quickest(contest, which, "odex", "peer");
      const ratio = peer?.ms / ours?.ms;
      const verdict = ratio >= 1 ? `${rounded(ratio, 2)}× faster` : `**${rounded(1 / ratio, 2)}× slower**`;
      const names = [ours, peer].map((result) => result?.name ?? "none");
      return [contest.title, target.toExponential(), ...names, ours && peer ? verdict : ""];
    }),
  );
  return table(["Problem", "Error", "Our quickest, by stepping", "The quickest peer", "lexgrad is"], rows);
}

export function headlineTable({ pendulum, which, spans, savings }) {
  const [stepping, skipping] = ["stepping", "skipping"].map((kind) => quickest(pendulum, which, kind));
  const odexResults = pendulum.results.filter(({ kind }) => kind === "odex");
  const speedRows = (label, ours) =>
    odexResults.map(({ name, costs }) => [
      `${label}, against ${name}`,
      `${rounded(costs[which].ms / ours?.ms)}× faster`,
    ]);
  return table(
    ["What", "Measured"],
    [
      ...speedRows("Stepping", stepping),
      ...speedRows("`skipPeriods`", skipping),
      ["`skipPeriods`: time at t = 1e9 over time at t = 1e3", rounded(spans.at(-1).ms / spans[0].ms)],
      [
        "Kepler: fixed steps over variable steps, least of four methods",
        rounded(Math.min(...savings.map(({ ratio }) => ratio))),
      ],
    ],
  );
}
