// The picture of a job: a sketch of its results as they are written, drawn at the end.
import { extname } from "node:path";
import { CommandError } from "../errors.js";
import type { JobFlags } from "../flags.js";
import { cellsOf } from "../input/cells.js";
import { RowQueue, type RowSource, type Rows } from "../input/rows.js";
import type { Tally } from "../ledger.js";
import type { Members } from "../members.js";
import type { Destination } from "../output/destination.js";
import type { Block } from "../output/table.js";
import { TableWriter } from "../output/writer.js";
import { countText, shortNumber } from "../wording.js";
import { type Chart, FEW, type Population } from "./chart.js";
import { offer, type Sketch } from "./sketch.js";

/** A legend has no room for more, and a file may have thousands. */
const MAX_INPUTS = 6;
const MAX_LABEL_LENGTH = 40;

export function checkPicturePath(path: string): void {
  if (![".svg", ""].includes(extname(path).toLowerCase()))
    throw new CommandError(`cannot write ${path}: --plot draws SVG. Give a name that ends in .svg`);
}

/** Reads just far enough to see whether the members are few. `batches` still has them all. */
export async function survey(
  source: RowSource,
  { swept, dimensions }: Members,
): Promise<{ batches: AsyncIterable<Rows>; population: Population }> {
  const queue = new RowQueue(source.batches);
  const count = await queue.lookAhead(FEW + 1);
  const fromFile = source.names.filter((name) => !swept.has(name));
  // The names of a key that is a range share one axis, which the first of them stands for.
  const firstNames = new Map([...swept].reverse().map(([name, axis]) => [axis, name]));
  const axes = new Map([...swept].filter(([name, axis]) => firstNames.get(axis) === name));
  return {
    batches: queue.rest(),
    population: {
      inputs: [...axes.keys(), ...fromFile].slice(0, MAX_INPUTS),
      grid: fromFile.length === 0 && axes.size === dimensions.length ? axes : undefined,
      few: count <= FEW ? count : undefined,
    },
  };
}

/** The system on one line, and the values that its members share on another. */
function captionOf(
  { model, axes, swept }: Members,
  { potential, crossing, crossingWhen }: JobFlags,
): [string, string[]] {
  const { force = {}, hamiltonian, lagrangian, rates = {} } = model;
  const forces = typeof force === "string" ? [["", force]] : Object.entries(force);
  const equation = (name: string, formula: string): string =>
    formula.includes("=") ? formula : `${name} = ${formula}`;
  const system = [
    potential && (/^[a-z-]+$/.test(potential) && potential.length > 3 ? potential : equation("V", potential)),
    hamiltonian && equation("H", hamiltonian),
    lagrangian && equation("L", lagrangian),
    ...forces.map(([name, formula]) => equation(name ? `force on ${name}` : "force", formula)),
    ...Object.entries(rates).map(([name, formula]) => `d${name}/dt = ${formula}`),
  ];
  const { when, ...level } = crossing ?? crossingWhen ?? {};
  return [
    system.filter(Boolean).join(",  "),
    [
      [...axes]
        .flatMap(([name, axis]) => (swept.has(name) ? [] : `${name} = ${shortNumber((axis as number[])[0])}`))
        .join(", "),
      ...Object.entries(when ? { [when]: 0 } : level).map(([left, right]) => `crossing ${left} = ${right}`),
    ],
  ];
}

export class Picture<Result> {
  constructor(
    private readonly chart: Chart<Result>,
    private readonly population: Population,
    private readonly destination: Destination,
    private readonly sketch: Sketch,
  ) {}

  add(block: Block, result: Result): void {
    const { chart, population, sketch } = this;
    if (population.few) sketch.labels.push(...labelsOf(block));
    const inputs = population.inputs.map((name) => block.numbers[name]);
    const rows = chart.rowsOf(result, block);
    for (let row = 0; row < rows.count; row++) {
      offer(sketch, chart.limit, () => {
        const i = rows.memberOf(row);
        return { member: block.first + i, inputs: inputs.map((list) => list[i]), values: rows.valuesOf(row) };
      });
    }
  }

  /** The picture as a table with no rows, so that it is delivered as the tables are. */
  async draw(members: Members, flags: JobFlags, { statuses }: Tally): Promise<TableWriter> {
    const { chart, sketch } = this;
    const { items, labels, seen } = sketch;
    const figure = chart.figure(items, labels);
    const [title, shared] = captionOf(members, flags);
    const notes = [
      ...shared,
      ...figure.notes,
      seen === 0 ? `no ${chart.noun}` : "",
      items.length < seen ? `${countText(items.length)} of ${countText(seen)} ${chart.noun}` : "",
      ...Object.entries(statuses).map(([status, count]) => `${countText(count)} ${status}`),
    ];
    const { svgOf } = await import("./svg.js");
    const bytes = Buffer.from(svgOf(title, { ...figure, notes: notes.filter(Boolean) }));
    const encoder = { header: () => bytes, countsRows: false, encode: () => new Uint8Array() };
    return new TableWriter("plot", encoder, this.destination);
  }
}

/** The first cell that passes through is most often an id. */
function labelsOf({ text = [] }: Rows): string[] {
  return text.map((cells) => (cellsOf(cells, ",")[0] ?? "").slice(0, MAX_LABEL_LENGTH));
}
