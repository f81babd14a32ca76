// uPlot in the page's colours, at the size of its container.
import uPlot from "uplot";
import { short } from "./format.js";

const FONT = "11px system-ui, sans-serif";

const DARK = matchMedia("(prefers-color-scheme: dark)");

/** A colour of style.css, looked up at each drawing because the theme may change. */
export function colour(name: string): () => string {
  return () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export function axis(options: uPlot.Axis): uPlot.Axis {
  return {
    font: FONT,
    stroke: colour("muted"),
    grid: { stroke: colour("grid"), width: 1 },
    ticks: { show: false },
    gap: 4,
    values: (_, splits) => splits.map((value) => short(value, 7)),
    ...options,
  };
}

export function createChart(
  container: HTMLElement,
  options: Partial<uPlot.Options> & Pick<uPlot.Options, "series">,
): uPlot {
  const size = (): { width: number; height: number } => ({
    width: Math.max(100, container.clientWidth),
    height: Math.max(100, container.clientHeight),
  });
  const chart = new uPlot(
    {
      ...size(),
      pxAlign: false,
      padding: [8, 10, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      axes: [axis({ size: 24 }), axis({ size: 46, space: 26 })],
      ...options,
      scales: { ...options.scales, x: { time: false, ...options.scales?.x } },
    },
    options.series.map(() => []) as unknown as uPlot.AlignedData,
    container,
  );
  new ResizeObserver(() => chart.setSize(size())).observe(container);
  DARK.addEventListener("change", () => chart.redraw(false));
  return chart;
}

/** uPlot takes null for a gap, and cannot lay out an axis near the ends of float64. */
export function plottable(value: number): number | null {
  return Math.abs(value) < 1e15 ? value : null;
}

/** A range with a margin, and never too narrow to have distinct ticks. */
export function padded(min: number, max: number): [number, number] {
  const margin = Math.max(0.06 * (max - min), 1e-6 * Math.abs(max), 1e-9);
  return [Math.min(min, max) - margin, max + margin];
}
