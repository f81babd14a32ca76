// Particles in space, with a term for each pair.
import { atRest, pairsAmong, type System, spread, times, type Values } from "./model.ts";

interface Body {
  mass: number;
  position: Values[];
  velocity: number[];
}

const AXES = ["x", "y", "z"];

const distance = (i: number, j: number): string =>
  `sqrt(${AXES.map((axis) => `(${axis}${i} - ${axis}${j})^2`).join(" + ")})`;

function gravitating(bodies: Body[], G: number): System {
  const byCoordinate = <Value>(value: (body: Body, axis: number) => Value): Record<string, Value> =>
    Object.fromEntries(bodies.flatMap((body, i) => AXES.map((name, axis) => [name + i, value(body, axis)])));
  return {
    potential: pairsAmong(bodies.length)
      .map(([i, j]) => `- ${G * bodies[i].mass * bodies[j].mass}/${distance(i, j)}`)
      .join(" "),
    mass: byCoordinate(({ mass }) => mass),
    x0: byCoordinate(({ position }, axis) => position[axis]),
    p0: byCoordinate(({ mass, velocity }, axis) => mass * velocity[axis]),
  };
}

/**
 * The Sun, Jupiter, Saturn, Uranus, Neptune and Pluto, in solar masses, astronomical units and days. The data are from
 * Hairer, Lubich and Wanner, Geometric Numerical Integration, section I.2. Members differ in Jupiter's x.
 */
export function outerPlanets(members: number): System {
  const rows: [number, Values[], number[]][] = [
    [1.00000597682, [0, 0, 0], [0, 0, 0]],
    [
      9.54786104043e-4,
      [spread(-3.5023653, -3.506, members), -3.8169847, -1.5507963],
      [5.65429e-3, -4.1249e-3, -1.90589e-3],
    ],
    [2.85583733151e-4, [9.0755314, -3.0458353, -1.6483708], [1.68318e-3, 4.83525e-3, 1.92462e-3]],
    [4.37273164546e-5, [8.310142, -16.2901086, -7.2521278], [3.54178e-3, 1.37102e-3, 5.5029e-4]],
    [5.17759138449e-5, [11.4707666, -25.7294829, -10.8169456], [2.8893e-3, 1.14527e-3, 3.9677e-4]],
    [1 / 1.3e8, [-15.5387357, -25.2225594, -3.1902382], [2.76725e-3, -1.70702e-3, -1.36504e-3]],
  ];
  return gravitating(
    rows.map(([mass, position, velocity]) => ({ mass, position, velocity })),
    2.95912208286e-4,
  );
}

/** A star, and `count` − 1 light bodies on nearly circular orbits that keep apart. */
export function starWithBodies(count: number): System {
  const light = times(count - 1, (k): Body => {
    const radius = (1 + k / 4) ** 1.5;
    const [cos, sin, speed] = [Math.cos(k * k), Math.sin(k * k), radius ** -0.5];
    return {
      mass: 2e-6,
      position: [radius * cos, radius * sin, 0.03 * radius * Math.cos(k)],
      velocity: [-speed * sin, speed * cos, 0],
    };
  });
  return gravitating([{ mass: 1, position: [0, 0, 0], velocity: [0, 0, 0] }, ...light], 1);
}

/** Four ions along the axis of a Paul trap. Members differ in how far the first is pulled out. */
export function ionString(members: number): System {
  const places = [spread(-1.55, -1.45, members), -0.454, 0.454, 1.437];
  const field = places.map(
    (_, i) => `(0.02 + 0.15*cos(2*t))*x${i}^2 + (0.025 - 0.15*cos(2*t))*y${i}^2 + 0.004*z${i}^2`,
  );
  const repulsion = pairsAmong(places.length).map(([i, j]) => `0.008/${distance(i, j)}`);
  return atRest(
    [...field, ...repulsion].join(" + "),
    places.flatMap((z, i): [string, Values][] => [
      [`x${i}`, 0.03 * Math.cos(2 * i)],
      [`y${i}`, 0.03 * Math.sin(2 * i + 1)],
      [`z${i}`, z],
    ]),
  );
}
