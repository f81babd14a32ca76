// Results of each member against what varies: curves along one quantity, or a map over two.
import { type Axis, sizeOf, valueAt } from "../input/grid.js";
import type { MemberColumn } from "../output/table.js";
import { shortNumber } from "../wording.js";
import { type Chart, FEW, type Population } from "./chart.js";
import { type Figure, type Interval, type Legend, type Point, rangeOf } from "./figure.js";
import type { Item } from "./sketch.js";
import { colouringOf, MEMBER, variablesOf } from "./variation.js";

const MAX_POINTS = 12_000;
/** About one for each pixel. */
const MAX_CELLS_ACROSS = 400;
/** A period grows without bound at a separatrix, and would take all the colours. */
const OUTLIERS = 0.01;

function scaleOf(label: string, values: readonly number[]): Legend {
  return { label, range: rangeOf(values, OUTLIERS) };
}

function sweepFigure(items: readonly Item[], inputs: readonly string[], results: readonly string[]): Figure {
  const variables = variablesOf(items, inputs);
  const byCount = variables.toSorted((a, b) => b.count - a.count);
  const [along = MEMBER, ...others] = byCount;
  const { legend, colourOf } = colouringOf(items, others);
  // Dots over two quantities, if there would be too many curves or only one point on each.
  if (legend && ("range" in legend || legend.names.length === items.length)) {
    const [x, y] = variables.filter((one) => byCount.indexOf(one) < 2);
    const panels = results.map((result, k) => ({
      x: x.name,
      y: y.name,
      legend: scaleOf(
        result,
        items.map(({ values }) => values[k]),
      ),
      series: items.map((item) => ({ colour: item.values[k], points: [[x.of(item), y.of(item)] as Point] })),
    }));
    return { panels, notes: [] };
  }
  const curves: Item[][] = [];
  for (const item of items
    .filter((one) => Number.isFinite(along.of(one)))
    .sort((a, b) => along.of(a) - along.of(b))) {
    curves[colourOf(item)] ??= [];
    curves[colourOf(item)].push(item);
  }
  const panels = results.map((result, k) => ({
    x: along.name,
    y: result,
    isOrdered: true,
    series: curves.flatMap((curve, colour) => ({
      colour,
      points: curve.map((item): Point => [along.of(item), item.values[k]]),
    })),
  }));
  return { legend, panels, notes: [] };
}

/** An axis of the grid, and the values of it that a map shows: every `step`-th, `count` in all. */
interface MapAxis {
  name: string;
  axis: Axis;
  /** The members from one of its values to the next. */
  stride: number;
  step: number;
  count: number;
}

/** A map needs two longest axes that are ranges, and more than FEW curves. Any other axis stays at its first value. */
function mapAxesOf(grid: ReadonlyMap<string, Axis>): MapAxis[] | undefined {
  const sizes = [...grid.values()].map(sizeOf);
  const product = (factors: readonly number[]): number => factors.reduce((a, b) => a * b, 1);
  const longest: Axis[] = [...grid.values()].sort((a, b) => sizeOf(b) - sizeOf(a)).slice(0, 2);
  if (product(sizes) <= FEW * Math.max(1, ...sizes) || longest.some((axis) => !("count" in axis)))
    return undefined;
  return [...grid].map(([name, axis], k) => {
    const step = longest.includes(axis) ? Math.ceil(sizes[k] / MAX_CELLS_ACROSS) : sizes[k];
    return { name, axis, stride: product(sizes.slice(k + 1)), step, count: Math.ceil(sizes[k] / step) };
  });
}

function mapFigure(items: readonly Item[], axes: readonly MapAxis[], results: readonly string[]): Figure {
  const [x, y] = axes.filter(({ count }) => count > 1);
  const intervalOf = ({ axis, step, count }: MapAxis): Interval => [
    valueAt(axis, 0),
    valueAt(axis, step * (count - 1)),
  ];
  const panels = results.map((result, k) => {
    // The later axis varies fastest among the members.
    const values = items.map(
      (_, cell) => items[(cell % x.count) * y.count + Math.floor(cell / x.count)].values[k],
    );
    const cells = { x: intervalOf(x), y: intervalOf(y), columns: x.count, values };
    return { x: x.name, y: y.name, cells, legend: scaleOf(result, values) };
  });
  const fixed = axes.filter(({ count }) => count === 1);
  const notes = fixed.map(({ name, axis }) => `at ${name} = ${shortNumber(valueAt(axis, 0))}`);
  if (x.step * y.step > 1) notes.push(`${x.count} × ${y.count} of the grid`);
  return { panels, notes };
}

/** A panel for each of `columns`. */
export function sweepChart<Result>(
  columns: readonly MemberColumn<Result>[],
  { inputs, grid }: Population,
  notes: readonly string[] = [],
): Chart<Result> {
  const axes = grid && mapAxesOf(grid);
  const results = columns.map(({ name }) => name);
  const isShown = (member: number): boolean =>
    !axes ||
    axes.every(({ axis, stride, step }) => (Math.floor(member / stride) % sizeOf(axis)) % step === 0);
  return {
    noun: "members",
    limit: axes ? Number.POSITIVE_INFINITY : MAX_POINTS,
    rowsOf(result, { first, count }) {
      const lists = columns.map(({ from }) => from(result));
      const shown = Array.from({ length: count }, (_, i) => i).filter((i) => isShown(first + i));
      return {
        count: shown.length,
        memberOf: (row) => shown[row],
        valuesOf: (row) => lists.map((list) => list[shown[row]]),
      };
    },
    figure(items) {
      const figure = axes ? mapFigure(items, axes, results) : sweepFigure(items, inputs, results);
      return { ...figure, notes: [...notes, ...figure.notes] };
    },
  };
}
