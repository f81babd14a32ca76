// Checks `potential`, and gives it in the form that each engine takes.
import { compileFormula, type Formula } from "../formula/lower/potential.js";
import type { RowContent } from "../formula/system/formula-reader.js";
import type { Source } from "../formula/text/error.js";
import type { Scope } from "../formula/text/names.js";
import { checkChoice, checkObject, type Given, mismatch } from "../options/check.js";
import type { PerMember } from "../options/per-member.js";
import { builtIn, DEFAULTS, type NamedKind, PRESET_FORMULAS, polynomial } from "./built-ins.js";
import type { BuiltInPotential, FunctionPotential } from "./types.js";

/** One parameter row: `factor` times `values`. The factor spares a copy of a long list. */
export interface Parameter {
  name: string;
  values: PerMember;
  factor: number;
}

export type CheckedPotential = {
  /** A built-in's own parameters. */
  values: Readonly<Record<string, Parameter>>;
} & (
  | { kind: "formula" | BuiltInPotential["kind"]; source: Source }
  | { kind: "functions"; functions: FunctionPotential }
);

interface Properties {
  parameters: readonly Parameter[];
  spatialPeriod?: number;
  /** V′ and V″ at a step's end follow from its secant. */
  canCarryForce?: boolean;
}

/** For the scalar engine. */
export type ResolvedPotential = Properties &
  (
    | { kind: "pendulum" | "polynomial" }
    | { kind: "formula"; formula: Formula }
    | { kind: "functions"; functions: FunctionPotential }
  );

const ZERO: Parameter = { name: "0", values: 0, factor: 1 };

function checkBuiltIn(potential: Given): CheckedPotential {
  const kind = checkChoice("potential.kind", potential.kind, [
    "polynomial",
    ...(Object.keys(DEFAULTS) as NamedKind[]),
  ]);
  const given = checkObject("potential.params", potential.params ?? {});
  // Built again, because the data may have come from a file or another machine.
  const { params } =
    kind === "polynomial"
      ? polynomial(Object.keys(given).map((_, i) => given[`c${i}`] as PerMember))
      : builtIn(kind, given);
  const names = Object.keys(params);
  const text =
    kind === "polynomial"
      ? names.map((name, power) => `${name}*x^${power}`).join(" + ")
      : PRESET_FORMULAS[kind];
  const values = Object.fromEntries(
    names.map((name) => [name, { name: `${kind} ${name}`, values: params[name], factor: 1 }]),
  );
  return { kind, source: { text, label: "potential", isOwn: true }, values };
}

export function checkPotential(potential: unknown): CheckedPotential {
  if (typeof potential === "string")
    return { kind: "formula", source: { text: potential, label: "potential" }, values: {} };
  if (typeof potential !== "object" || potential === null) {
    throw new TypeError(
      mismatch("potential", "a built-in such as pendulum(), a formula in x, or { V, dV, d2V }", potential),
    );
  }
  const fields = potential as Given;
  if (fields.kind !== undefined && fields.V === undefined) return checkBuiltIn(fields);
  for (const name of ["V", "dV", "d2V"]) {
    if (typeof fields[name] !== "function")
      throw new TypeError(mismatch(`potential.${name}`, "a function", fields[name]));
  }
  return { kind: "functions", functions: potential as FunctionPotential, values: {} };
}

/** The kernel is fastest with exactly five coefficients. */
function polynomialOf(coefficients: Parameter[]): ResolvedPotential {
  return {
    kind: "polynomial",
    parameters: Array.from({ length: Math.max(5, coefficients.length) }, (_, k) => coefficients[k] ?? ZERO),
  };
}

export function resolvePotential(
  potential: CheckedPotential,
  scope: Scope,
  valuesOf: (row: RowContent) => Parameter,
): ResolvedPotential {
  const { values } = potential;
  const scaled = (name: string, factor: number): Parameter => ({ ...values[name], factor });
  switch (potential.kind) {
    case "functions":
      return { kind: "functions", functions: potential.functions, parameters: [] };
    case "pendulum":
      return { kind: "pendulum", parameters: [values.k], spatialPeriod: 2 * Math.PI, canCarryForce: true };
    case "polynomial":
      return polynomialOf(Object.values(values));
    case "harmonic":
      return polynomialOf([ZERO, ZERO, scaled("k", 1 / 2)]);
    case "duffing":
      return polynomialOf([ZERO, ZERO, scaled("alpha", 1 / 2), ZERO, scaled("beta", 1 / 4)]);
    default: {
      const formula = compileFormula(potential.source, scope);
      return { kind: "formula", formula, parameters: formula.parameters.map(valuesOf) };
    }
  }
}
