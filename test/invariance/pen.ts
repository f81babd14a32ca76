// What a term is written with: numbers that become parameters, and functions that have several spellings.
// Every text that is handed out can stand as a factor or as the base of a power.

/** Dimensions, as the powers of length, time and mass. */
export const PURE = [0, 0, 0];
export const LENGTH = [1, 0, 0];
export const TIME = [0, 1, 0];
export const MASS = [0, 0, 1];
export const RATE = [0, -1, 0];
export const SPEED = [1, -1, 0];
export const FORCE = [1, -2, 1];
export const ENERGY = [2, -2, 1];
/** Of k in the energy k·lengthⁿ. */
export const stiffness = (power) => [2 - power, -2, 1];

export const sum = (parts) => `(${parts.join(" + ")})`;
export const squares = (sides) => sum(sides.map((side) => `${side}^2`));

/** `oneOf` chooses among texts that mean the same. */
export function spellings(oneOf) {
  const abs = (u) => oneOf(`abs(${u})`, `max(${u}, -${u})`, `sqrt(${u}^2)`, `(${u}*sign(${u}))`);
  const sign = (u) => oneOf(`sign(${u})`, `(${u}/abs(${u}))`, `(2*heaviside(${u}) - 1)`);
  const step = (u) => oneOf(`heaviside(${u})`, `((1 + sign(${u}))/2)`, `((1 + ${u}/abs(${u}))/2)`);
  const ramp = (u) => oneOf(`max(0, ${u})`, `((${u} + abs(${u}))/2)`, `(-min(-${u}, 0))`);

  function radius(sides) {
    const [first, ...others] = sides;
    if (others.length === 0) return abs(first);
    return oneOf(
      `hypot(${sides.join(", ")})`,
      `sqrt${squares(sides)}`,
      `(${squares(sides)}^0.5)`,
      ...(others.length > 1 ? [`hypot(${first}, hypot(${others.join(", ")}))`] : []),
    );
  }

  /** 1 where the sides' radius is under `reach`, else 0. */
  const within = (sides, reach) =>
    oneOf(
      step(`(${reach} - ${radius(sides)})`),
      step(`(${reach}^2 - ${squares(sides)})`),
      `heaviside(exp(-${squares(sides)}/${reach}^2) - exp(-1))`,
    );

  return { oneOf, abs, sign, step, ramp, radius, within };
}
