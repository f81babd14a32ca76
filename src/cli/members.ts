// Who the members of a job are: what flags give, and what the input does.
import { isAmong } from "../name-lists.js";
import { suggestion } from "../options/check.js";
import { hintForName } from "../options/formula-names.js";
import type { AnySchemeOptions, Method } from "../options/types.js";
import { axesOf } from "./coordinates.js";
import { CommandError } from "./errors.js";
import { isSingle, UNNAMED } from "./flag-values.js";
import { inputFlags, type JobFlags } from "./flags.js";
import { type Axis, crossWithGrid, loneRow } from "./input/grid.js";
import type { InputBytes } from "./input/open.js";
import { readTable } from "./input/read-table.js";
import type { RowSource } from "./input/rows.js";
import type { Model } from "./model.js";
import { flagFor, type Quantity, standInFor, unsetAmong, type Values } from "./quantities.js";
import { inFlagWords } from "./wording.js";

function checkNames(what: string, given: Iterable<string>, known: readonly string[], hasMass: boolean): void {
  for (const name of given) {
    if (isAmong(known, name)) continue;
    const listed = known.length > 8 ? `${known[0]} … ${known.at(-1)}` : known.join(", ") || "none";
    const hint =
      ["mass", "m"].includes(name) && !known.includes("mass") && hasMass
        ? ". Give --mass"
        : suggestion(name, known);
    throw new CommandError(
      `${what} names "${name}", which the system does not have; it has ${listed}${hint}`,
    );
  }
}

function axisFor(
  { field, coordinate = UNNAMED, parameter = UNNAMED }: Quantity,
  flags: JobFlags,
): Axis | undefined {
  return field ? axesOf(flags, field.name).get(coordinate) : flags.param?.get(parameter);
}

export class Members {
  /** What flags give, in the order of the model's quantities. */
  readonly axes: ReadonlyMap<string, Axis>;
  /** Those that are lists or ranges. */
  readonly swept: ReadonlyMap<string, Axis>;
  private readonly constants: Readonly<Record<string, number>>;

  constructor(
    readonly model: Model,
    private readonly flags: JobFlags,
  ) {
    const { quantities, variables } = model;
    const hasMass = variables.coordinates.length > 0;
    checkNames(
      "--param",
      flags.param?.keys() ?? [],
      quantities.flatMap(({ parameter }) => parameter ?? []),
      hasMass,
    );
    checkNames(
      "--column",
      flags.column?.keys() ?? [],
      quantities.map(({ name }) => name),
      hasMass,
    );
    this.axes = new Map(
      quantities.flatMap((quantity) => {
        const axis = axisFor(quantity, flags);
        return axis ? [[quantity.name, axis] as const] : [];
      }),
    );
    this.swept = new Map([...this.axes].filter(([, axis]) => !isSingle(axis)));
    this.constants = Object.fromEntries(
      [...this.axes].flatMap(([name, axis]) => (isSingle(axis) ? [[name, axis[0]]] : [])),
    );

    for (const quantity of quantities.filter(({ field }) => field?.input.isPositive)) {
      const axis = this.axes.get(quantity.name) ?? [];
      const bad = ("count" in axis ? [axis.from, axis.to] : axis).find((value) => value <= 0);
      if (bad !== undefined) throw new CommandError(`${flagFor(quantity)} must be positive; got ${bad}`);
    }
    if (flags.input === undefined) this.checkWithoutInput();
  }

  private checkWithoutInput(): void {
    const idle = inputFlags().find((option) => option.attributeName() in this.flags);
    if (idle) throw new CommandError(`${idle.long} needs --input`);
    const { quantities, variables, rates } = this.model;
    const unset = unsetAmong(quantities, ({ name }) => this.axes.has(name));
    const missing = unset.find(({ required }) => required);
    if (!missing) return;
    const flags = [missing, standInFor(missing, unset) ?? []].flat().map(flagFor);
    const mayLackRate = rates && missing.field?.shape === "p";
    const hint = mayLackRate
      ? `. If ${missing.coordinate} is of first order, give --rates ${missing.coordinate}=FORMULA`
      : missing.parameter === undefined
        ? ""
        : inFlagWords(hintForName(missing.parameter, variables));
    throw new CommandError(
      `${missing.parameter ?? missing.name} has no value. Give ${flags.join(" or ")}, or a column in --input FILE (- for standard input)${hint}`,
    );
  }

  async open(input: InputBytes | undefined): Promise<RowSource> {
    const { flags, axes } = this;
    const rules = {
      quantities: this.model.quantities,
      fromFlags: new Set(axes.keys()),
      renamed: flags.column ?? new Map(),
      kept: flags.keep ?? [],
    };
    const rows = input ? await readTable(input, flags, rules) : loneRow();
    return crossWithGrid(rows, this.swept);
  }

  valuesOf(numbers: Values): Values {
    return { ...this.constants, ...numbers };
  }

  optionsFor(numbers: Values, method: Method | undefined): AnySchemeOptions {
    const { spatialPeriod } = this.flags;
    return { ...this.model.optionsFor(this.valuesOf(numbers)), spatialPeriod, method };
  }
}
