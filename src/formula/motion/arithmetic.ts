// The arithmetic that the general engine asks of a system, over a step from a state along a displacement.

import { ROW, VECTOR_ROWS } from "../../kernel/contract.js";
import type { Expression } from "../expression.js";
import { UP_TO_ZERO } from "../functions/rule.js";
import { type Graph, type Op, Stage } from "../graph.js";
import { type Limit, reachesOf } from "../limits.js";
import { sizeReader } from "../sizes.js";
import { type Term, variable } from "../term.js";
import { termReader } from "../terms-of.js";
import type { Motion } from "./compile.js";
import { gradientOf } from "./derivatives.js";

/** Where the two-point Gauss rule samples a step. */
const GAUSS_NODES = [0.5 - Math.sqrt(3) / 6, 0.5 + Math.sqrt(3) / 6];

/** A momentum's share of what the Gauss mean lacks moves x at once. At a contact, the iteration would then not converge. */
export const MOMENTUM_WEIGHT = 2 ** -20;

/** Enough for h·|λ| up to 0.17. */
const RESPONSE_TERMS = 10;

type Reader = (expression: Expression) => Term;

export class StepArithmetic {
  /** The inputs, by variable: a state's two parts, and the displacement. */
  readonly high: Op[];
  readonly low: Op[];
  readonly displacement: Op[];
  readonly termOf: Reader;
  readonly valueAt = (expression: Expression): Op => this.termOf(expression).start[0];
  readonly sizeOf: (expression: Expression) => Op;
  private readonly graph: Graph;

  constructor(readonly motion: Motion) {
    const { graph } = motion.energy.algebra;
    const { length } = motion.rates;
    const rows = (base: string, first: number, stage: Stage): Op[] =>
      Array.from({ length }, (_, k) => graph.input({ base, offset: (first + k) * ROW }, stage));
    this.graph = graph;
    this.high = rows("state", 0, Stage.Start);
    this.low = rows("state", VECTOR_ROWS, Stage.Start);
    this.displacement = rows("input", 0, Stage.Secant);
    this.termOf = this.readerWith(0);
    this.sizeOf = sizeReader(this.termOf);
  }

  private readerWith(derivatives: number): Reader {
    return termReader(
      this.high.map((value, k) =>
        variable(value, this.low[k], this.displacement[k], this.graph.of(1), derivatives),
      ),
    );
  }

  /** Values at a share of the way. */
  along(share: number): (expression: Expression) => Op {
    const zero = this.graph.of(0);
    const termOf = termReader(
      this.high.map((high, k) => {
        const move = this.displacement[k].mul(share).add(this.low[k]);
        return variable(high.add(move), high.sub(high.add(move)).add(move), zero, zero, 0);
      }),
    );
    return (expression) => {
      const term = this.termOf(expression);
      return term.isLinear ? term.start[0].add(term.secant.mul(share)) : termOf(expression).start[0];
    };
  }

  /** How far a limit's argument may move. It is not positive once rounding error could hide a zero. */
  radiusOf({ argument, radius }: Limit): Op {
    const trusted = radius(this.valueAt(argument));
    return radius === UP_TO_ZERO.radius
      ? trusted.sub(this.sizeOf(argument).mul(16 * Number.EPSILON))
      : trusted;
  }

  /** At a branch point a slope may be infinite or undefined. It only guides a correction, which can do without it. */
  private finite(slope: Op): Op {
    const mayBeSteep = !slope.isFixed && this.motion.limits.some(({ isPassable }) => isPassable);
    return mayBeSteep ? slope.sub(slope).eq(0).select(slope, 0) : slope;
  }

  /** The change of H along the step, with no cancellation, and then its gradient at the end. */
  energyChange(): Op[] {
    const { hamiltonian, gradient, dimension } = this.motion;
    const slopes = gradient.slice(0, 2 * dimension).map((slope) => this.termOf(slope).end[0]);
    return [this.termOf(hamiltonian).secant, ...slopes.map((slope) => this.finite(slope))];
  }

  /**
   * The rates, with a discrete gradient G in place of ∇H. G is the Gauss mean Q of ∇H, plus what Q·d lacks of ΔH, shared
   * out by the squares of wᵢ = Qᵢdᵢ, so that units do not matter.
   */
  meanRates(): Op[] {
    const { motion, displacement, graph } = this;
    const { dimension, gradient, potential, rates } = motion;
    const [middle, ...nodes] = [0.5, ...GAUSS_NODES].map((share) => this.along(share));
    const mean = (expression: Expression): Op =>
      this.termOf(expression).isLinear
        ? middle(expression)
        : nodes[0](expression).add(nodes[1](expression)).mul(0.5);
    const total = (parts: Op[]): Op => parts.reduce((sum, part) => sum.add(part), graph.of(0));

    // The Gauss mean of p/m is exact already.
    const ofMomenta = potential ? 0 : MOMENTUM_WEIGHT;
    const weightOf = (k: number): number => (k >= dimension && k < 2 * dimension ? ofMomenta : 1);
    const sharing = [...gradient.keys()].filter((k) => weightOf(k) > 0);
    const slopes = gradient.map((slope, k) => (sharing.includes(k) ? mean(slope) : graph.of(0)));
    const shares = slopes.map((slope, k) => slope.mul(displacement[k]));
    const lack = this.termOf(potential ?? motion.hamiltonian).secant.sub(total(shares));
    // Where every share is far smaller than usual, sharing out would only magnify rounding errors.
    const usual = total(
      sharing.map((k) =>
        this.valueAt(gradient[k])
          .mul(displacement[k])
          .abs()
          .mul(Math.sqrt(weightOf(k))),
      ),
    ).mul(2 ** -10);
    const weighted = shares.map((share, k) => share.mul(weightOf(k)));
    const scale = lack.div(
      total(shares.map((share, k) => share.mul(weighted[k])))
        .max(usual.mul(usual))
        .add(2 ** -1022),
    );
    const extra = slopes.map((slope, k) => slope.mul(weighted[k].mul(scale)));
    return rates.map((rate, k) => {
      if (k < dimension) return mean(rate).add(extra[k + dimension]);
      return k < 2 * dimension ? mean(rate).sub(extra[k - dimension]) : mean(rate);
    });
  }

  /** By rate: the derivatives that are not zero. */
  private jacobian?: [variable: number, slope: Op][][];

  /** The Jacobian A of the rates at the state, times a vector. Its zeros cost nothing. */
  linearRates(vector: readonly Op[] = this.displacement): Op[] {
    this.jacobian ??= this.motion.rates.map((rate) =>
      [...gradientOf(rate)].map(([k, slope]) => [k, this.finite(this.valueAt(slope))]),
    );
    return this.jacobian.map((row) =>
      row.reduce((sum, [k, slope]) => sum.add(slope.mul(vector[k])), this.graph.of(0)),
    );
  }

  /** How many terms `response` has. A large Jacobian is not worth writing out more than once. */
  get responseTerms(): number {
    this.linearRates();
    return (this.jacobian ?? []).flat().length <= 600 ? RESPONSE_TERMS : 1;
  }

  /** The sum of the first terms hᵏAᵏ⁻¹b/k!, and the last of them. b is the input from the variable `first` on. */
  response(h: Op, first: number): Op[][] {
    let last = this.displacement.map((b, k) => b.mul(k < first ? 0 : h));
    let sum = last;
    for (let k = 2, terms = this.responseTerms; k <= terms; k++) {
      const term = this.linearRates(last).map((rate) => rate.mul(h.mul(1 / k)));
      [last, sum] = [term, sum.map((total, j) => total.add(term[j]))];
    }
    return [sum, last];
  }

  /** A mask: the step holds a pole, leaves the domain, or could leap a narrow barrier. */
  blocked(): Op {
    if (this.motion.limits.length === 0) return this.graph.of(0);
    const termOf = this.readerWith(2);
    const { smooth } = reachesOf([this.motion.hamiltonian], termOf, { poles: false });
    return [this.motion.hamiltonian, ...this.motion.forces].reduce(
      (mask, part) => mask.or(termOf(part).blocked),
      smooth.lt(1),
    );
  }
}
