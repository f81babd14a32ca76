// Samples as motion in time, phase portraits, and paths in the planes of the first variables.
import type { Layout } from "../../options/layout.js";
import type { Schedule } from "../../options/schedule.js";
import type { BatchResult, Samples } from "../../results.js";
import { stateColumns } from "../output/run-tables.js";
import { countText } from "../wording.js";
import type { Chart, Population } from "./chart.js";
import type { Panel, Point } from "./figure.js";
import { statePlaces } from "./state-places.js";
import { colouringOf, variablesOf } from "./variation.js";

const MAX_POINTS = 24_000;
const MAX_TIMES = 8000;
const MAX_CURVES = 40;
/** Fewer samples than this are snapshots of a cloud, and no curves. */
const LEAST_TIMES = 10;

/** How many samples of each member a picture has room for. */
function timesDrawn({ few = MAX_CURVES }: Population): number {
  return Math.min(MAX_TIMES, Math.floor(MAX_POINTS / Math.max(1, few)));
}

/** For a job that asks for no samples itself. */
export function timesToDraw({ t0, span }: Schedule, population: Population): Float64Array {
  const length = timesDrawn(population);
  return Float64Array.from({ length }, (_, k) => t0 + span * (k / (length - 1)));
}

/** A panel's axes, as places among the state's columns or `TIME`. */
type View = [across: number, up: number, isSpace?: boolean];

const TIME = -1;

/** With no coordinate: each of the first three variables in time, beside the planes that they span. */
function firstOrderViews([x, y, z]: readonly number[]): View[] {
  if (y === undefined) return [[TIME, x]];
  if (z === undefined)
    return [
      [TIME, x],
      [TIME, y],
      [x, y],
    ];
  return [
    [x, y],
    [TIME, x],
    [x, z],
    [TIME, y],
    [y, z],
    [TIME, z],
  ];
}

/** The views, and the columns that they need. Checkpoints hold the values of those, so their order must stay. */
function viewsOf(layout: Layout): { views: View[]; drawn: number[] } {
  const { coordinates, firstOrder } = statePlaces(layout);
  const others = firstOrder.map(({ place }) => place);
  if (coordinates.length === 0) return { views: firstOrderViews(others), drawn: others.slice(0, 3) };
  const [{ position: x, momentum: p }, second] = coordinates;
  const y = second?.position;
  const inner = others.slice(0, 2);
  const mechanical: View[] = second
    ? [
        [x, y, true],
        [x, p],
        [TIME, x],
        [TIME, y],
      ]
    : [
        [TIME, x],
        [x, p],
      ];
  return {
    views: [
      ...mechanical,
      ...inner.flatMap((z): View[] => [
        [TIME, z],
        [x, z],
      ]),
    ],
    drawn: [x, p, ...(second ? [y] : []), ...inner],
  };
}

export function trajectoryChart(
  layout: Layout,
  allTimes: Float64Array,
  population: Population,
): Chart<BatchResult> {
  const stride = Math.ceil(allTimes.length / timesDrawn(population));
  const times = Array.from({ length: Math.ceil(allTimes.length / stride) }, (_, k) => allTimes[k * stride]);
  const state = stateColumns(layout);
  const { views, drawn } = viewsOf(layout);
  const isCurve = times.length >= LEAST_TIMES;
  return {
    noun: "members",
    limit: isCurve ? MAX_CURVES : MAX_POINTS / times.length,
    rowsOf(result, { count }) {
      const lists = drawn.map((column) => state[column].from(result.samples as Samples));
      return {
        count,
        memberOf: (row) => row,
        valuesOf: (row) => lists.flatMap((list) => times.map((_, k) => list[k * stride * count + row])),
      };
    },
    figure(items, labels) {
      const { legend, colourOf } = colouringOf(items, variablesOf(items, population.inputs), labels);
      const panel = ([across, up, isSpace]: View): Panel => ({
        x: across === TIME ? "t" : state[across].name,
        y: state[up].name,
        isOrdered: isCurve || population.few !== undefined,
        isSpace,
        series: items.map((item) => {
          const at = (column: number, k: number): number =>
            column === TIME ? times[k] : item.values[drawn.indexOf(column) * times.length + k];
          return { colour: colourOf(item), points: times.map((_, k): Point => [at(across, k), at(up, k)]) };
        }),
      });
      return {
        legend,
        panels: views.map(panel),
        notes: [
          `${countText(times.length)}${stride > 1 ? ` of ${countText(allTimes.length)}` : ""} sample times`,
        ],
      };
    },
  };
}
