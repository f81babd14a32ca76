// Written by `npm run generate`. Do not edit.

/** δ/h to order 6, less the terms in V″ alone, which the tangent sums. Units: h = m = 1. */
export function anharmonicTerms6(
  u: number,
  a: number,
  c2: number,
  c3: number,
  c4: number,
  c5: number,
): number {
  return (
    u *
      (u * (u * (c5 * 0.002777777777777778) + c4 * 0.0125) +
        c3 * (c2 * 0.003472222222222222 + 0.041666666666666664) +
        a * (c4 * -0.010416666666666666)) +
    a * (c3 * -0.016666666666666666)
  );
}

/** δ/h to order 8, less the terms in V″ alone, which the tangent sums. Units: h = m = 1. */
export function anharmonicTerms8(
  u: number,
  a: number,
  c2: number,
  c3: number,
  c4: number,
  c5: number,
  c6: number,
  c7: number,
): number {
  return (
    u *
      (u *
        (u *
          (u * (u * (c7 * 0.00007440476190476191) + c6 * 0.000496031746031746) +
            c5 * (c2 * -0.0005208333333333333 + 0.002777777777777778) +
            a * (c6 * -0.0008680555555555555) +
            c3 * (c4 * 0.00034722222222222224)) +
          c4 * (c2 * -0.0005952380952380953 + 0.0125) +
          a * (c5 * -0.0035714285714285713) +
          c3 * (c3 * 0.000992063492063492)) +
        c3 *
          (c2 * (c2 * 0.0005208333333333333 + 0.003472222222222222) +
            a * (c3 * -0.0010416666666666667) +
            0.041666666666666664) +
        a * (a * (c5 * 0.0015625) + c4 * -0.010416666666666666)) +
    a * (c3 * (c2 * -0.0021825396825396826 + -0.016666666666666666) + a * (c4 * 0.002232142857142857))
  );
}
