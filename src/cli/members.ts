// Who the members of a job are: what flags give, and what the input does.
import { isAmong, listed } from "../name-lists.js";
import { suggestion } from "../options/check.js";
import { hintForName } from "../options/formula-names.js";
import type { AnySchemeOptions, Method } from "../options/types.js";
import { type Entry, labelOf, UNNAMED } from "./entries.js";
import { CommandError, OptionError } from "./errors.js";
import { isSingle } from "./flag-values.js";
import { inputFlags, type JobFlags } from "./flags.js";
import { isFormula } from "./given-values.js";
import { type Axis, crossWithGrid, loneRow, sizeOf } from "./input/grid.js";
import { readMembers } from "./input/member-table.js";
import type { InputBytes } from "./input/open.js";
import type { RowSource } from "./input/rows.js";
import type { Model } from "./model.js";
import {
  flagFor,
  type Quantity,
  replacementTest,
  standInFor,
  unsetAmong,
  type Values,
} from "./quantities.js";
import { inFlagWords } from "./wording.js";

type Given = readonly (readonly [Quantity, Entry<Axis | string>])[];

function checkNames(what: string, given: Iterable<string>, known: readonly string[], hasMass: boolean): void {
  for (const name of given) {
    if (isAmong(known, name)) continue;
    const shown = known.length > 8 ? `${known[0]} … ${known.at(-1)}` : known.join(", ") || "none";
    const hint =
      ["mass", "m"].includes(name) && !known.includes("mass") && hasMass
        ? ". Give --mass"
        : suggestion(name, known);
    throw new CommandError(`${what} names "${name}", which the system does not have; it has ${shown}${hint}`);
  }
}

function givenIn({ quantities, given }: Model): Given {
  return quantities.flatMap((quantity) => {
    const { field, coordinate = UNNAMED, parameter = UNNAMED } = quantity;
    const entry = field ? given[field.name].get(coordinate) : given.params.get(parameter);
    return entry ? [[quantity, entry] as const] : [];
  });
}

/** The lists of a model file are one dimension, as in the library; and so are the names of a key that is a range. */
function dimensionsOf(given: Given): Map<string, Axis>[] {
  const dimensions = new Map<Axis, Map<string, Axis>>();
  let firstList: { label: string; axis: Axis } | undefined;
  for (const [{ name, field }, { key, value: axis, isFromModel }] of given) {
    if (typeof axis === "string" || isSingle(axis)) continue;
    let leader = axis;
    if (isFromModel && Array.isArray(axis)) {
      const label = labelOf(field?.name ?? "params", key);
      firstList ??= { label, axis };
      leader = firstList.axis;
      if (axis.length !== sizeOf(leader))
        throw new OptionError(
          `${label} must be a number, or a list of ${sizeOf(leader)} like ${firstList.label}; got a list of ${axis.length}. Lists are paired by index; for a grid, write ranges FROM:TO:COUNT`,
          label,
        );
    }
    dimensions.set(leader, (dimensions.get(leader) ?? new Map()).set(name, axis));
  }
  return [...dimensions.values()];
}

export class Members {
  /** The numbers that flags and the model file give, in the order of the model's quantities. */
  axes: ReadonlyMap<string, Axis> = new Map();
  /** Those that are lists or ranges. */
  swept: ReadonlyMap<string, Axis> = new Map();
  /** The same, by the dimensions of their grid. The axes of one dimension advance together. */
  dimensions: readonly ReadonlyMap<string, Axis>[] = [];
  formulas: Readonly<Record<string, Entry<string>>> = {};
  private constants: Readonly<Record<string, number>> = {};
  private readonly given: Given;

  constructor(
    readonly model: Model,
    private readonly flags: JobFlags,
  ) {
    const { quantities, variables } = model;
    const hasMass = variables.coordinates.length > 0;
    checkNames(
      "--param",
      [...model.given.params].flatMap(([name, { mayBeIdle }]) => (mayBeIdle ? [] : name)),
      quantities.flatMap(({ parameter }) => parameter ?? []),
      hasMass,
    );
    checkNames(
      "--column",
      flags.column?.keys() ?? [],
      quantities.map(({ name }) => name),
      hasMass,
    );
    this.given = givenIn(model);
    this.use(this.given);

    for (const quantity of quantities.filter(({ field }) => field?.input.isPositive)) {
      const axis = this.axes.get(quantity.name) ?? [];
      const bad = ("count" in axis ? [axis.from, axis.to] : axis).find((value) => value <= 0);
      if (bad !== undefined) throw new CommandError(`${flagFor(quantity)} must be positive; got ${bad}`);
    }
    if (flags.input === undefined) this.checkWithoutInput();
  }

  private use(given: Given): void {
    this.axes = new Map(
      given.flatMap(([{ name }, { value }]) => (typeof value === "string" ? [] : [[name, value]])),
    );
    this.swept = new Map([...this.axes].filter(([, axis]) => !isSingle(axis)));
    this.dimensions = dimensionsOf(given);
    this.constants = Object.fromEntries(
      [...this.axes].flatMap(([name, axis]) => (isSingle(axis) ? [[name, axis[0]]] : [])),
    );
    this.formulas = Object.fromEntries(
      given.flatMap(([{ name }, entry]) => (isFormula(entry) ? [[name, entry]] : [])),
    );
  }

  private checkWithoutInput(): void {
    const idle = inputFlags().find((option) => option.attributeName() in this.flags);
    if (idle) throw new CommandError(`${idle.long} needs --input`);
    const { quantities, variables, rates } = this.model;
    const unset = unsetAmong(
      quantities,
      ({ name }) => this.axes.has(name) || Object.hasOwn(this.formulas, name),
    );
    const missing = unset.find(({ required }) => required);
    if (!missing) return;
    const flags = [missing, standInFor(missing, unset) ?? []].flat().map(flagFor);
    const mayLackRate = rates && missing.field?.shape === "p";
    const hint = mayLackRate
      ? `. If ${missing.coordinate} is of first order, give --rates ${missing.coordinate}=FORMULA`
      : missing.parameter === undefined
        ? ""
        : inFlagWords(hintForName(missing.parameter, variables));
    const { use, field } = missing;
    const origin = use?.isIndexed ? `. An index in ${use.source.label} leads to that name` : "";
    throw new OptionError(
      `${missing.parameter ?? missing.name} has no value. Give ${flags.join(" or ")}, or a column in --input FILE (- for standard input)${origin || hint}`,
      use?.source.label ?? field?.name ?? "params",
      use?.position,
    );
  }

  /** The input's columns take the place of what the model file gives, which is settled only here. */
  async open(input: InputBytes | undefined): Promise<RowSource> {
    if (!input) return crossWithGrid(loneRow(), this.dimensions);
    const { flags, given } = this;
    const { quantities } = this.model;
    const namesFrom = (wanted: boolean): Set<string> =>
      new Set(given.flatMap(([{ name }, { isFromModel = false }]) => (isFromModel === wanted ? name : [])));
    const rows = await readMembers(input, flags, {
      quantities,
      fromFlags: namesFrom(false),
      fromModel: namesFrom(true),
      renamed: flags.column ?? new Map(),
      kept: flags.keep ?? [],
    });
    const isReplaced = replacementTest(quantities.filter(({ name }) => isAmong(rows.names, name)));
    const replaced = given.flatMap(([one, { isFromModel }]) =>
      isFromModel && isReplaced(one) ? one.name : [],
    );
    this.use(given.filter(([{ name }]) => !isAmong(replaced, name)));
    const notes = replaced.length > 0 ? [`the input replaces the model's ${listed(replaced)}`] : [];
    return crossWithGrid({ ...rows, notes: [...rows.notes, ...notes] }, this.dimensions);
  }

  valuesOf(numbers: Values): Values {
    return { ...this.constants, ...numbers };
  }

  optionsFor(numbers: Values, method: Method | undefined): AnySchemeOptions {
    const { spatialPeriod } = this.flags;
    return {
      ...this.model.optionsFor({ ...this.formulas, ...this.valuesOf(numbers) }),
      spatialPeriod,
      method,
    };
  }
}
