// Text → the operations that give V, its derivatives and its divided difference. Recent formulas are kept.
import { Trait } from "../kernel/contract.js";
import { parameterOp, termOf } from "./algebra.js";
import { Graph, type Op, Stage } from "./graph.js";
import { type ParameterUse, parse } from "./parse.js";

export interface Formula {
  /** In the order of their rows. */
  parameters: readonly ParameterUse[];
  /** `Trait` flags. */
  traits: number;
  value: Op;
  /** V′, V″, V‴. */
  derivatives: readonly Op[];
  secant: Op;
  /** V′(x + d) less the secant. */
  bend: Op;
}

const CACHE_SIZE = 64;
const cache = new Map<string, Formula>();

function translate(text: string): Formula {
  const { tree, parameters } = parse(text);
  const graph = new Graph();
  const { start, end, secant, blocked, hasKinks } = termOf(tree, graph);
  // 0, or NaN if a parameter is not finite: V must show that even where the formula would hide it.
  const poison = parameters.reduce(
    (total, _, i) => total.add(parameterOp(graph, i).sub(parameterOp(graph, i))),
    graph.of(0),
  );
  return {
    parameters,
    traits: (hasKinks ? Trait.Kinks : 0) | (blocked.is(0) ? 0 : Trait.Singularities),
    value: start[0].add(poison),
    derivatives: start.slice(1),
    secant: blocked.is(0) ? secant : graph.make("block", [secant, blocked], 0, Stage.Secant),
    bend: end[1].sub(secant),
  };
}

export function compileFormula(text: string): Formula {
  const formula = cache.get(text) ?? translate(text);
  // A Map keeps the order of insertion, so its first key is the least recently used.
  cache.delete(text);
  cache.set(text, formula);
  if (cache.size > CACHE_SIZE) cache.delete(cache.keys().next().value as string);
  return formula;
}
