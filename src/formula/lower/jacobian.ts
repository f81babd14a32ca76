// The Jacobian A of the rates at a state, and its products with vectors. Its zeros cost nothing.

import { type Op, totalOf } from "../arithmetic/graph.js";
import { unordered } from "../arithmetic/reachable.js";
import { gradientOf } from "../expression/derivatives.js";
import { bottomUp, type Expression, linked } from "../expression/expression.js";
import { asPower, raised } from "../expression/functions/powers.js";
import type { StepArithmetic } from "./step.js";

/** Enough for h·|λ| up to 0.17. */
const RESPONSE_TERMS = 10;
/** In loops each term costs more, and a correction needs no more than these. */
const ROLLED_TERMS = 6;
/** A Jacobian with more entries is not worth writing out more than once. */
const MOST_REPEATED_ENTRIES = 600;

/** The parts that are differentiated for the entries, rate by rate. More would take seconds, as where a mass matrix is solved. */
const MOST_PARTS = 4000;

export interface Jacobian {
  /** How many terms `responseOf` has. */
  responseTerms: number;
  times(vector: readonly Op[]): Op[];
}

/** By its entries. It has the first `size` rows and columns. */
function byEntries(step: StepArithmetic, size: number): Jacobian {
  const entries = step.rows
    .slice(0, size)
    .map(({ rate }) =>
      [...gradientOf(rate)].map(
        ([symbol, slope]) => [step.rowOf(symbol), step.finite(step.valueAt(slope))] as const,
      ),
    );
  return {
    responseTerms: entries.flat().length <= MOST_REPEATED_ENTRIES ? RESPONSE_TERMS : 1,
    times: (vector) =>
      entries.map((row) =>
        totalOf(
          step.graph,
          row.map(([k, slope]) => slope.mul(vector[k])),
        ),
      ),
  };
}

/** By the chain rule, from the variables up. That keeps the terms in their families. */
function byTangents(step: StepArithmetic, size: number): Jacobian {
  const slopeOf = (part: Expression): Op => step.finite(step.valueAt(part));
  function times(vector: readonly Op[]): Op[] {
    const tangentOf = bottomUp<Op>((whole, known) => {
      const { head, args } = whole;
      if ("value" in head) return step.graph.of(0);
      if (head.kind === "variable") return vector[step.rowOf(whole)];
      if ("links" in head) return linked(head, args, known);
      const [a, b] = args.map((arg) => known(arg));
      if (head.kind === "choice") return head.mask.select(a, b);
      if (head.kind === "product") return a.mul(slopeOf(args[1])).add(b.mul(slopeOf(args[0])));
      if (head.kind !== "call") return a.add(b);
      const [base, c] = asPower(whole);
      if (base === whole) return a.mul(slopeOf(head.rules.derivative(args[0])));
      return known(base).mul(slopeOf(raised(base, c.sub(1)).times(c)));
    });
    return step.rows.slice(0, size).map(({ rate }) => tangentOf(rate));
  }
  return { responseTerms: ROLLED_TERMS, times };
}

export function jacobianOf(step: StepArithmetic, size: number): Jacobian {
  const parts = step.rows.reduce((sum, { rate }) => sum + unordered([rate]).length, 0);
  return (step.rows[0].family || parts > MOST_PARTS ? byTangents : byEntries)(step, size);
}

/** The sum of the first terms hᵏAᵏ⁻¹b/k!, and the last of them. */
export function responseOf(
  { responseTerms, times }: Jacobian,
  h: Op,
  b: readonly Op[],
): { response: Op[]; lastTerm: Op[] } {
  let lastTerm = b.map((drive) => drive.mul(h));
  let response = lastTerm;
  for (let k = 2; k <= responseTerms; k++) {
    const term = times(lastTerm).map((rate) => rate.mul(h.mul(1 / k)));
    [lastTerm, response] = [term, response.map((total, j) => total.add(term[j]))];
  }
  return { response, lastTerm };
}
