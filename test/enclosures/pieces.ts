// Pieces of path. Each has a *track* for x and for y, as s goes from 0 to 1, and is a `share` of its step.
import { blurred, ROUNDING } from "./truth.ts";

export function straight(first, last) {
  const slope = last - first;
  const [least, most] = [Math.min(first, last), Math.max(first, last)];
  return {
    ends: [first, last],
    slopes: [slope, slope],
    error: 0,
    at(s) {
      const u = s === 1 ? last : Math.min(most, Math.max(least, first + s * slope));
      return { value: blurred(u), rate: blurred(slope) };
    },
  };
}

/** The quartic with these coefficients. It leaves the cubic through its ends by c₄s²(1 − s)², at most c₄/16. */
export function curved(coefficients) {
  const [c0, c1, c2, c3, c4] = coefficients;
  const value = (s) => c0 + s * (c1 + s * (c2 + s * (c3 + s * c4)));
  const slope = (s) => c1 + s * (2 * c2 + s * (3 * c3 + s * 4 * c4));
  const noise = ROUNDING * coefficients.reduce((total, c) => total + Math.abs(c), 0);
  const blur = (u) => [u - noise, u + noise];
  return {
    ends: [value(0), value(1)],
    slopes: [slope(0), slope(1)],
    error: Math.abs(c4) / 16,
    at: (s) => ({ value: blur(value(s)), rate: blur(slope(s)) }),
  };
}

const eitherSign = (random, size) => (random.chance(0.5) ? size : -size);
/** From 10⁻ᵖ to 10ᵖ. */
const anySize = (random, power) => 10 ** random.between(-power, power);

/** Where functions change their ways, overflow or underflow. */
const LANDMARKS = [0, 0, 1, 0.5, 2, Math.PI / 2, Math.PI, 2 * Math.PI, 27, 355, 709.7, 745, 1e9, 2 ** 27];

/** A place of any size up to 10^`power`. */
export function anyPlace(random, power) {
  const size = random.pick([
    () => anySize(random, power),
    () => anySize(random, 3),
    () => random.between(0, 4),
    () => random.pick(LANDMARKS),
  ])();
  return eitherSign(random, size);
}

/** A straight track that holds `place`, at times as one of its ends. */
export function around(random, place, power) {
  const reach = () =>
    random.pick([
      () => anySize(random, power),
      () => (Math.abs(place) || 1) * random.magnitude(1e-16, 10),
      () => random.between(0, 4),
    ])();
  const width = reach();
  const sides = [width, random.pick([0, width, width * random.between(0, 2), reach()])];
  if (random.chance(0.5)) sides.reverse();
  const ends = [place - sides[0], place + sides[1]];
  return random.chance(0.5) ? straight(ends[0], ends[1]) : straight(ends[1], ends[0]);
}

/** A track of ordinary size, which may turn. */
export function winding(random) {
  const width = random.magnitude(1e-4, 4);
  const terms = [1, 2, 3, 4].map((n) => random.signed(0, 1) * (random.chance(0.5) ? width : width ** n));
  // Where the cubic is a line, the whole bend lies in the error.
  if (random.chance(0.2)) terms.splice(1, 2, terms[3], -2 * terms[3]);
  return curved([random.signed(0, 3), ...terms]);
}

export const pieceOf = (x, y = straight(1, 1), share = 1) => ({ x, y, share });
