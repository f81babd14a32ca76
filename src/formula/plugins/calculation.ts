// A calculation → a plugin. All of it depends on the parameter rows alone, and so is the plugin's first function.
import type { Calculation } from "../calculations/calculation.js";
import { type CompiledPlugin, PluginWriter } from "../wasm/module.js";

export interface CalculationPlugin extends CompiledPlugin {
  /** Of each output's row. */
  addresses: readonly number[];
}

export function emitCalculation({ inputs, outputs }: Calculation): CalculationPlugin {
  const plugin = new PluginWriter(inputs.length);
  const addresses = outputs.map((op) => plugin.rowOf(op).offset);
  return { ...plugin.finish(), addresses };
}
