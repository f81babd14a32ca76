// Closed-form motions, the yardstick of the tests and benchmarks. None of this shares code with the library.

export interface State {
  x: number;
  p: number;
}

function arithmeticGeometricMean(first: number, second: number): number {
  let [a, b] = [first, second];
  while (Math.abs(a - b) > 2 * Number.EPSILON * a) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  return (a + b) / 2;
}

/**
 * Jacobi's functions by the descending Landen transformation. They take the complementary modulus k′ = √(1 − k²),
 * and subtract nothing that could cancel, because k itself rounds away the distance from the separatrix.
 */
function jacobi(u: number, complement: number): { sn: number; cn: number; dn: number } {
  const lower = (1 - complement) / (1 + complement);
  if (lower < Number.EPSILON) return { sn: Math.sin(u), cn: Math.cos(u), dn: 1 };
  const { sn, cn, dn } = jacobi((u * (1 + complement)) / 2, (2 * Math.sqrt(complement)) / (1 + complement));
  const scale = 1 + lower * sn * sn;
  return {
    sn: ((1 + lower) * sn) / scale,
    cn: (cn * dn) / scale,
    dn: (cn * cn + ((2 * complement) / (1 + complement)) * sn * sn) / scale,
  };
}

/** k′ for k = |p0|/2 below the separatrix, and for k = 2/|p0| above it. */
function complementaryModulus(p0: number): number {
  return Math.sqrt(Math.abs((2 - p0) * (2 + p0))) / Math.max(2, Math.abs(p0));
}

/** The period of V = −cos x from (0, p0). For |p0| > 2 it is the time in which x advances by 2π. */
export function pendulumPeriod(p0: number): number {
  const speed = Math.abs(p0);
  if (speed === 2) return Number.POSITIVE_INFINITY;
  return (2 * Math.PI) / arithmeticGeometricMean(1, complementaryModulus(p0)) / (speed < 2 ? 1 : speed);
}

/** The state of V = −cos x at time t, from (0, p0). */
export function pendulumState(p0: number, t: number): State {
  if (Math.abs(p0) === 2) return { x: p0 * Math.atan(Math.sinh(t)), p: p0 / Math.cosh(t) };
  if (Math.abs(p0) < 2) {
    const { sn, cn, dn } = jacobi(t, complementaryModulus(p0));
    return { x: 2 * Math.atan2((p0 / 2) * sn, dn), p: p0 * cn };
  }
  const { sn, cn, dn } = jacobi((p0 * t) / 2, complementaryModulus(p0));
  const halfAngle = Math.atan2(sn, cn);
  const steadyHalfAngle = (Math.sign(p0) * Math.PI * t) / pendulumPeriod(p0);
  const windings = Math.round((steadyHalfAngle - halfAngle) / (2 * Math.PI));
  return { x: 2 * (halfAngle + 2 * Math.PI * windings), p: p0 * dn };
}

/** sin(ωt)/ω, continued to ω² ≤ 0. */
function sineOverFrequency(frequencySquared: number, t: number): number {
  const frequency = Math.sqrt(Math.abs(frequencySquared));
  if (frequency === 0) return t;
  return (frequencySquared > 0 ? Math.sin(frequency * t) : Math.sinh(frequency * t)) / frequency;
}

/**
 * The state of V = D(1 − exp(−ax))² at time t, bound or not.
 * y = exp(ax) − 1 obeys the linear equation y″ = (2a²/m)(E − (D − E)y).
 */
export function morseState(
  { D = 1, a = 1, mass = 1 }: { D?: number; a?: number; mass?: number },
  x0: number,
  p0: number,
  t: number,
): State {
  const energy = (p0 * p0) / (2 * mass) + D * Math.expm1(-a * x0) ** 2;
  const stiffness = (2 * a * a) / mass;
  const frequencySquared = stiffness * (D - energy);
  const y0 = Math.expm1(a * x0);
  const velocity0 = ((1 + y0) * a * p0) / mass;
  const acceleration0 = stiffness * energy - frequencySquared * y0;
  const sine = sineOverFrequency(frequencySquared, t);
  const versine = 2 * sineOverFrequency(frequencySquared, t / 2) ** 2;
  const y = y0 + velocity0 * sine + acceleration0 * versine;
  const velocity = velocity0 * (1 - frequencySquared * versine) + acceleration0 * sine;
  return { x: Math.log1p(y) / a, p: (mass * velocity) / (a * (1 + y)) };
}

/**
 * The radius and radial momentum at time t after the pericentre, with k = m = semi-major axis = 1.
 * This is V = L²/2x² − 1/x with L² = 1 − e², from (1 − e, 0); its period is 2π.
 */
export function keplerState(eccentricity: number, t: number): State {
  const mean = t - 2 * Math.PI * Math.round(t / (2 * Math.PI));
  const radius = (anomaly: number): number =>
    1 - eccentricity + 2 * eccentricity * Math.sin(anomaly / 2) ** 2;
  // Kepler's equation is convex on [0, π], so Newton's iterates fall steadily from π until rounding stops them.
  const improved = (anomaly: number): number =>
    anomaly - (anomaly - eccentricity * Math.sin(anomaly) - Math.abs(mean)) / radius(anomaly);
  let anomaly = Math.PI;
  for (let next = improved(anomaly); next < anomaly; next = improved(anomaly)) anomaly = next;
  anomaly = improved(anomaly);
  return { x: radius(anomaly), p: (Math.sign(mean) * eccentricity * Math.sin(anomaly)) / radius(anomaly) };
}
