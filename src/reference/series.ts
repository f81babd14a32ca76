// Written by `npm run generate`. Do not edit.

export function deltaTerms6(u: number, a: number, c2: number, c3: number, c4: number, c5: number): number {
  return (
    u *
      (u * (u * (c5 * 0.002777777777777778) + c4 * 0.0125) +
        c3 * (c2 * 0.003472222222222222 + 0.041666666666666664) +
        a * (c4 * -0.010416666666666666)) +
    a * (c3 * -0.016666666666666666)
  );
}

export function deltaTerms8(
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

/** V‴, V⁗, … at node 0, from the change of V″ at nodes 1, 2, …. */
export const PLAIN_STENCIL_6: number[][] = [
  [3, -1.5, 0.3333333333333333],
  [-5, 4, -1],
  [3, -3, 1],
];

/** The same from V‴ at node 0, then the change of V″ and V‴ at each further node. */
export const HERMITE_STENCIL_6: number[][] = [
  [1, 0, 0],
  [-4, 6, -2],
  [6, -12, 6],
];

/** V‴, V⁗, … at node 0, from the change of V″ at nodes 1, 2, …. */
export const PLAIN_STENCIL_8: number[][] = [
  [5, -5, 3.3333333333333335, -1.25, 0.2],
  [-12.833333333333334, 17.833333333333332, -13, 5.083333333333333, -0.8333333333333334],
  [17.75, -29.5, 24.5, -10.25, 1.75],
  [-14, 26, -24, 11, -2],
  [5, -10, 10, -5, 1],
];

/** The same from V‴ at node 0, then the change of V″ and V‴ at each further node. */
export const HERMITE_STENCIL_8: number[][] = [
  [1, 0, 0, 0, 0],
  [-6, 8, -8, 3.5, -1],
  [19.5, -24, 48, -25.5, 7.5],
  [-36, 24, -120, 78, -24],
  [30, 0, 120, -90, 30],
];
