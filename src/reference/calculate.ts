// Works out the starts that are formulas, and what is read from a state, with JavaScript's own math.
import type { Calculate } from "../formula/calculations/calculation.js";
import { Interpreter } from "./interpreter.js";

export const interpretCalculation: Calculate = (calculation, inputs, outputs, tables) => {
  if (outputs.length === 0) return;
  const run = new Interpreter(calculation.outputs[0].graph, tables).functionOf(
    calculation.inputs.map(({ input }) => input),
    calculation.outputs,
  );
  for (let index = 0; outputs.some(({ length }) => index < length); index++) {
    const values = run(inputs.map((input) => (typeof input === "number" ? input : input(index))));
    for (const [k, output] of outputs.entries()) if (index < output.length) output[index] = values[k];
  }
};
