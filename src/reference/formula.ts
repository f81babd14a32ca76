// A compiled formula in x, as plain functions.

import { Stage } from "../formula/arithmetic/graph.js";
import type { Formula } from "../formula/lower/potential.js";
import { Trait } from "../kernel/contract.js";
import { Interpreter } from "./interpreter.js";
import type { ScalarPotential } from "./particle.js";

/** Compiles once, and gives each member's potential from its parameters. Only one is valid at a time. */
export function interpret(
  {
    parameters,
    x: { id: x },
    d: { id: d },
    value,
    derivatives: [slope, curvature, third],
    secant,
    reaches: { smooth, passable },
    traits,
  }: Formula,
  tables?: Float64Array,
): (parameters: number[]) => ScalarPotential {
  const interpreter = new Interpreter(value.graph, tables);
  const { values } = interpreter;
  const reaches = traits & Trait.NarrowFeatures ? [smooth, passable] : [];
  const runFixed = interpreter.program(
    [value, slope, curvature, third, secant, smooth, passable],
    Stage.Constant,
    Stage.Parameters,
  );
  const runValue = interpreter.program([value], Stage.Start);
  const runStart = interpreter.program([slope, curvature, third, secant, ...reaches], Stage.Start);
  const runReaches = interpreter.program(reaches, Stage.Secant);
  const runSecant = interpreter.program([secant], Stage.Secant);

  let prepared = Number.NaN;
  function prepare(at: number): Float64Array {
    if (at !== prepared) {
      values[x] = prepared = at;
      runStart();
    }
    return values;
  }
  const potential: ScalarPotential = {
    V(at) {
      prepare(at);
      runValue();
      return values[value.id];
    },
    dV: (at) => prepare(at)[slope.id],
    d2V: (at) => prepare(at)[curvature.id],
    d3V: (at) => prepare(at)[third.id],
    secant(at, step) {
      prepare(at)[d] = step;
      runSecant();
      return values[secant.id];
    },
  };
  if (reaches.length > 0)
    potential.isPlain = (at, step): boolean => {
      prepare(at)[d] = step;
      runReaches();
      return values[smooth.id] >= 4 && values[passable.id] >= 1;
    };
  return (given) => {
    for (const [row, { input }] of parameters.entries()) values[input.id] = given[row];
    runFixed();
    prepared = Number.NaN;
    return potential;
  };
}
