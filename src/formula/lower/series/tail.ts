// An expression is its value at the start of the step plus a *tail*: its Taylor coefficients of order 1 and up.
import type { Family, Link } from "../../arithmetic/family.js";
import type { Op } from "../../arithmetic/graph.js";

/** Σ factor·tail. It is empty for what does not change within a step. */
export type Combination = ReadonlyMap<Tail, Op>;

export interface Product {
  kind: "product";
  a: Tail;
  b: Tail;
  ramp?: number;
}

/** How the k-th coefficient follows from others. */
export type Recurrence =
  /** plainₖ + dividedₖ/k; or 0 where a `mask` does not hold */
  | { kind: "sum"; plain: Combination; divided: Combination; mask?: Op }
  /** `first` for k = 1, and then scale·rateₖ₋₁/k */
  | { kind: "integral"; first: Op; rate: Combination }
  /** k·ofₖ */
  | { kind: "weighted"; of: Tail }
  /** Σ aⱼ·bₖ₋ⱼ for 0 < j < k. With a `ramp` r, each term is times r·j/k − 1. */
  | Product
  /** ofₖ, at each term's place */
  | { kind: "gather"; of: Tail; link: Link }
  /** ±ofₖ, which each term adds at its place in the total `into` */
  | { kind: "share"; of: Tail; isNegated: boolean; link: Link; into: Tail }
  | { kind: "total"; shares: Tail[] };

export interface Tail {
  /** A sum's and a weighted tail's id is above those of the sums that it reads at the same order. */
  id: number;
  rule: Recurrence;
  family?: Family;
}

export function operandsOf({ rule }: Tail): Tail[] {
  if (rule.kind === "sum") return [...rule.plain.keys(), ...rule.divided.keys()];
  if (rule.kind === "integral") return [...rule.rate.keys()];
  if (rule.kind === "total") return rule.shares;
  return rule.kind === "product" ? [rule.a, rule.b] : [rule.of];
}

/** By how many orders a tail's operands are behind it. */
export function lagOf({ rule }: Tail): number {
  return +(rule.kind === "product" || rule.kind === "integral");
}

/** What a tail takes from the start of the step. */
export function factorsOf({ rule }: Tail): Op[] {
  if (rule.kind === "integral") return [rule.first, ...rule.rate.values()];
  return rule.kind === "sum"
    ? [...rule.plain.values(), ...rule.divided.values(), rule.mask ?? []].flat()
    : [];
}

/** One number for a tail's coefficient. */
export function coefficientKey(tail: Tail, k: number): number {
  return tail.id * 32 + k;
}
