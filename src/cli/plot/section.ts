// Crossings as a Poincaré section, and against what is swept, as in a bifurcation diagram.
import type { Scope } from "../../formula/text/names.js";
import { namesIn } from "../../formula/text/reading.js";
import type { CheckedCrossing } from "../../options/crossing.js";
import type { Layout } from "../../options/layout.js";
import type { BatchResult } from "../../results.js";
import { crossingTable } from "../output/run-tables.js";
import { type Chart, FEW, type Population } from "./chart.js";
import type { Panel } from "./figure.js";
import type { Item } from "./sketch.js";
import { statePlaces } from "./state-places.js";
import { colouringOf, type Variable, variablesOf } from "./variation.js";

const MAX_DOTS = 40_000;

/**
 * The places of two columns among t, x and p. They are the position and momentum of a coordinate that the crossing leaves
 * free. If there is none, they are two other columns of the state, or the time and one where the section is only a line.
 */
export function planeOf(layout: Layout, { when }: CheckedCrossing, scope: Scope): [number, number] {
  const { coordinates, firstOrder } = statePlaces(layout);
  const uses = namesIn(when, {
    ...scope,
    coordinates: coordinates.map(({ name }) => name),
    firstOrder: firstOrder.map(({ name }) => name),
  });
  const read = uses.flatMap((use) => {
    if (use.kind === "first-order") return firstOrder[use.index].place;
    if (use.kind === "position") return coordinates[use.index].position;
    return use.kind === "momentum" || use.kind === "velocity" ? coordinates[use.index].momentum : [];
  });
  const isFree = (place: number): boolean => !read.includes(place);
  const free = coordinates.find(({ position, momentum }) => isFree(position) && isFree(momentum));
  if (free) return [1 + free.position, 1 + free.momentum];
  if (coordinates.length > 1) return [1 + coordinates[0].position, 1 + coordinates[1].position];
  if (firstOrder.length === 0) return [0, isFree(0) ? 1 : 2];

  const places = [...Array(2 * coordinates.length + firstOrder.length).keys()];
  const [first, second] = places.toSorted((a, b) => Number(isFree(b)) - Number(isFree(a)));
  const isPlane = places.length > 2 || (places.length === 2 && isFree(second));
  return isPlane ? [1 + Math.min(first, second), 1 + Math.max(first, second)] : [0, 1 + first];
}

export function sectionChart(
  layout: Layout,
  crossing: CheckedCrossing,
  scope: Scope,
  { inputs }: Population,
): Chart<BatchResult> {
  const table = crossingTable({ layout });
  const plane = planeOf(layout, crossing, scope);
  const showsBifurcations = statePlaces(layout).coordinates.length <= 1;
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
      if (showsBifurcations && variables.length === 1 && variables[0].count > FEW)
        panels.unshift(panel(variables[0], plane[0] === 0 ? up : across));
      return { legend, panels, notes: [] };
    },
  };
}
