// Formulas → expressions that share one algebra and one list of parameter rows.

import type { Op } from "../arithmetic/graph.js";
import { Algebra, type Expression } from "../expression/expression.js";
import { rewritten } from "../expression/rewrite/index.js";
import { expressionOf } from "../expression/vocabulary.js";
import type { Source } from "../text/error.js";
import { type Meaning, namesIn, readingOf, type Scope } from "../text/names.js";

/** What a parameter row holds: a coordinate's mass, or a named value from `params` or of the source with the label `owner`. */
export type RowContent = { mass: number } | { name: string; owner?: string };
export type ParameterRow = RowContent & { input: Op };

/** What the names other than parameters stand for. The checks of the options ensure that none is missing. */
export interface Bindings {
  positions: readonly Expression[];
  firstOrder?: readonly Expression[];
  masses: readonly Op[];
  momenta?: readonly Expression[];
  velocities?: readonly Expression[];
  time?: Expression;
}

export class FormulaReader {
  readonly algebra: Algebra = new Algebra();
  readonly parameters: ParameterRow[] = [];
  usesMass = false;
  private readonly inputs = new Map<string, Op>();

  /** Gives the parameters of `sources` their rows, from number `firstRow` on. */
  constructor(
    private readonly scope: Scope,
    sources: readonly (Source | null | undefined)[],
    private readonly firstRow = 0,
  ) {
    for (const source of sources) {
      for (const { name, kind } of source ? namesIn(source, scope) : []) {
        if (kind === "parameter") this.named(name, source as Source);
        this.usesMass ||= kind === "mass";
      }
    }
  }

  parameter(content: RowContent): Op {
    const key = "mass" in content ? `${content.mass}` : `${content.owner ?? ""}.${content.name}`;
    const input =
      this.inputs.get(key) ?? this.algebra.graph.parameter(this.firstRow + this.parameters.length);
    if (!this.inputs.has(key)) this.parameters.push({ ...content, input });
    this.inputs.set(key, input);
    return input;
  }

  private named(name: string, { isOwn, label }: Source): Op {
    return this.parameter({ name, owner: isOwn ? label : undefined });
  }

  read(source: Source, bindings: Bindings): Expression {
    const { positions, firstOrder = [], masses, momenta = [], velocities = [], time } = bindings;
    const { algebra } = this;
    const { tree, uses } = readingOf(source, this.scope);
    const meanings = new Map(uses.map((use) => [use.name, use]));
    const written = expressionOf(tree, algebra, (name) => {
      const meaning = meanings.get(name) as Meaning;
      switch (meaning.kind) {
        case "position":
          return positions[meaning.index];
        case "first-order":
          return firstOrder[meaning.index];
        case "momentum":
          return momenta[meaning.index];
        case "velocity":
          return velocities[meaning.index];
        case "time":
          return time as Expression;
        case "constant":
          return algebra.of(meaning.value);
        case "mass":
          return algebra.of(masses[meaning.index ?? 0]);
        case "parameter":
          return algebra.of(this.named(name, source));
      }
    });
    return rewritten(written);
  }
}

/** The value, or NaN if a parameter is not finite, even where the formula would hide that. */
export function showingBadParameters(value: Op, parameters: readonly ParameterRow[]): Op {
  return value.add(parameters.reduce((total, { input }) => total.add(input.sub(input)), value.graph.of(0)));
}
