// What is read from a state: the velocities of a lagrangian, and the formulas of `outputs`.
import type { Op } from "../arithmetic/graph.js";
import type { Expression } from "../expression/expression.js";
import type { Bindings } from "../system/formula-reader.js";
import type { SystemText } from "../system/system-reader.js";
import type { Source } from "../text/error.js";
import { type Calculation, Calculator } from "./calculation.js";
import { LegendreMap, velocityByHamiltonian } from "./momenta.js";

/** An input of the state has the `owner` "x", "p" or "t", and its variable's name. Any velocities come first. */
export function readoutsOf(text: SystemText, outputs: readonly Source[]): Calculation {
  const { coordinates, lagrangian, hamiltonian } = text;
  const calculator = new Calculator(text);
  const { formulas } = calculator;
  const variablesOf = (owner: string, names: readonly string[]): Expression[] =>
    names.map((name) => calculator.variable(() => calculator.input(owner, name)));
  const momenta = variablesOf("p", coordinates);
  const state: Bindings = {
    positions: variablesOf("x", coordinates),
    firstOrder: variablesOf("x", text.firstOrder),
    momenta,
    masses: coordinates.map((_, k) =>
      text.unitMasses[k] ? calculator.algebra.graph.of(1) : formulas.parameter({ mass: k }),
    ),
    time: variablesOf("t", [""])[0],
  };
  function velocityOf(k: number): Op {
    const momentum = calculator.valueOf(momenta[k]);
    return hamiltonian
      ? velocityByHamiltonian(calculator, hamiltonian, state, momentum)
      : momentum.div(state.masses[k]);
  }
  return calculator.finish(() => {
    const velocities = lagrangian
      ? new LegendreMap(calculator, lagrangian, state).invert(momenta)
      : coordinates.map((_, k) => calculator.variable(() => velocityOf(k)));
    const bindings = { ...state, velocities };
    return [
      ...(lagrangian ? velocities : []),
      ...outputs.map((source) => formulas.read(source, bindings)),
    ].map((one) => calculator.valueOf(one));
  });
}
