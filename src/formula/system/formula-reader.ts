// Formulas → expressions that share one algebra and one list of parameter rows.

import type { Op } from "../arithmetic/graph.js";
import { Algebra, type Expression, type FunctionRules } from "../expression/expression.js";
import { tableRules } from "../expression/functions/table.js";
import { rewritten } from "../expression/rewrite/index.js";
import { expressionOf } from "../expression/vocabulary.js";
import type { Source } from "../text/error.js";
import type { NameUse } from "../text/expand.js";
import type { Scope } from "../text/names.js";
import { readingOf, readingsOf } from "../text/reading.js";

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
  /** The value of a parameter that is itself a formula. */
  parameterOf?(name: string): Op | undefined;
}

export class FormulaReader {
  readonly algebra: Algebra = new Algebra();
  readonly parameters: ParameterRow[] = [];
  usesMass = false;
  private readonly inputs = new Map<string, Op>();
  private readonly tables: readonly FunctionRules[];
  /** Many formulas may share a large definition. */
  private readonly definitions = new WeakMap<Bindings, Map<Source, Expression>>();
  private readonly rewritings = new Map<number, Expression>();

  /** Gives the parameters of `sources` their rows, from number `firstRow` on. */
  constructor(
    private readonly scope: Scope,
    sources: readonly (Source | null | undefined)[],
    private readonly firstRow = 0,
  ) {
    this.tables = scope.tables?.map(tableRules) ?? [];
    for (const [source, { uses }] of readingsOf(
      sources.flatMap((one) => one ?? []),
      scope,
    )) {
      for (const { name, kind } of uses.values()) {
        if (kind === "parameter") this.named(name, source);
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

  private meaningOf(use: NameUse, bindings: Bindings): Expression {
    const { positions, firstOrder = [], masses, momenta = [], velocities = [], time, parameterOf } = bindings;
    switch (use.kind) {
      case "position":
        return positions[use.index];
      case "first-order":
        return firstOrder[use.index];
      case "momentum":
        return momenta[use.index];
      case "velocity":
        return velocities[use.index];
      case "time":
        return time as Expression;
      case "constant":
        return this.algebra.of(use.value);
      case "mass":
        return this.algebra.of(masses[use.index ?? 0]);
      case "parameter":
        return this.algebra.of(parameterOf?.(use.name) ?? this.named(use.name, use.source));
    }
  }

  private asWritten(source: Source, bindings: Bindings): Expression {
    const { tree, uses } = readingOf(source, this.scope);
    const known = this.definitions.get(bindings) ?? new Map<Source, Expression>();
    this.definitions.set(bindings, known);
    return expressionOf(tree, this.algebra, {
      named: (name) => this.meaningOf(uses.get(name) as NameUse, bindings),
      defined: (definition) => {
        if (!known.has(definition)) known.set(definition, this.asWritten(definition, bindings));
        return known.get(definition) as Expression;
      },
      tables: this.tables,
    });
  }

  read(source: Source, bindings: Bindings): Expression {
    return rewritten(this.asWritten(source, bindings), this.rewritings);
  }
}

/** The value, or NaN if a parameter is not finite, even where the formula would hide that. */
export function showingBadParameters(value: Op, parameters: readonly ParameterRow[]): Op {
  return value.add(parameters.reduce((total, { input }) => total.add(input.sub(input)), value.graph.of(0)));
}
