// A potential in one coordinate → the operations that give V, its derivatives and its divided difference.

import { cached } from "../../cache.js";
import { DISPLACEMENT, Trait, X, X_LOW } from "../../kernel/contract.js";
import { type Op, Stage } from "../arithmetic/graph.js";
import { reachable } from "../arithmetic/reachable.js";
import { variable } from "../arithmetic/term.js";
import { sign } from "../expression/functions/switches.js";
import { hasBreaks } from "../system/breaks/index.js";
import { depthOf } from "../system/couplings.js";
import { FormulaReader, type ParameterRow, showingBadParameters } from "../system/formula-reader.js";
import { mayBeNarrow } from "../system/limits.js";
import type { Source } from "../text/error.js";
import type { Scope } from "../text/names.js";
import { type Reaches, reachesOf } from "./reaches.js";
import { termReader } from "./terms.js";
import { type Watchlist, watchlistOf } from "./watchlist.js";

export interface Formula {
  /** In the order of their rows. */
  parameters: readonly ParameterRow[];
  x: Op;
  d: Op;
  /** `Trait` flags. */
  traits: number;
  /** V jumps, or has another break or a linear table. Only the general engine lands on such a place, and so keeps the order of the method. */
  needsLandings: boolean;
  value: Op;
  /** V′, V″, V‴. */
  derivatives: readonly Op[];
  secant: Op;
  /** V′(x + d) less the secant. */
  slopeExcess: Op;
  /** V″/2 and V‴/6 at x + d. */
  endCoefficients: readonly Op[];
  reaches: Reaches;
  /** For the search for barriers, where a fixed step could leap one. */
  barriers: Watchlist;
}

function translate(source: Source, scope: Scope): Formula {
  const reader = new FormulaReader(scope, [source]);
  const { graph } = reader.algebra;
  const position = reader.algebra.newVariable();
  const masses = reader.usesMass ? [reader.parameter({ mass: 0 })] : [];
  const potential = reader.read(source, { positions: [position], masses });
  const { parameters } = reader;

  const [x, low] = [X, X_LOW].map((offset) => graph.input({ base: "state", offset }, Stage.Start));
  const d = graph.input({ base: "memory", offset: DISPLACEMENT }, Stage.Secant);
  const termOf = termReader(new Map([[position, variable(x, low, graph.of(1), d)]]));
  const { start, end, secant, blocked, hasKinks } = termOf(potential);
  const reaches = graph.exempt(() => reachesOf(potential, termOf));
  const functions = reachable([potential]).flatMap(({ rules }) => rules ?? []);
  const hasJumps = functions.some((rules) => rules === sign || rules.pieces?.hasJumps);
  return {
    parameters,
    x,
    d,
    traits:
      (hasKinks ? Trait.Kinks : 0) |
      (blocked.is(0) ? 0 : Trait.Singularities) |
      (reaches.smooth.isFixed && reaches.passable.isFixed ? 0 : Trait.Limits) |
      (mayBeNarrow(potential) ? Trait.NarrowFeatures : 0) |
      (hasJumps ? Trait.Jumps : 0),
    needsLandings: hasJumps || functions.some(({ pieces }) => pieces?.needsLandings) || hasBreaks(potential),
    value: showingBadParameters(start[0], parameters),
    derivatives: start.slice(1),
    secant: blocked.is(0) ? secant : graph.make("block", [secant, blocked], 0, Stage.Secant),
    slopeExcess: end[1].sub(secant),
    endCoefficients: [end[2].mul(1 / 2), end[3].mul(1 / 6)],
    reaches,
    barriers: watchlistOf(mayBeNarrow(potential) ? [depthOf(potential)] : [], [{ symbol: position }]),
  };
}

export const compileFormula: (source: Source, scope: Scope) => Formula = cached(translate);
