// The source of the terms that the methods of order 6 and 8 add, for the kernel and for the reference.
import type { Decimal } from "decimal.js";
import { Big, solveLinear } from "./fit.ts";
import { deltaTerms, displacementTerms, NAMES, raised, type Term } from "./motion-series.ts";

/** How a language writes the arithmetic. */
interface Syntax {
  header: string;
  type: string;
  number(value: number): string;
  times(a: string, b: string): string;
  plus(a: string, b: string): string;
}

/** At a node along the step, V″ less its first value (0), or V‴ (1). */
type Sample = [node: number, derivative: 0 | 1];
type Stencil = [name: string, about: string, weights: number[][]];

export const VECTOR_SYNTAX: Syntax = {
  header: 'import { add, mul, splat } from "../math/simd";',
  type: "v128",
  number: (value) => `splat(${value})`,
  times: (a, b) => `mul(${a}, ${b})`,
  plus: (a, b) => `add(${a}, ${b})`,
};

export const SCALAR_SYNTAX: Syntax = {
  header: "",
  type: "number",
  number: String,
  times: (a, b) => `${a} * (${b})`,
  plus: (a, b) => `${a} + ${b}`,
};

/** Nested products, taking out first the variable that most terms share. */
function horner(terms: Term[], syntax: Syntax): string {
  const shares = NAMES.map((_, i) => terms.filter(([powers]) => powers[i] > 0).length);
  const best = shares.indexOf(Math.max(...shares));
  if (shares[best] === 0) return syntax.number(terms[0][1].toNumber());
  const inner = terms
    .filter(([powers]) => powers[best] > 0)
    .map(([powers, c]): Term => [raised(powers, best, -1), c]);
  const rest = terms.filter(([powers]) => powers[best] === 0);
  const factored = syntax.times(NAMES[best], horner(inner, syntax));
  return rest.length > 0 ? syntax.plus(factored, horner(rest, syntax)) : factored;
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** For each of V‴, V⁗, …, its weights on the samples. */
function differenceWeights(samples: Sample[]): Decimal[][] {
  const taylor = (k: number, [node, derivative]: Sample): Decimal =>
    new Big(node).pow(k - derivative).div(factorial(k - derivative));
  const equations = samples.map((_, k) => samples.map((sample) => taylor(k + 1, sample)));
  return samples.map((_, wanted) =>
    solveLinear(equations.map((row, k) => [...row, new Big(k === wanted ? 1 : 0)])),
  );
}

const declare = (name: string, parameters: string[], body: string, { type }: Syntax): string =>
  `export function ${name}(${parameters.map((parameter) => `${parameter}: ${type}`).join(", ")}): ${type} {\n  return ${body};\n}`;

const ORDERS = [6, 8];

/** `deltaTerms6` and `deltaTerms8`; for the kernel's predictor, `displacementTerms` too. */
export function seriesSource(syntax: Syntax, withDisplacement: boolean): string {
  const source = (name: string, order: number, terms: (order: number) => Term[]): string =>
    declare(name, NAMES.slice(0, order), horner(terms(order), syntax), syntax);
  const functions = ORDERS.map((order) => source(`deltaTerms${order}`, order, deltaTerms));
  if (withDisplacement) functions.push(source("displacementTerms", 6, displacementTerms));
  return [syntax.header, ...functions].join("\n\n");
}

/** One for each way of sampling along a step. */
export function stencils(): Stencil[] {
  return ORDERS.flatMap((order): Stencil[] => {
    const samples = Array.from({ length: order - 3 }, (_, j) => j);
    const rows = (nodes: Sample[]): number[][] =>
      differenceWeights(nodes).map((row) => row.map((weight) => weight.toDP(40).toNumber() || 0));
    return [
      [
        `PLAIN_STENCIL_${order}`,
        "V‴, V⁗, … at node 0, from the change of V″ at nodes 1, 2, ….",
        rows(samples.map((j) => [j + 1, 0])),
      ],
      [
        `HERMITE_STENCIL_${order}`,
        "The same from V‴ at node 0, then the change of V″ and V‴ at each further node.",
        rows(samples.map((j) => [Math.ceil(j / 2), j % 2 === 0 ? 1 : 0])),
      ],
    ];
  });
}
