// Crossings as a Poincaré section, and against what is swept, as in a bifurcation diagram.
import { namesIn } from "../../formula/text/names.js";
import type { CheckedCrossing } from "../../options/crossing.js";
import type { Layout } from "../../options/layout.js";
import type { BatchResult } from "../../results.js";
import { crossingTable } from "../output/run-tables.js";
import { type Chart, FEW, type Population } from "./chart.js";
import type { Panel } from "./figure.js";
import type { Item } from "./sketch.js";
import { colouringOf, type Variable, variablesOf } from "./variation.js";

const MAX_DOTS = 40_000;

/**
 * The places of two columns among t, the positions and the momenta. They are the position and momentum of a coordinate
 * that the crossing leaves free; if there is none, the time and what is free of the first.
 */
export function planeOf(layout: Layout, { when }: CheckedCrossing): [number, number] {
  const { dimension } = layout;
  const coordinates = layout.keysOf("x") ?? ["x"];
  const uses = namesIn(when, { coordinates, given: [] });
  const isFree = (k: number): boolean =>
    !uses.some((use) => use.kind !== "mass" && "index" in use && use.index === k);
  const free = coordinates.findIndex((_, k) => isFree(k));
  if (free >= 0) return [1 + free, 1 + dimension + free];
  if (dimension > 1) return [1, 2];
  return [0, uses.some(({ kind }) => kind === "position") ? 2 : 1];
}

export function sectionChart(
  layout: Layout,
  crossing: CheckedCrossing,
  { inputs }: Population,
): Chart<BatchResult> {
  const table = crossingTable(layout);
  const plane = planeOf(layout, crossing);
  return {
    noun: "crossings",
    limit: MAX_DOTS,
    rowsOf(result, block) {
      const rows = table.rowsOf(result, block);
      return { ...rows, valuesOf: (row) => plane.map((column) => rows.values[column](row)) };
    },
    figure(items, labels) {
      const variables = variablesOf(items, inputs);
      const { legend, colourOf } = colouringOf(items, variables, labels);
      const [across, up] = plane.map((column, k) => ({
        name: table.columns[column].name,
        of: (item: Item) => item.values[k],
      }));
      const panel = (x: Omit<Variable, "count">, y: Omit<Variable, "count">): Panel => ({
        x: x.name,
        y: y.name,
        series: items.map((item) => ({ colour: colourOf(item), points: [[x.of(item), y.of(item)]] })),
      });
      const panels = [panel(across, up)];
      if (layout.dimension === 1 && variables.length === 1 && variables[0].count > FEW)
        panels.unshift(panel(variables[0], plane[0] === 0 ? up : across));
      return { legend, panels, notes: [] };
    },
  };
}
