// The Jacobian A of the rates at a state, and its products with vectors. Its zeros cost nothing.
import { type Op, totalOf } from "../arithmetic/graph.js";
import { gradientOf } from "../expression/derivatives.js";
import type { StepArithmetic } from "./step.js";

/** Enough for h·|λ| up to 0.17. */
const RESPONSE_TERMS = 10;
/** A Jacobian with more entries is not worth writing out more than once. */
const MOST_REPEATED_ENTRIES = 600;

export class Jacobian {
  /** How many terms `response` has. */
  readonly responseTerms: number;
  /** By rate: the derivatives that are not zero. */
  private readonly entries: [column: number, slope: Op][][];

  /** It has the first `size` rows and columns. */
  constructor(step: StepArithmetic, size: number) {
    const rows = step.rows.slice(0, size);
    const columns = new Map(rows.map(({ symbol }, k) => [symbol, k]));
    this.entries = rows.map(({ rate }) =>
      [...gradientOf(rate)].map(([symbol, slope]) => [
        columns.get(symbol) as number,
        step.finite(step.valueAt(slope)),
      ]),
    );
    this.responseTerms = this.entries.flat().length <= MOST_REPEATED_ENTRIES ? RESPONSE_TERMS : 1;
  }

  times(vector: readonly Op[]): Op[] {
    return this.entries.map((row) =>
      totalOf(
        vector[0].graph,
        row.map(([k, slope]) => slope.mul(vector[k])),
      ),
    );
  }

  /** The sum of the first terms hᵏAᵏ⁻¹b/k!, and the last of them. */
  response(h: Op, b: readonly Op[]): { response: Op[]; lastTerm: Op[] } {
    let lastTerm = this.entries.map((_, k) => b[k].mul(h));
    let response = lastTerm;
    for (let k = 2; k <= this.responseTerms; k++) {
      const term = this.times(lastTerm).map((rate) => rate.mul(h.mul(1 / k)));
      [lastTerm, response] = [term, response.map((total, j) => total.add(term[j]))];
    }
    return { response, lastTerm };
  }
}
