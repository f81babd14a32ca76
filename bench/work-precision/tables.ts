// The contests as Markdown. `which` picks one of the target errors.
import { rounded, scientific, table } from "../support/report.ts";
import type { Contest, Cost, SolverKind } from "./types.ts";

/** A solver that reached a target, and its time. */
interface Finisher {
  name: string;
  kind: SolverKind;
  ms: number;
}

function time(cost: Cost | undefined): string {
  if (cost === undefined) return "";
  if (cost.outcome === "out of reach") return "not reached";
  if (cost.outcome === "measured") return rounded(cost.ms);
  return `> ${rounded(cost.ms, 2)}`;
}

/** The quickest measured result among solvers of the given kinds, with its cost; undefined if there is none. */
function quickest({ results }: Contest, which: number, ...kinds: SolverKind[]): Finisher | undefined {
  return results
    .flatMap(({ name, kind, costs }) => {
      const cost = costs[which];
      return kinds.includes(kind) && cost.outcome === "measured" ? [{ name, kind, ms: cost.ms }] : [];
    })
    .sort((a, b) => a.ms - b.ms)[0];
}

export function timesTable(contests: Contest[], which: number): string {
  const names = contests[0].results.map(({ name }) => name);
  const rows = contests.map(({ title, results }) => [
    title,
    ...names.map((name) => time(results.find((result) => result.name === name)?.costs[which])),
  ]);
  return table(["Time, ms", ...names], rows);
}

function verdict(ours: Finisher | undefined, peer: Finisher | undefined): string {
  if (!ours) return "**not reached**";
  if (!peer) return "no peer reached it";
  const ratio = peer.ms / ours.ms;
  return ratio >= 1 ? `${rounded(ratio, 2)}× faster` : `**${rounded(1 / ratio, 2)}× slower**`;
}

export function rivalsTable(contests: Contest[], targets: number[]): string {
  const tightest = targets.length - 1;
  const rows = contests.map((contest) => [
    contest.title,
    ...targets.map((_, which) => {
      const rival = quickest(contest, which, "odex", "peer");
      const ours = quickest(contest, which, "series");
      const said = verdict(ours, rival);
      return ours && rival ? `${said} than ${rival.kind === "odex" ? "odex" : rival.name}` : said;
    }),
    verdict(quickest(contest, tightest, "series"), quickest(contest, tightest, "odex")),
  ]);
  const errors = targets.map((target) => target.toExponential());
  return table(
    ["`series` on", ...errors.map((error) => `Closest rival, ${error}`), `odex, ${errors.at(-1)}`],
    rows,
  );
}

/** The range over the problems of the speed of `series` against the closest rival, for each version of Node. */
export function headline(byVersion: Record<string, Contest[]>, targets: number[]): string {
  const rangeOf = (contests: Contest[], which: number): string => {
    const speeds = contests.flatMap((contest) => {
      const [ours, rival] = [quickest(contest, which, "series"), quickest(contest, which, "odex", "peer")];
      return rival ? rival.ms / (ours?.ms ?? Number.POSITIVE_INFINITY) : [];
    });
    return `${rounded(Math.min(...speeds), 2)} to ${rounded(Math.max(...speeds), 2)}`;
  };
  return table(
    [
      "Speed of `series` against the closest JavaScript rival",
      ...targets.map((target) => `To ${target.toExponential()}`),
    ],
    Object.entries(byVersion).map(([version, contests]) => [
      `${contests.length} textbook problems, Node ${version.split(".")[0]}`,
      ...targets.map((_, which) => `${rangeOf(contests, which)} times`),
    ]),
  );
}

/** Where a peer beats the plain call, and where it beats the paper's scheme. */
export function lossesList(contests: Contest[], targets: number[]): string {
  const lossesOf = (name: string): string[] =>
    targets.map((target, which) => {
      const lost = contests.filter((contest) => {
        const cost = contest.results.find((result) => result.name === name)?.costs[which];
        const rival = quickest(contest, which, "odex", "peer");
        return rival && (cost?.outcome !== "measured" || rival.ms < cost.ms);
      });
      const where =
        lost.length === contests.length ? "every problem" : lost.map(({ title }) => title).join("; ");
      return `- ${name} at ${target.toExponential()} loses on ${where || "no problem"}.`;
    });
  return ["`series`", "`locally-exact`"].flatMap(lossesOf).join("\n");
}

export function reachLine({ results }: Contest): string {
  const errors = results
    .filter(({ kind }) => kind === "series")
    .flatMap(({ trials }) => trials.map(({ error }) => error));
  return `On the 64 pendulums, \`series\` comes down to an error of ${scientific(Math.min(...errors))}.`;
}
