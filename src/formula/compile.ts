// The compiler's door for Systems. Recent systems are kept, as plain data and bytes.
//
//     text/ → expression/ → system/ → roll/ → lower/ → wasm/, put together in plugins/

import { cached } from "../cache.js";
import type { Calculation } from "./calculations/calculation.js";
import { readoutsOf } from "./calculations/readouts.js";
import { type StartsCalculation, type StartsText, startsOf } from "./calculations/starts.js";
import type { Needs } from "./plugins/bodies.js";
import { emitObservers, type ObserverPlugin } from "./plugins/observers.js";
import { emitSystem, type SystemPlugin } from "./plugins/system.js";
import { type Outline, outlineOf } from "./system/outline.js";
import { readSystem } from "./system/read-system.js";
import type { System } from "./system/system.js";
import type { Rows, SystemText } from "./system/system-reader.js";
import type { Source } from "./text/error.js";

export class CompiledSystem {
  readonly outline: Outline;
  private readonly plugins = new Map<string, SystemPlugin>();
  /** The one that was read for the outline, until it is asked for. */
  private unused?: System;

  constructor(private readonly text: SystemText) {
    this.unused = readSystem(text);
    this.outline = outlineOf(this.unused);
  }

  /** Lowering adds to a System's graph. So each use gets its own, and none depends on what was compiled before. */
  freshSystem(): System {
    const system = this.unused ?? readSystem(this.text);
    this.unused = undefined;
    return system;
  }

  pluginFor(needs: Needs): SystemPlugin {
    const key = JSON.stringify(needs);
    const plugin = this.plugins.get(key) ?? emitSystem(this.freshSystem(), needs, this.outline.isTimed);
    this.plugins.set(key, plugin);
    return plugin;
  }
}

export const compileSystem: (text: SystemText) => CompiledSystem = cached(
  (text: SystemText) => new CompiledSystem(text),
);

/** Of the motion, an observer needs only the variables, and a hamiltonian or lagrangian for their velocities. */
export const compileObservers: (text: SystemText, rows: Rows) => ObserverPlugin = cached(
  (text: SystemText, rows: Rows) => {
    const bare = {
      ...text,
      potential: undefined,
      forces: text.forces.map(() => null),
      rates: [],
      booksWork: false,
    };
    return emitObservers(readSystem(bare, rows), rows.firstRow);
  },
);

export const compileStarts: (text: StartsText) => StartsCalculation = cached(startsOf);

export const compileReadouts: (text: SystemText, outputs: readonly Source[]) => Calculation =
  cached(readoutsOf);
