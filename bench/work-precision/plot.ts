import { COLORS, decades, INK, type Style, saveChart, series } from "../support/chart.ts";
import type { Contest } from "./types.ts";

const ours: Partial<Style> = { symbol: "circle", size: 2.4 };
const peer: Partial<Style> = { hollow: true, dash: "2 3", size: 2.8 };

const STYLES = Object.entries<Style>({
  "`series`": { ...ours, color: INK, symbol: "diamond", width: 2.2 },
  "`locally-exact`": { ...ours, color: COLORS.sky },
  "`locally-exact-8`": { ...ours, color: COLORS.blue },
  "`locally-exact-8`, `tolerance`": { ...ours, color: COLORS.green, symbol: "square" },
  "odex, member by member": { ...peer, color: COLORS.red, symbol: "circle" },
  "odex, one system": { ...peer, color: COLORS.red, symbol: "square", dash: "7 3" },
  mathjs: { ...peer, color: COLORS.pink, symbol: "diamond" },
  Nyström: { ...peer, color: COLORS.orange, symbol: "triangle" },
}).map(([name, style]) => ({ name, label: name.replaceAll("`", ""), ...style }));

export function plotContests(contests: Contest[]): void {
  const panels = contests.map(({ title, results }) => ({
    title,
    x: { ...decades("largest error in x or p", -12, -1, 2), reverse: true },
    y: decades("time (ms)", -2, 4),
    marks: STYLES.map((style) => {
      const trials = results.find(({ name }) => name === style.name)?.trials ?? [];
      // Coarser settings than the last one that lost the motion say nothing.
      const useful = trials.slice(trials.findLastIndex(({ error }) => error > 0.5) + 1);
      const points = useful.map(({ error, ms }) => [error, ms]);
      return series(points, style);
    }),
  }));
  saveChart("work-precision", { styles: STYLES, panels, columns: 2, panelHeight: 280 });
}
