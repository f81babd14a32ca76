// The system that flags describe: its quantities, and the library's options made of their values.

import { namesIn } from "../formula/text/reading.js";
import { isAmong } from "../name-lists.js";
import { suggestion } from "../options/check.js";
import { INPUTS, type Input } from "../options/fields.js";
import type { AnySchemeOptions, Crossing } from "../options/types.js";
import type { Variables } from "../options/variables.js";
import { DEFAULTS, MAX_COEFFICIENTS, type NamedKind } from "../potentials/built-ins.js";
import { forceOf, variablesOf } from "./coordinates.js";
import { CommandError } from "./errors.js";
import type { JobFlags } from "./flags.js";
import { POSITIONS, type Quantity, quantitiesOf, type Values } from "./quantities.js";
import { kebabCase } from "./wording.js";

export interface Model {
  /** A formula, or the library's name for a built-in. */
  potential?: string;
  force?: string | Record<string, string>;
  hamiltonian?: string;
  /** By first-order variable. */
  rates?: Readonly<Record<string, string>>;
  variables: Variables;
  /** Where, without its direction and the other rules. */
  crossing?: Crossing;
  quantities: readonly Quantity[];
  /** Compiling it may keep a thread from hearing Ctrl-C. */
  isLarge: boolean;
  optionsFor(values: Values): AnySchemeOptions;
}

/** The most characters, over all formulas, that are sure to compile in about a second. */
const SMALL_SYSTEM = 600;

type BuiltIn = "polynomial" | NamedKind;

const BUILT_INS = ["polynomial", ...Object.keys(DEFAULTS)] as BuiltIn[];

function builtInNamed(potential: string): BuiltIn | undefined {
  const bareName = potential.replace(/[-_\s]|\(\)$/g, "").toLowerCase();
  return BUILT_INS.find((name) => name.toLowerCase() === bareName && /^[a-z]/i.test(potential));
}

function parametersOfBuiltIn(kind: BuiltIn): string[] {
  if (kind !== "polynomial") return Object.keys(DEFAULTS[kind]);
  return Array.from({ length: MAX_COEFFICIENTS }, (_, power) => `c${power}`);
}

/** Coefficients below the highest one given are 0 unless given too. */
function withoutGaps(coefficients: Values): Values {
  const powers = Object.keys(coefficients).map((name) => Number(name.slice(1)));
  if (powers.length === 0)
    throw new CommandError("polynomial needs coefficients, such as --param c2=0.5 or a column c2");
  const names = Array.from({ length: Math.max(...powers) + 1 }, (_, power) => `c${power}`);
  return Object.fromEntries(names.map((name) => [name, coefficients[name] ?? 0]));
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

interface Use {
  /** What it stands for, if that is not a parameter. */
  otherwise?: string;
  /** A column of the same name gives its value. Not so for the t or v of a force, which stay the time and the velocity. */
  isColumn: boolean;
}

/** The names in the formulas that may be given a value. */
function usesIn(
  formulas: Readonly<Record<string, string | undefined>>,
  variables: Variables,
): Map<string, Use> {
  const uses = new Map<string, Use>();
  for (const [label, text] of Object.entries(formulas)) {
    for (const { name, kind } of text === undefined
      ? []
      : namesIn({ text, label }, { ...variables, given: [] })) {
      // A hamiltonian has no mass but its own parameters.
      const isParameter = kind === "parameter" || (kind === "mass" && label === "hamiltonian");
      const isVariable = kind === "position" || kind === "first-order";
      if (isVariable || uses.has(name) || (name === "mass" && !isParameter)) continue;
      uses.set(name, {
        otherwise: isParameter ? undefined : kind,
        isColumn: isParameter || label === "potential",
      });
    }
  }
  return uses;
}

/** An option's formulas, by the labels that the library's messages give them. */
function labelled(option: string, formulas: Model["force"]): Record<string, string | undefined> {
  if (typeof formulas !== "object") return { [option]: formulas };
  return Object.fromEntries(Object.entries(formulas).map(([name, text]) => [`${option}.${name}`, text]));
}

function checkNotMisspelt(potential: string | undefined, uses: ReadonlyMap<string, Use>): void {
  if (potential === undefined || potential.length <= 3 || !uses.has(potential)) return;
  const names = BUILT_INS.map(kebabCase);
  throw new CommandError(
    `--potential must be a formula in x or one of ${names.join(", ")}; got "${potential}"${suggestion(potential, names)}`,
  );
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
    ([parameter, { otherwise, isColumn, required }]): Quantity => ({
      name: isColumn && !taken.has(parameter) ? parameter : `param_${parameter}`,
      parameter,
      otherwise,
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

/** A coordinate has its own value, or else the one for all, or else the default. */
function optionOf(field: Input, quantities: readonly Quantity[], values: Values): unknown {
  const own = quantities.filter((quantity) => quantity.field === field);
  const isGiven = ({ name }: Quantity): boolean => Object.hasOwn(values, name);
  const shared = own.find((one) => !one.coordinate && isGiven(one));
  const forAll = shared && values[shared.name];
  const named = own.filter(({ coordinate }) => coordinate);
  if (!named.some(isGiven) && (field.name !== POSITIONS || shared)) return forAll;
  return Object.fromEntries(
    named.map((one) => [one.coordinate, isGiven(one) ? values[one.name] : (forAll ?? field.input.fallback)]),
  );
}

export function modelOf(flags: JobFlags, isStepped: boolean): Model {
  const { potential, hamiltonian } = flags;
  const { variables, rates } = variablesOf(flags);
  const force = forceOf(flags, variables);
  if ((potential ?? force ?? hamiltonian ?? rates) === undefined)
    throw new CommandError(
      `the system is missing. Give --potential${isStepped ? ", --force or --hamiltonian; or --rates" : ""}`,
    );
  const crossing = crossingOf(flags, variables);
  const kind =
    potential === undefined || variables.names?.includes(potential) ? undefined : builtInNamed(potential);
  const formula = kind ? undefined : potential;
  const formulas = {
    potential: formula,
    hamiltonian,
    ...labelled("force", force),
    ...labelled("rates", rates),
    "crossing.when": crossing?.when,
  };
  const uses = usesIn(formulas, variables);
  checkNotMisspelt(formula, uses);

  const ofBuiltIn = kind ? parametersOfBuiltIn(kind) : [];
  const fields = INPUTS.filter(
    ({ name, input }) =>
      (isStepped || !input.isOfScheme) && (name !== "mass" || hamiltonian === undefined || name in flags),
  );
  const quantities = withParameters(
    fields.flatMap((field) => quantitiesOf(field, variables)),
    new Map<string, Use & { required: boolean }>([
      ...ofBuiltIn.map((name) => [name, { isColumn: true, required: false }] as const),
      ...[...uses].map(([name, use]) => [name, { ...use, required: !use.otherwise }] as const),
    ]),
    flags,
  );
  return {
    potential: kind ?? potential,
    force,
    hamiltonian,
    rates,
    variables,
    crossing,
    quantities,
    isLarge: Object.values(formulas).join("").length > SMALL_SYSTEM,
    optionsFor(values: Values): AnySchemeOptions {
      const parameters = (isWanted: (name: string) => boolean): Values =>
        Object.fromEntries(
          quantities
            .filter(({ name, parameter }) => parameter && Object.hasOwn(values, name) && isWanted(parameter))
            .map(({ name, parameter }) => [parameter, values[name]]),
        );
      const params = parameters((name) => isAmong(ofBuiltIn, name));
      return {
        ...Object.fromEntries(fields.map((field) => [field.name, optionOf(field, quantities, values)])),
        potential: kind ? { kind, params: kind === "polynomial" ? withoutGaps(params) : params } : potential,
        force,
        hamiltonian,
        rates,
        params: parameters((name) => uses.has(name)),
      } as AnySchemeOptions;
    },
  };
}
