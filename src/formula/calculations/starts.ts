// The inputs that are given as formulas, and the momenta that go with the velocities of a lagrangian or a hamiltonian.
import { placeIn } from "../../name-lists.js";
import type { Op } from "../arithmetic/graph.js";
import type { Expression } from "../expression/expression.js";
import type { Bindings } from "../system/formula-reader.js";
import type { Source } from "../text/error.js";
import type { Scope } from "../text/names.js";
import { type Calculation, Calculator } from "./calculation.js";
import { LegendreMap } from "./momenta.js";

/** The options that may hold formulas. */
export const START_OPTIONS = ["params", "mass", "x0", "p0", "v0"] as const;
export type StartOption = (typeof START_OPTIONS)[number];

export interface StartsText extends Scope {
  firstOrder: readonly string[];
  /** The keys of `x0`. */
  names: readonly string[];
  hamiltonian?: Source;
  lagrangian?: Source;
  /** By option: the formula of each of its rows, or null for a row of numbers. There is `p0` or `v0`, and not both. */
  formulas: Partial<Record<StartOption, readonly (Source | null)[]>>;
}

/** An input's `owner` is its option, or "t", and its `name` the number of its row. */
export interface StartsCalculation extends Calculation {
  /** Where each output belongs. */
  rows: readonly (readonly [StartOption, number])[];
}

export class Starts extends Calculator {
  private readonly known = new Map<string, Op | undefined>();
  private readonly bindings: Bindings;

  constructor(private readonly text: StartsText) {
    super(text);
    const { coordinates, firstOrder, names, given } = text;
    const variablesOf = (option: StartOption, rows: readonly number[]): Expression[] =>
      rows.map((row) => this.variable(() => this.rowOf(option, row)));
    const [positions, inner] = [coordinates, firstOrder].map((own) =>
      variablesOf(
        "x0",
        own.map((name) => placeIn(names, name)),
      ),
    );
    const masses: Op[] = [];
    this.bindings = {
      positions,
      firstOrder: inner,
      masses,
      momenta: variablesOf("p0", [...coordinates.keys()]),
      velocities: variablesOf("v0", [...coordinates.keys()]),
      time: this.variable(() => this.input("t", 0)),
      parameterOf: (name) => this.rowOf("params", placeIn(given, name)),
    };
    masses.push(...coordinates.map((_, row) => this.rowOf("mass", row)));
  }

  /** As it was given. */
  rowOf(option: StartOption, row: number): Op {
    const source = this.text.formulas[option]?.[row];
    if (!source) return this.input(option, row);
    const key = `${option} ${row}`;
    if (!this.known.has(key)) {
      this.known.set(key, undefined);
      this.known.set(key, this.valueOf(this.formulas.read(source, this.bindings)));
    }
    const value = this.known.get(key);
    if (!value) throw new TypeError(`${source.label} goes round in a circle: it needs its own value`);
    return value;
  }

  /** Those of the start, however they were given. */
  momenta(): Op[] {
    const { lagrangian, hamiltonian, formulas } = this.text;
    const { masses, momenta = [], velocities = [] } = this.bindings;
    const source = lagrangian ?? (formulas.v0 && hamiltonian);
    if (!source)
      return masses.map((mass, k) => (formulas.v0 ? mass.mul(this.rowOf("v0", k)) : this.rowOf("p0", k)));
    const map = new LegendreMap(this, source, this.bindings);
    const found = !formulas.v0 ? momenta : lagrangian ? map.apply(velocities) : map.invert(velocities);
    const mark = map.nanIfSingular();
    return found.map((momentum) => this.valueOf(momentum).add(mark));
  }
}

export function startsOf(text: StartsText): StartsCalculation {
  const starts = new Starts(text);
  const rows: [StartOption, number][] = [];
  const calculation = starts.finish(() => {
    const outputs: Op[] = [];
    for (const option of ["params", "mass", "x0", "p0"] as const) {
      const own =
        option === "p0"
          ? starts.momenta()
          : text.formulas[option]?.map((source, row) => source && starts.rowOf(option, row));
      for (const [row, value] of own?.entries() ?? []) {
        if (!value) continue;
        rows.push([option, row]);
        outputs.push(value);
      }
    }
    return outputs;
  });
  return { ...calculation, rows };
}
