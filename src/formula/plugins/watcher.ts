// `crossing.when` → the second plugin of the scalar engine: see assembly/drivers/watched.ts.

import { cached } from "../../cache.js";
import { P, ROW, X } from "../../kernel/contract.js";
import { type Op, reachable, Stage } from "../arithmetic/graph.js";
import { type Term, variable } from "../arithmetic/term.js";
import { sizeReader } from "../lower/sizes.js";
import { termReader } from "../lower/terms.js";
import { FormulaReader, type ParameterRow } from "../system/formula-reader.js";
import type { Source } from "../text/error.js";
import type { Scope } from "../text/names.js";
import { type CompiledPlugin, PluginWriter } from "../wasm/module.js";
import type { Store } from "../wasm/schedule.js";

export interface Watcher extends CompiledPlugin {
  parameters: readonly ParameterRow[];
}

/** Its parameters take the rows from `firstRow` on. */
function translate(source: Source, scope: Scope, firstRow: number): Watcher {
  const reader = new FormulaReader(scope, [source], firstRow);
  const { algebra, parameters } = reader;
  const { graph } = algebra;
  const mass = reader.parameter({ mass: 0 });
  const [x, p, time] = [algebra.newVariable(), algebra.newVariable(), algebra.newVariable()];
  const when = reader.read(source, {
    positions: [x],
    masses: [mass],
    momenta: [p],
    velocities: [p.times(mass.inverse())],
    time,
  });

  const input = (base: string, offset: number): Op => graph.input({ base, offset }, Stage.Start);
  const moving = (base: string, offset: number, rate: Op): Term =>
    variable(input(base, offset), input(base, offset + ROW), rate, graph.of(0));
  const termOf = termReader(
    new Map([
      [x, moving("state", X, input("state", P).mul(mass.inverse()))],
      [p, moving("state", P, input("input", 2 * ROW).neg())],
      [time, moving("input", 0, graph.of(1))],
    ]),
  );
  const pace = reachable([when])
    .filter(({ rules }) => rules?.isWave)
    .reduce((most, { args }) => most.max(termOf(args[0]).start[1].abs()), graph.of(0));
  const plugin = new PluginWriter(firstRow + parameters.length);
  plugin.add(
    ["state", "input", "output"],
    [...termOf(when).start.slice(0, 2), pace, sizeReader(termOf)(when)].map(
      (op, k): Store => [op, { base: "output", offset: k * ROW }],
    ),
  );
  return { ...plugin.finish(), parameters };
}

export const compileWatcher: (source: Source, scope: Scope, firstRow: number) => Watcher = cached(translate);
