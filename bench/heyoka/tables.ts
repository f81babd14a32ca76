// The contests with heyoka as Markdown.
import { membersOf } from "../models/model.ts";
import { rounded, table } from "../support/report.ts";
import { type Contest, TARGET_ERROR } from "./contest.ts";

const speedOf = ({ ours, heyoka }: Contest): number => heyoka.warm / ours.warm;

export function contestTable(contests: Contest[]): string {
  const rows = contests.map((contest) => {
    const { model, ours, heyoka, isCompact } = contest;
    const speed = speedOf(contest).toFixed(2);
    return [
      model.title + (isCompact ? " †" : ""),
      Object.keys(model.system.x0).length,
      membersOf(model.system),
      rounded(ours.warm),
      rounded(heyoka.warm),
      speedOf(contest) < 1 ? `**${speed}**` : speed,
      rounded(ours.first, 2),
      rounded(heyoka.first, 2),
    ];
  });
  return table(
    [
      "Model",
      "Coordinates",
      "Members",
      "lexgrad, ms",
      "heyoka, ms",
      "Speed against heyoka",
      "First call: lexgrad, ms",
      "First call: heyoka, ms",
    ],
    rows,
  );
}

export function summaryLine(contests: Contest[]): string {
  const speeds = contests.map(speedOf);
  const mean = Math.exp(speeds.reduce((sum, speed) => sum + Math.log(speed), 0) / speeds.length);
  const [least, most] = [Math.min(...speeds), Math.max(...speeds)].map((speed) => rounded(speed, 2));
  return `To an error of ${TARGET_ERROR.toExponential()} on ${speeds.length} models, \`series\` runs at ${least} to ${most} times the speed of native heyoka: ${rounded(mean, 2)} in the geometric mean.`;
}
