// The Taylor coefficients of expressions, from those of their variables (Jorba and Zou, Experimental Mathematics 14, 2005).

import { type Op, Stage } from "../../formula/arithmetic/graph.js";
import type { Expression, FunctionRules } from "../../formula/expression/expression.js";
import { asPower } from "../../formula/expression/functions/powers.js";
import type { Interpreter } from "../interpreter.js";
import type { Vector } from "./matrix.js";

export class Taylor {
  private variables: readonly Vector[] = [];
  /** By the id of each expression: its coefficients so far. */
  private known: number[][] = [];
  private sizes: number[] = [];
  /** By the id of f(u): f′(u). */
  private readonly derivatives: Expression[] = [];
  private readonly functions = new Map<Op | FunctionRules, (given: Vector) => number[]>();

  private readonly rows: ReadonlyMap<Expression, number>;

  constructor(
    private readonly interpreter: Interpreter,
    symbols: readonly Expression[],
    /** The radicands of radii that may be 0. */
    private readonly tips: ReadonlySet<Expression>,
  ) {
    this.rows = new Map(symbols.map((symbol, row) => [symbol, row]));
  }

  /** Starts afresh with the variables' series. They may be lengthened as the orders are worked out. */
  begin(variables: readonly Vector[]): void {
    this.variables = variables;
    this.known = [];
    this.sizes = [];
  }

  /** The coefficients, at least up to `order`. */
  seriesOf(expression: Expression, order: number): Vector {
    const w = this.known[expression.id] ?? [];
    this.known[expression.id] = w;
    while (w.length <= order) w.push(this.nextOf(expression, w));
    return w;
  }

  /** The size of all that was added up on the way to a value. Its rounding error is about ε times that. */
  sizeOf(expression: Expression): number {
    this.sizes[expression.id] ??= this.measure(expression);
    return this.sizes[expression.id];
  }

  private measure(expression: Expression): number {
    const { head, args } = expression;
    const [a, b] = args;
    const magnitude = (part: Expression): number => Math.abs(this.seriesOf(part, 0)[0]);
    if (head.kind === "choice") return this.sizeOf(this.fixed(head.mask) ? a : b);
    if (head.kind === "sum") return this.sizeOf(a) + this.sizeOf(b);
    if (head.kind === "product") return this.sizeOf(a) * magnitude(b) + magnitude(a) * this.sizeOf(b);
    const handedOn = head.kind === "call" ? magnitude(this.derivativeOf(expression)) * this.sizeOf(a) : 0;
    return magnitude(expression) + (Number.isFinite(handedOn) ? handedOn : 0);
  }

  private derivativeOf({ id, rules, args }: Expression): Expression {
    this.derivatives[id] ??= (rules as FunctionRules).derivative(args[0]);
    return this.derivatives[id];
  }

  /** The coefficient that follows those in w. */
  private nextOf(expression: Expression, w: Vector): number {
    const { head, args } = expression;
    const [a, b] = args;
    const k = w.length;
    switch (head.kind) {
      case "fixed":
      case "held":
        return k === 0 ? this.fixed(head.value) : 0;
      case "variable":
        return this.variables[this.rows.get(expression) as number][k];
      case "choice":
        return this.seriesOf(this.fixed(head.mask) ? a : b, k)[k];
      case "sum":
        return this.seriesOf(a, k)[k] + this.seriesOf(b, k)[k];
      case "product": {
        const [u, v] = [this.seriesOf(a, k), this.seriesOf(b, k)];
        let total = 0;
        for (let j = 0; j <= k; j++) total += u[j] * v[k - j];
        return total;
      }
      case "call":
        return k === 0
          ? this.valueOfCall(expression, head.rules)
          : this.nextOfCall(expression, head.rules, w);
      default:
        throw new Error(`${head.kind} has no series; it must become a choice first`);
    }
  }

  private nextOfCall(call: Expression, rules: FunctionRules, w: Vector): number {
    const k = w.length;
    const u = this.seriesOf(call.args[0], k);
    const c = rules.exponent && this.fixed(rules.exponent);
    // f(u) is constant if u is, even where f′ is infinite, as for max(x, 0)^1.5 at a negative x.
    if (c === 0 || u.every((term, j) => j === 0 || j > k || term === 0)) return 0;
    let total = 0;
    if (c !== undefined && !(Number.isInteger(c) && c > 0)) {
      // w = uᶜ obeys w′u = c·w·u′.
      for (let j = 1; j <= k; j++) total += (c * j - (k - j)) * (u[j] / u[0]) * w[k - j];
    } else {
      // w = f(u) obeys w′ = f′(u)·u′.
      const slope = this.seriesOf(this.derivativeOf(call), k - 1);
      for (let j = 1; j <= k; j++) total += j * u[j] * slope[k - j];
    }
    return total / k;
  }

  /** The value of what is the same all through a step. */
  private fixed(op: Op): number {
    const value = this.functions.get(op) ?? this.interpreter.functionOf([], [op]);
    this.functions.set(op, value);
    return value([])[0];
  }

  private valueOfCall(call: Expression, rules: FunctionRules): number {
    const [argument] = call.args;
    let f = this.functions.get(rules);
    if (!f) {
      const { algebra } = argument;
      const input = algebra.graph.input({ base: "argument", offset: 0 }, Stage.Start);
      f = this.interpreter.functionOf([input], [algebra.of(input).call(rules).fixed as Op]);
      this.functions.set(rules, f);
    }
    const [value] = f(this.seriesOf(argument, 0));
    if (value !== Infinity) return value;
    // The slope of a radius is x/r. At r = 0 the pulls of all directions cancel, so there 1/r counts as 0.
    const [base] = asPower(call);
    return this.tips.has(base) && this.seriesOf(base, 0)[0] === 0 ? 0 : value;
  }
}
