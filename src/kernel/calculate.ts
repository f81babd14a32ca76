// Works out a calculation in the kernel, whose functions give the same bits in every engine.
import type { Calculate, Calculation } from "../formula/calculations/calculation.js";
import { type CalculationPlugin, emitCalculation } from "../formula/plugins/calculation.js";
import { LIST_STRIDE, PAIR, PARAMETERS, TILE } from "./contract.js";
import { tilesOf, withKernel } from "./kernel.js";

const plugins = new WeakMap<Calculation, CalculationPlugin>();

export const calculateInKernel: Calculate = (calculation, inputs, outputs, tables) => {
  const plugin = plugins.get(calculation) ?? emitCalculation(calculation);
  plugins.set(calculation, plugin);
  withKernel((kernel) => {
    const [entry] = kernel.link([plugin]);
    const run = kernel.exports.table.get(entry) as (begin: number, end: number) => void;
    kernel.placeTables(tables, PARAMETERS + plugin.rows * LIST_STRIDE);
    const { heap } = kernel;
    for (const { first, count } of tilesOf(outputs.reduce((most, { length }) => Math.max(most, length), 0))) {
      for (const [k, input] of inputs.entries()) {
        const row = (PARAMETERS + k * LIST_STRIDE) / 8;
        if (typeof input !== "number") for (let i = 0; i < count; i++) heap[row + i] = input(first + i);
        else if (first === 0) heap.fill(input, row, row + TILE);
      }
      run(0, Math.ceil(count / 2) * PAIR);
      for (const [k, output] of outputs.entries()) {
        const row = plugin.addresses[k] / 8 - first;
        // WebAssembly engines differ in the bits of the NaN that arithmetic makes.
        for (let i = first; i < Math.min(first + count, output.length); i++)
          output[i] = Number.isNaN(heap[row + i]) ? Number.NaN : heap[row + i];
      }
    }
  });
};
