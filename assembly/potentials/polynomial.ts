// V = Σ cₖxᵏ, with cₖ in parameter row k. `terms` is at least 1.
// Five terms, which cover the oscillator and Duffing, have the same recurrences written out: twice as fast.
import {
  CURVATURE,
  DISPLACEMENT,
  END_CUBIC,
  END_QUADRATIC,
  LIST_STRIDE,
  PARAMETERS,
  SECANT,
  SLOPE,
  SLOPE_EXCESS,
  THIRD,
  VALUE,
  X,
} from "../../src/kernel/contract";
import { add, mul, mulAdd, splat } from "../math/simd";
import { PAIR } from "../rows";

function coefficient(k: i32, i: usize): v128 {
  return v128.load(k * LIST_STRIDE + i, PARAMETERS);
}

function prepareQuartic(state: usize, frame: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const x = v128.load(state + i, X);
    const lead = mul(coefficient(4, i), x);
    const sum3 = add(lead, coefficient(3, i));
    const sum2 = mulAdd(sum3, x, coefficient(2, i));
    const first3 = add(lead, sum3);
    const first2 = mulAdd(first3, x, sum2);
    const second3 = add(lead, first3);
    v128.store(frame + i, mulAdd(add(first2, sum2), x, coefficient(1, i)), SLOPE);
    v128.store(frame + i, mul(mulAdd(second3, x, first2), splat(2)), CURVATURE);
    v128.store(frame + i, mul(add(lead, second3), splat(6)), THIRD);
  }
}

function quarticSecant(state: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const x = v128.load(state + i, X);
    const d = v128.load(i, DISPLACEMENT);
    const y = add(x, d);
    const sum3 = mulAdd(coefficient(4, i), x, coefficient(3, i));
    const sum2 = mulAdd(sum3, x, coefficient(2, i));
    const lead = mul(coefficient(4, i), y);
    const quotient3 = add(lead, sum3);
    const quotient2 = mulAdd(quotient3, y, sum2);
    v128.store(i, mulAdd(quotient2, y, mulAdd(sum2, x, coefficient(1, i))), SECANT);
    v128.store(i, mul(mulAdd(add(lead, quotient3), y, quotient2), d), SLOPE_EXCESS);
  }
}

export function value(terms: i32, state: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const x = v128.load(state + i, X);
    let sum = coefficient(terms - 1, i);
    for (let k = terms - 2; k >= 0; k--) sum = mulAdd(sum, x, coefficient(k, i));
    v128.store(i, sum, VALUE);
  }
}

/** Horner's rule, repeated on its own partial sums, gives the Taylor coefficients at x. */
export function prepare(terms: i32, state: usize, frame: usize, begin: usize, end: usize): void {
  if (terms === 5) {
    prepareQuartic(state, frame, begin, end);
    return;
  }
  for (let i = begin; i < end; i += PAIR) {
    const x = v128.load(state + i, X);
    let sum = coefficient(terms - 1, i);
    let first = splat(0);
    let second = first;
    let third = first;
    for (let k = terms - 2; k >= 0; k--) {
      third = mulAdd(third, x, second);
      second = mulAdd(second, x, first);
      first = mulAdd(first, x, sum);
      sum = mulAdd(sum, x, coefficient(k, i));
    }
    v128.store(frame + i, first, SLOPE);
    v128.store(frame + i, add(second, second), CURVATURE);
    v128.store(frame + i, mul(third, splat(6)), THIRD);
  }
}

/** The partial sums at x are the coefficients of (V(y) − V(x))/(y − x), which is evaluated at y = x + d. */
export function secant(terms: i32, state: usize, begin: usize, end: usize): void {
  if (terms === 5) {
    quarticSecant(state, begin, end);
    return;
  }
  for (let i = begin; i < end; i += PAIR) {
    const x = v128.load(state + i, X);
    const d = v128.load(i, DISPLACEMENT);
    const y = add(x, d);
    let sum = coefficient(terms - 1, i);
    let quotient = splat(0);
    let rate = quotient;
    for (let k = terms - 2; k >= 0; k--) {
      rate = mulAdd(rate, y, quotient);
      quotient = mulAdd(quotient, y, sum);
      sum = mulAdd(sum, x, coefficient(k, i));
    }
    v128.store(i, quotient, SECANT);
    v128.store(i, mul(rate, d), SLOPE_EXCESS);
  }
}

export function curvedSecant(terms: i32, state: usize, begin: usize, end: usize): void {
  secant(terms, state, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    const y = add(v128.load(state + i, X), v128.load(i, DISPLACEMENT));
    let quadratic = splat(0);
    let slope = splat(0);
    for (let k = terms - 1; k >= 2; k--) {
      slope = mulAdd(slope, y, quadratic);
      quadratic = mulAdd(quadratic, y, mul(splat((k * (k - 1)) / 2), coefficient(k, i)));
    }
    v128.store(i, quadratic, END_QUADRATIC);
    v128.store(i, mul(slope, splat(1.0 / 3)), END_CUBIC);
  }
}
