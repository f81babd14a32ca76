// The source of the terms that the methods of order 6 and 8 add, for the kernel and for the reference.
import { Big, solveLinear } from "./fit.mjs";
import { deltaTerms, displacementTerms, NAMES, raised } from "./motion-series.mjs";

export const VECTOR_SYNTAX = {
  header: 'import { add, mul, splat } from "../math/simd";',
  type: "v128",
  number: (value) => `splat(${value})`,
  times: (a, b) => `mul(${a}, ${b})`,
  plus: (a, b) => `add(${a}, ${b})`,
};

export const SCALAR_SYNTAX = {
  header: "",
  type: "number",
  number: String,
  times: (a, b) => `${a} * (${b})`,
  plus: (a, b) => `${a} + ${b}`,
};

/** Nested products, taking out first the variable that most terms share. */
function horner(terms, syntax) {
  const shares = NAMES.map((_, i) => terms.filter(([powers]) => powers[i] > 0).length);
  const best = shares.indexOf(Math.max(...shares));
  if (shares[best] === 0) return syntax.number(terms[0][1].toNumber());
  const inner = terms
    .filter(([powers]) => powers[best] > 0)
    .map(([powers, c]) => [raised(powers, best, -1), c]);
  const rest = terms.filter(([powers]) => powers[best] === 0);
  const factored = syntax.times(NAMES[best], horner(inner, syntax));
  return rest.length > 0 ? syntax.plus(factored, horner(rest, syntax)) : factored;
}

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

/** For each of V‴, V⁗, …, its weights on samples that are each [node, 0 for V″ less its first value or 1 for V‴]. */
function differenceWeights(samples) {
  const taylor = (k, [node, derivative]) => new Big(node).pow(k - derivative).div(factorial(k - derivative));
  const equations = samples.map((_, k) => samples.map((sample) => taylor(k + 1, sample)));
  return samples.map((_, wanted) =>
    solveLinear(equations.map((row, k) => [...row, new Big(k === wanted ? 1 : 0)])),
  );
}

const declare = (name, parameters, body, { type }) =>
  `export function ${name}(${parameters.map((parameter) => `${parameter}: ${type}`).join(", ")}): ${type} {\n  return ${body};\n}`;

const ORDERS = [6, 8];

/** `deltaTerms6` and `deltaTerms8`; for the kernel's predictor, `displacementTerms` too. */
export function seriesSource(syntax, withDisplacement) {
  const source = (name, order, terms) =>
    declare(name, NAMES.slice(0, order), horner(terms(order), syntax), syntax);
  const functions = ORDERS.map((order) => source(`deltaTerms${order}`, order, deltaTerms));
  if (withDisplacement) functions.push(source("displacementTerms", 6, displacementTerms));
  return [syntax.header, ...functions].join("\n\n");
}

/** [name, what it is, rows of weights] for each way of sampling along a step. */
export function stencils() {
  return ORDERS.flatMap((order) => {
    const samples = Array.from({ length: order - 3 }, (_, j) => j);
    const rows = (nodes) =>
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
