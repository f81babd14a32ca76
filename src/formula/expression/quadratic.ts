// An expression as ½uᵀMu + a·u + c, in some of its variables u.
import { listUnder } from "../../lists-by-key.js";
import type { Op } from "../arithmetic/graph.js";
import { multiply, scaled } from "./derivatives.js";
import { bottomUp, type Expression, operandsOf, sumOf } from "./expression.js";
import type { SymmetricMatrix } from "./linear-solve.js";

export interface Quadratic {
  matrix: SymmetricMatrix;
  linear: Expression[];
  /** The terms of c. */
  rest: Expression[];
}

/** The terms of each monomial's coefficient. The key has the places of its variables, in order, each after a comma. */
type Polynomial = Map<string, Expression[]>;

const placesIn = (key: string): number[] => key.split(",").slice(1).map(Number);

/** Like terms become one, as the masses do that hang from one link of a pendulum. */
function collected(terms: readonly Expression[]): Expression {
  const { algebra } = terms[0];
  const factors = new Map<Expression, Op>();
  for (const [factor, rest = algebra.of(1)] of terms.map(scaled))
    factors.set(rest, factor.add(factors.get(rest) ?? 0));
  return sumOf([...factors].map(([rest, factor]) => multiply(rest, algebra.of(factor))));
}

/** A fixed factor goes into each term, so that those can still be collected. */
function termsOfProduct(left: readonly Expression[], right: readonly Expression[]): Expression[] {
  const [u, v] = [left, right].map(collected);
  if (u.fixed) return right.map((term) => multiply(u, term));
  if (v.fixed) return left.map((term) => multiply(v, term));
  return [u.id < v.id ? multiply(u, v) : multiply(v, u)];
}

/** Nothing if its degree passes 2. */
function productOf(a: Polynomial, b: Polynomial): Polynomial | undefined {
  const product: Polynomial = new Map();
  for (const [ofA, left] of a) {
    for (const [ofB, right] of b) {
      const places = placesIn(ofA + ofB).sort((j, k) => j - k);
      if (places.length > 2) return undefined;
      for (const term of termsOfProduct(left, right)) listUnder(product, ["", ...places].join(), term);
    }
  }
  return product;
}

/** Nothing if it is not written as a polynomial of at most degree 2 in them. */
export function quadraticIn(whole: Expression, variables: readonly Expression[]): Quadratic | undefined {
  const { algebra } = whole;
  const places = new Map(variables.map((variable, place) => [variable, place]));
  const readsAny = bottomUp<boolean>(
    (part, known) => places.has(part) || part.args.some((arg) => known(arg)),
  );
  const known = new Map<Expression, Polynomial | undefined>();
  function expand(part: Expression): Polynomial | undefined {
    const { head, args, rules } = part;
    if (!readsAny(part)) return new Map([["", [part]]]);
    if (places.has(part)) return new Map([[`,${places.get(part)}`, [algebra.of(1)]]]);
    if (head.kind !== "sum") {
      const factors = head.kind === "product" ? args : rules?.exponent?.is(2) ? [args[0], args[0]] : [];
      const [a, b] = factors.map(read);
      return a && b && productOf(a, b);
    }
    const sum: Polynomial = new Map();
    for (const polynomial of operandsOf("sum", part).map(read)) {
      if (!polynomial) return undefined;
      for (const [key, terms] of polynomial) for (const term of terms) listUnder(sum, key, term);
    }
    return sum;
  }
  function read(part: Expression): Polynomial | undefined {
    if (!known.has(part)) known.set(part, expand(part));
    return known.get(part);
  }

  const polynomial = read(whole);
  if (!polynomial) return undefined;
  const matrix = variables.map(() => new Map<number, Expression>());
  const linear = variables.map(() => algebra.of(0));
  for (const [key, terms] of polynomial) {
    const [j, k] = placesIn(key);
    const coefficient = key && multiply(collected(terms), algebra.of(j === k ? 2 : 1));
    if (!coefficient || coefficient.fixed?.is(0)) continue;
    if (k === undefined) linear[j] = coefficient;
    else
      for (const [row, column] of [
        [j, k],
        [k, j],
      ])
        matrix[row].set(column, coefficient);
  }
  return { matrix, linear, rest: polynomial.get("") ?? [] };
}
