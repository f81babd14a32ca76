// A formula as one graph of sums, products and functions over its declared variables. Equal parts are one node.
// All that depends on no variable is a `fixed` leaf, worked out once for each member.

import { isIdentity, type Link } from "../arithmetic/family.js";
import { Graph, type Op, type Operand, type Totalling } from "../arithmetic/graph.js";
import type { RangeRule } from "../arithmetic/interval.js";
import { reachable, unordered } from "../arithmetic/reachable.js";
import type { Rule, TrustedRange } from "../arithmetic/rule.js";
import type { Term } from "../arithmetic/term.js";

/** A function with any number of branches: a table, or a staircase. A *cell* is the number of the piece that u is in. */
export interface Pieces {
  cellOf(u: Op): Op;
  endsOf(cell: Op): [from: Op, to: Op];
  /** f(u) on one piece. `held` makes an expression of what it reads from the cell. */
  within(u: Expression, held: (read: (cell: Op) => Op) => Expression): Expression;
  /** Expressions that are 0 wherever it may jump. */
  jumpsOf(u: Expression): Expression[];
  hasJumps: boolean;
  /** A step that passes a knot without landing on it loses the order of its method. */
  needsLandings: boolean;
  /** A mask, if it has no value in some cells. */
  isOutside?(cell: Op): Op;
}

/** A value that depends on the cell that a member is in, and so is the same all through a step. */
export interface Held {
  kind: "held";
  value: Op;
  cell: Op;
  /** Gives the value for any cell. */
  read(cell: Op): Op;
  /** The branches of the switches at which it makes its function jump. */
  jumpsAt: readonly Op[];
}

/** All that is known of a function f of one argument u. */
export interface FunctionRules {
  /** Tells it from every other function. */
  name: string;
  /** Its derivatives and its divided difference. */
  overStep: Rule;
  /** f′(u). The series of f(u) follows from it. */
  derivative(u: Expression): Expression;
  /** Bounds on f over an interval. Those on f′ follow from `derivative`. */
  range: RangeRule;
  /** Below the first of these arguments, and above the second, it is constant to the last bit of its slope. */
  flatBeyond?: readonly [number, number];
  /** It overflows at a moderate argument. */
  mayOverflow?: boolean;
  /** For a function that can do something new over a short stretch of u, such as a pole or a bump. */
  trusted?: TrustedRange;
  /** For a function with two branches: what it is for positive u, and for negative u. */
  branches?(u: Expression): [Expression, Expression];
  pieces?: Pieces;
  /** The parts of u at whose zeros alone f(u) vanishes. Nothing if it has other zeros. */
  vanishesWith?(u: Expression): Expression[] | undefined;
  /** A mask: the step holds a pole of f(u), or leaves its domain. */
  guard?(u: Term): Op;
  /** An argument at which its value is exact, and that value, unless `vanishesWith` says that f(0) = 0. */
  exactAt?: readonly [argument: number, value: number];
  /** It has a zero in every half turn of u. */
  isWave?: boolean;
  hasKink?: boolean;
  /** For uᶜ. */
  exponent?: Op;
  /** Forms of 1/f(u) and log f(u) that do not overflow on the way. */
  inverse?(u: Expression): Expression;
  log?(u: Expression): Expression;
}

export type Head =
  | { kind: "fixed"; value: Op }
  | { kind: "variable"; index: number }
  | { kind: "sum" | "product" | "min" | "max" }
  | { kind: "call"; rules: FunctionRules }
  /** The first argument where the mask holds, else the second. The mask is the same all through a step. */
  | { kind: "choice"; mask: Op }
  | Held
  | Linked;

/** Only a rolled System has these. There is a link for each argument. */
export interface Linked {
  kind: "gather" | "total";
  links: readonly Link[];
}

const HEADS = { sum: { kind: "sum" }, product: { kind: "product" } } as const;

type Like = Expression | Operand;

/** Its methods build what they say. The rewritings of what a user wrote are in simplify.ts. */
export class Expression {
  lastWalk = 0;

  constructor(
    readonly algebra: Algebra,
    /** Arguments have lower ids than their users. */
    readonly id: number,
    readonly head: Head,
    /** A fixed one comes first. */
    readonly args: readonly Expression[],
  ) {}

  /** Its value, if it depends on no variable. */
  get fixed(): Op | undefined {
    return this.head.kind === "fixed" ? this.head.value : undefined;
  }

  get rules(): FunctionRules | undefined {
    return this.head.kind === "call" ? this.head.rules : undefined;
  }

  /** If this is c + u or c·u, as `kind` says, with c fixed: c and u. */
  split(kind: "sum" | "product"): [Op, Expression] | undefined {
    const first = this.head.kind === kind ? this.args[0].fixed : undefined;
    return first && [first, this.args[1]];
  }

  private join(kind: "sum" | "product", like: Like, fold: "add" | "mul", neutral: number): Expression {
    const other = this.algebra.of(like);
    if (this.fixed && other.fixed) return this.algebra.of(this.fixed[fold](other.fixed));
    const [first, second] = other.fixed ? [other, this] : [this, other];
    return first.fixed?.is(neutral) ? second : this.algebra.make(HEADS[kind], [first, second]);
  }

  plus(other: Like): Expression {
    return this.join("sum", other, "add", 0);
  }

  times(other: Like): Expression {
    return this.join("product", other, "mul", 1);
  }

  minus(other: Like): Expression {
    return this.plus(this.algebra.of(other).times(-1));
  }

  call(rules: FunctionRules): Expression {
    const { fixed, algebra } = this;
    if (!fixed) return algebra.make({ kind: "call", rules }, [this]);
    const zero = algebra.graph.of(0);
    return algebra.of(rules.overStep({ start: fixed, low: zero, end: fixed, rise: zero }).start[0]);
  }
}

export function keyOf(head: Head): string | number {
  if (head.kind === "fixed" || head.kind === "held") return head.value.id;
  if (head.kind === "variable") return head.index;
  if (head.kind === "choice") return head.mask.id;
  if (head.kind === "gather" || head.kind === "total") return head.links.map(({ id }) => id).join();
  return head.kind === "call" ? head.rules.name : "";
}

/** Small enough for an engine's quickest keys. */
function hashOf(head: Head, args: readonly Expression[]): number {
  const key = keyOf(head);
  let hash = (typeof key === "number" ? key : key.length) * 8 + head.kind.length;
  for (let k = 0; k < args.length; k++) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + args[k].id;
  return Math.imul(hash ^ (hash >>> 15), 0x297a2d39) >>> 3;
}

function isMadeOf({ head: own, args: parts }: Expression, head: Head, args: readonly Expression[]): boolean {
  return own.kind === head.kind && keyOf(own) === keyOf(head) && parts.every((part, k) => part === args[k]);
}

/** Makes expressions, each once. */
export class Algebra {
  /** Holds the fixed values, and all the arithmetic that is read from these expressions. */
  readonly graph: Graph = new Graph();
  /** By their hashes. One that finds its number taken has the next that is free. */
  private readonly known = new Map<number, Expression>();
  /** The fixed ones, by the id of their value. */
  private readonly leaves = new Map<number, Expression>();
  private variables = 0;

  /** Above every expression's id. */
  get size(): number {
    return this.known.size;
  }

  make(head: Head, args: readonly Expression[] = []): Expression {
    for (let hash = hashOf(head, args); ; hash++) {
      const found = this.known.get(hash);
      if (found && !isMadeOf(found, head, args)) continue;
      const expression = found ?? new Expression(this, this.known.size, head, args);
      if (!found) this.known.set(hash, expression);
      return expression;
    }
  }

  of(like: Like): Expression {
    if (like instanceof Expression) return like;
    const value = this.graph.of(like);
    if (!this.leaves.has(value.id)) this.leaves.set(value.id, this.make({ kind: "fixed", value }));
    return this.leaves.get(value.id) as Expression;
  }

  choice(mask: Op, ifTrue: Like, ifFalse: Like): Expression {
    const [a, b] = [this.of(ifTrue), this.of(ifFalse)];
    return a === b ? a : this.make({ kind: "choice", mask }, [a, b]);
  }

  gather(source: Expression, link: Link): Expression {
    return isIdentity(link) ? source : this.make({ kind: "gather", links: [link] }, [source]);
  }

  newVariable(): Expression {
    return this.make({ kind: "variable", index: this.variables++ });
  }
}

/** A function of expressions that is worked out once for each, from its values at the arguments. At a part that `isLeaf` it needs none. */
export function bottomUp<Value>(
  visit: (expression: Expression, known: (part: Expression) => Value) => Value,
  isLeaf?: (expression: Expression) => boolean,
): (expression: Expression) => Value {
  const values = new Map<number, Value>();
  const isKnown = ({ id }: Expression): boolean => values.has(id);
  const stops = isLeaf ? (part: Expression): boolean => isKnown(part) || isLeaf(part) : isKnown;
  function read(root: Expression): Value {
    const known = values.get(root.id);
    if (known !== undefined || isKnown(root)) return known as Value;
    // In order, and not by recursion: a long sum is thousands deep.
    for (const part of root.args.every(isKnown) ? [root] : reachable([root], stops))
      if (!isKnown(part)) values.set(part.id, visit(part, read));
    return values.get(root.id) as Value;
  }
  return read;
}

/** The same node with `change` applied to its arguments. Unlike `withArguments`, it folds nothing. */
export function mapArguments(whole: Expression, change: (arg: Expression) => Expression): Expression {
  const args = whole.args.map((arg) => change(arg));
  return args.every((arg, k) => arg === whole.args[k]) ? whole : whole.algebra.make(whole.head, args);
}

/** The terms of a sum, or the factors of a product, however they are bracketed. With more than `most`, it stays whole. */
export function operandsOf(
  kind: "sum" | "product",
  whole: Expression,
  most = Number.POSITIVE_INFINITY,
): Expression[] {
  const [operands, left] = [[] as Expression[], [whole]];
  for (let part = left.pop(); part; part = left.pop()) {
    if (part.head.kind === kind) left.push(...part.args.toReversed());
    else operands.push(part);
    if (operands.length + left.length > most) return [whole];
  }
  return operands;
}

export function sumOf(terms: readonly Expression[]): Expression {
  return terms.reduce((total, term) => total.plus(term));
}

/** The variables that any of the expressions reads. */
export function variablesIn(expressions: readonly Expression[]): Expression[] {
  return unordered(expressions)
    .filter(({ head }) => head.kind === "variable")
    .sort((a, b) => a.id - b.id);
}

/** The same operation on other arguments. */
export function withArguments(whole: Expression, args: readonly Expression[]): Expression {
  const { head, algebra } = whole;
  if (args.every((arg, k) => arg === whole.args[k])) return whole;
  if (head.kind === "sum") return args[0].plus(args[1]);
  if (head.kind === "product") return args[0].times(args[1]);
  return head.kind === "call" ? args[0].call(head.rules) : algebra.make(head, args);
}

/**
 * Reads a gather or a total, whose arguments' readings are `parts`: it applies to the operation that `pick` takes from
 * each. Masks are totalled by "or".
 */
export function linked<Part>(
  { kind, links }: Linked,
  parts: readonly Part[],
  pick: (part: Part) => Op,
  totalling: Totalling = "add",
): Op {
  const ops = parts.map(pick);
  return kind === "gather" ? ops[0].gathered(links[0]) : ops[0].graph.total(ops, links, totalling);
}

/** It depends on a member's branches. */
export function isSwitched({ head }: Expression): boolean {
  return head.kind === "held" || (head.kind === "choice" && !head.mask.isFixed);
}

/** A function, or a product of two parts that vary: its series needs a convolution. */
export function isNonlinear({ head, args }: Expression): boolean {
  return head.kind === "call" || (head.kind === "product" && !args.some((arg) => "value" in arg.head));
}
