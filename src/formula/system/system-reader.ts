// What the front ends share while they read one system: its variables, and the switches that they have met.
import { type Op, Stage } from "../arithmetic/graph.js";
import type { Algebra, Expression } from "../expression/expression.js";
import type { Source } from "../text/error.js";
import type { Scope } from "../text/names.js";
import { type Bindings, FormulaReader } from "./formula-reader.js";
import { Switches } from "./switches.js";

/** All that decides a system, as plain data. */
export interface SystemText extends Scope {
  firstOrder: readonly string[];
  potential?: Source;
  hamiltonian?: Source;
  lagrangian?: Source;
  /** By coordinate. */
  forces: readonly (Source | null)[];
  /** By first-order variable. */
  rates: readonly Source[];
  /** For an observer's System alone. */
  when?: Source;
  /** By coordinate: whether the mass is 1 for all members, which spares a product. */
  unitMasses: readonly boolean[];
  /** The result is to have `work`. */
  booksWork: boolean;
}

/** Where the parameters begin in their list, and the branches, which by default follow them. */
export interface Rows {
  firstRow: number;
  firstBranchRow?: number;
}

export class SystemReader {
  readonly formulas: FormulaReader;
  readonly algebra: Algebra;
  readonly positions: readonly Expression[];
  readonly momenta: readonly Expression[];
  readonly firstOrder: readonly Expression[];
  readonly time: Expression;
  readonly masses: readonly Op[];
  readonly switches: Switches;
  private bindings: Bindings;

  constructor(
    readonly text: SystemText,
    { firstRow, firstBranchRow }: Rows = { firstRow: 0 },
  ) {
    const { potential, hamiltonian, lagrangian, forces, rates, when } = text;
    const formulas = new FormulaReader(
      text,
      [potential, hamiltonian, lagrangian, ...forces, ...rates, when],
      firstRow,
    );
    const { algebra } = formulas;
    const variablesFor = (names: readonly string[]): Expression[] => names.map(() => algebra.newVariable());
    this.formulas = formulas;
    this.algebra = algebra;
    this.masses = text.unitMasses.map((isUnit, k) =>
      isUnit ? algebra.graph.of(1) : formulas.parameter({ mass: k }),
    );
    this.momenta = variablesFor(text.coordinates);
    this.positions = variablesFor(text.coordinates);
    this.firstOrder = variablesFor(text.firstOrder);
    this.time = algebra.newVariable();
    let rows = firstBranchRow ?? formulas.parameters.length;
    this.switches = new Switches(
      () => algebra.graph.parameter(rows++, Stage.Start),
      this.masses.map((mass) => mass.inverse()),
    );
    const { positions, momenta, firstOrder, time, masses } = this;
    this.bindings = { positions, momenta, firstOrder, time, masses };
  }

  /** Says what `v` means in the formulas that are read from here on. */
  useVelocities(velocities: readonly Expression[]): void {
    this.bindings = { ...this.bindings, velocities };
  }

  /** A formula as it was written; 0 if it was left out. */
  read(source?: Source | null): Expression {
    return source ? this.formulas.read(source, this.bindings) : this.algebra.of(0);
  }
}
