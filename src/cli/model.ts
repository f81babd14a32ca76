// The system that flags describe: its quantities, and the library's options made of their values.

import type { Source } from "../formula/text/error.js";
import type { Scope } from "../formula/text/names.js";
import { isAmong } from "../name-lists.js";
import type { Given } from "../options/check.js";
import { INPUTS, type Input } from "../options/fields.js";
import type { PerMember } from "../options/per-member.js";
import { checkTables } from "../options/tables.js";
import type { AnySchemeOptions, Crossing, Table } from "../options/types.js";
import type { Variables } from "../options/variables.js";
import {
  builtInNamed,
  checkNoFormulas,
  checkNotMisspelt,
  parametersOfBuiltIn,
  withoutGaps,
} from "./built-ins.js";
import { forceOf, variablesOf } from "./coordinates.js";
import { definitionsOf } from "./definitions.js";
import { type Entries, type Entry, formulasByKey, keyedFormula, sourceOf, UNNAMED } from "./entries.js";
import { CommandError } from "./errors.js";
import type { JobFlags } from "./flags.js";
import { type Use, Uses } from "./formula-uses.js";
import { formulasAmong, type GivenValues, givenValuesOf, withConstantsWorkedOut } from "./given-values.js";
import { POSITIONS, type Quantity, quantitiesOf } from "./quantities.js";
import { runOptionsOf } from "./settings/run-options.js";

/** By the names of the quantities: numbers, or the formula that gives them. */
export type ValuesOrFormulas = Readonly<Record<string, PerMember | Entry<string>>>;

export interface Model {
  /** A formula, or the library's name for a built-in. */
  potential?: string;
  force?: string | Record<string, string>;
  hamiltonian?: string;
  lagrangian?: string;
  /** By first-order variable, or by a range of them. */
  rates?: Readonly<Record<string, string>>;
  define?: Readonly<Record<string, string>>;
  tables?: Readonly<Record<string, Table>>;
  variables: Variables;
  /** What the names in its formulas mean, but for the parameters. */
  scope: Scope;
  /** Where, without its direction and the other rules. */
  crossing?: Crossing;
  /** Those that go to `integrateBatch` as they are given. */
  runOptions: Readonly<Record<string, unknown>>;
  quantities: readonly Quantity[];
  given: GivenValues;
  /** Compiling it may keep a thread from hearing Ctrl-C. */
  isLarge: boolean;
  optionsFor(values: ValuesOrFormulas): AnySchemeOptions;
}

/** A level of x or p is the library's only where there is one variable, and p is not its name in a rate. */
function crossingOf(
  { crossing, crossingWhen }: JobFlags,
  { names = ["x"], firstOrder }: Variables,
): Crossing | undefined {
  const given = crossing ?? crossingWhen;
  if (!given || given.when !== undefined || (names.length === 1 && firstOrder[0] !== "p")) return given;
  const [[name, level]] = Object.entries(given);
  return { when: `${name} - (${level})` };
}

/** With the labels that the library's messages give them. */
function sourcesOf(option: string, formulas: string | Entries<string> | undefined): Source[] {
  if (typeof formulas === "string") return [{ text: formulas, label: option }];
  return [...(formulas?.values() ?? [])].map((entry) => sourceOf(option, entry));
}

/**
 * The inputs, then the parameters. Where both want a column's name the input keeps it, so a parameter x0 is read from
 * param_x0. Only the velocity gives way: its v always, and its v0 unless --v0 is given.
 */
function withParameters(
  inputs: readonly Quantity[],
  parameters: ReadonlyMap<string, Use & { required: boolean }>,
  flags: JobFlags,
): Quantity[] {
  const yields = (field?: Input): boolean => !!field?.input.insteadOf && !(field.name in flags);
  const taken = new Set(
    inputs.flatMap(({ name, alias, field }) =>
      yields(field) ? [] : field?.input.insteadOf ? [name] : [name, alias],
    ),
  );
  const own = [...parameters].map(
    ([parameter, { otherwise, isColumn, use, required }]): Quantity => ({
      name: isColumn && !taken.has(parameter) ? parameter : `param_${parameter}`,
      parameter,
      otherwise,
      use,
      required,
    }),
  );
  const names = new Set<string | undefined>(own.map(({ name }) => name));
  return [
    ...inputs
      .filter(({ name }) => !names.has(name))
      .map((one) => (names.has(one.alias) ? { ...one, alias: undefined } : one)),
    ...own,
  ];
}

function isFormula(value: ValuesOrFormulas[string] | undefined): value is Entry<string> {
  return typeof value === "object" && "key" in value;
}

function keyed(name: string, value: ValuesOrFormulas[string] | undefined): [string, unknown] {
  return isFormula(value) ? keyedFormula(name, value) : [name, value];
}

/** A coordinate has its own value, or else the one for all, or else the default. */
function optionOf(field: Input, quantities: readonly Quantity[], values: ValuesOrFormulas): unknown {
  const own = quantities.filter((quantity) => quantity.field === field);
  const isGiven = ({ name }: Quantity): boolean => Object.hasOwn(values, name);
  const shared = own.find((one) => !one.coordinate && isGiven(one));
  const forAll = shared && values[shared.name];
  const named = own.filter(({ coordinate }) => coordinate);
  if (!named.some(isGiven) && (field.name !== POSITIONS || shared))
    return isFormula(forAll) ? forAll.value : forAll;
  return Object.fromEntries(
    named.map((one) =>
      keyed(one.coordinate as string, isGiven(one) ? values[one.name] : (forAll ?? field.input.fallback)),
    ),
  );
}

/** As in the library, a model file that names some masses must name them all. */
function isRequired({ name, input }: Input, given: GivenValues): boolean {
  return (
    input.fallback === undefined ||
    [...given[name].values()].some(({ key, isFromModel }) => isFromModel && key !== UNNAMED)
  );
}

export function modelOf(flags: JobFlags, isStepped: boolean, tables?: Model["tables"]): Model {
  const { potential, hamiltonian, lagrangian } = flags;
  const { define, definitions } = definitionsOf(flags.define);
  const written = givenValuesOf(flags, definitions);
  const { variables, rates } = variablesOf(flags, written, definitions);
  const force = forceOf(flags, variables, definitions);
  if ((potential ?? force ?? hamiltonian ?? lagrangian ?? rates) === undefined)
    throw new CommandError(
      `the system is missing. Give --potential${isStepped ? ", --force or --hamiltonian; or --lagrangian or --rates" : ""}${flags.model ? "" : "; or a file, with --model"}`,
    );
  const scope = { ...variables, given: [], definitions, tables: checkTables(tables)?.forms };
  const given = withConstantsWorkedOut(written, scope);
  const crossing = crossingOf(flags, variables);
  const isOwnName = (name: string): boolean =>
    !!(variables.names?.includes(name) || definitions?.names.includes(name));
  const kind = potential === undefined || isOwnName(potential) ? undefined : builtInNamed(potential);
  const formula = kind ? undefined : potential;
  const { runOptions, runFormulas } = runOptionsOf(flags, definitions);
  const formulas = {
    potential: formula,
    hamiltonian,
    lagrangian,
    force,
    rates,
    "crossing.when": crossing?.when,
    ...runFormulas,
  };
  const hasMass = (hamiltonian ?? lagrangian) === undefined;
  const uses = new Uses(scope, hasMass);
  for (const [option, texts] of Object.entries(formulas))
    for (const source of sourcesOf(option, texts)) uses.addFormula(option, source);
  for (const [option, entry] of formulasAmong(given)) uses.addValue(option, entry);
  checkNotMisspelt(formula, uses.byName);
  if (kind) checkNoFormulas(kind, given);

  const ofBuiltIn = kind ? parametersOfBuiltIn(kind) : [];
  const fields = INPUTS.filter(
    ({ name, input }) => (isStepped || !input.isOfScheme) && (name !== "mass" || hasMass || name in flags),
  );
  const quantities = withParameters(
    fields.flatMap((field) => quantitiesOf(field, variables, isRequired(field, given))),
    new Map<string, Use & { required: boolean }>([
      ...ofBuiltIn.map((name) => [name, { isColumn: true, required: false }] as const),
      ...[...uses.byName].map(([name, use]) => [name, { ...use, required: !use.otherwise }] as const),
    ]),
    flags,
  );
  const system = {
    force: typeof force === "object" ? formulasByKey(force) : force,
    hamiltonian,
    lagrangian,
    rates: rates && formulasByKey(rates),
    define,
    tables,
  };
  return {
    ...system,
    potential: kind ?? potential,
    variables,
    scope,
    crossing,
    runOptions,
    quantities,
    given,
    isLarge: uses.isLarge,
    optionsFor(values: ValuesOrFormulas): AnySchemeOptions {
      const valued = quantities.filter(({ name }) => Object.hasOwn(values, name));
      const parameters = (isWanted: (name: string) => boolean): Given =>
        Object.fromEntries(
          valued.flatMap(({ name, parameter }) =>
            parameter && isWanted(parameter) ? [keyed(parameter, values[name])] : [],
          ),
        );
      const needed = uses.neededWith(
        valued.flatMap(({ name, parameter }) => {
          const entry = values[name];
          return isFormula(entry) ? { entry, parameter } : [];
        }),
      );
      const params = parameters((name) => isAmong(ofBuiltIn, name));
      return {
        ...Object.fromEntries(fields.map((field) => [field.name, optionOf(field, quantities, values)])),
        ...system,
        potential: kind ? { kind, params: kind === "polynomial" ? withoutGaps(params) : params } : potential,
        params: parameters((name) => needed.has(name)),
      } as AnySchemeOptions;
    },
  };
}
