// Written by `npm run generate`. Do not edit.

import { add, mul, splat } from "../math/simd";

export function deltaTerms6(u: v128, a: v128, c2: v128, c3: v128, c4: v128, c5: v128): v128 {
  return add(
    mul(
      u,
      add(
        mul(u, add(mul(u, mul(c5, splat(0.002777777777777778))), mul(c4, splat(0.0125)))),
        add(
          mul(c3, add(mul(c2, splat(0.003472222222222222)), splat(0.041666666666666664))),
          mul(a, mul(c4, splat(-0.010416666666666666))),
        ),
      ),
    ),
    mul(a, mul(c3, splat(-0.016666666666666666))),
  );
}

export function deltaTerms8(
  u: v128,
  a: v128,
  c2: v128,
  c3: v128,
  c4: v128,
  c5: v128,
  c6: v128,
  c7: v128,
): v128 {
  return add(
    mul(
      u,
      add(
        mul(
          u,
          add(
            mul(
              u,
              add(
                mul(
                  u,
                  add(mul(u, mul(c7, splat(0.00007440476190476191))), mul(c6, splat(0.000496031746031746))),
                ),
                add(
                  mul(c5, add(mul(c2, splat(-0.0005208333333333333)), splat(0.002777777777777778))),
                  add(
                    mul(a, mul(c6, splat(-0.0008680555555555555))),
                    mul(c3, mul(c4, splat(0.00034722222222222224))),
                  ),
                ),
              ),
            ),
            add(
              mul(c4, add(mul(c2, splat(-0.0005952380952380953)), splat(0.0125))),
              add(
                mul(a, mul(c5, splat(-0.0035714285714285713))),
                mul(c3, mul(c3, splat(0.000992063492063492))),
              ),
            ),
          ),
        ),
        add(
          mul(
            c3,
            add(
              mul(c2, add(mul(c2, splat(0.0005208333333333333)), splat(0.003472222222222222))),
              add(mul(a, mul(c3, splat(-0.0010416666666666667))), splat(0.041666666666666664)),
            ),
          ),
          mul(a, add(mul(a, mul(c5, splat(0.0015625))), mul(c4, splat(-0.010416666666666666)))),
        ),
      ),
    ),
    mul(
      a,
      add(
        mul(c3, add(mul(c2, splat(-0.0021825396825396826)), splat(-0.016666666666666666))),
        mul(a, mul(c4, splat(0.002232142857142857))),
      ),
    ),
  );
}

export function displacementTerms(u: v128, a: v128, c2: v128, c3: v128, c4: v128, c5: v128): v128 {
  return add(
    mul(
      u,
      add(
        mul(
          u,
          add(
            mul(u, add(mul(u, mul(c5, splat(-0.001388888888888889))), mul(c4, splat(-0.008333333333333333)))),
            add(
              mul(c3, add(mul(c2, splat(0.006944444444444444)), splat(-0.041666666666666664))),
              mul(a, mul(c4, splat(0.008333333333333333))),
            ),
          ),
        ),
        mul(a, mul(c3, splat(0.025))),
      ),
    ),
    mul(a, mul(a, mul(c3, splat(-0.004166666666666667)))),
  );
}
