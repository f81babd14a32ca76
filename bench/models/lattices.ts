// Masses that are bound to their neighbours.
import { atRest, type System, spread, times, type Values } from "./model.ts";

/** A row between two walls. `start` is given the share of the way along it. */
function betweenWalls(
  length: number,
  bond: (stretch: string) => string,
  start: (share: number) => Values,
): System {
  const names = times(length, (k) => `q${k + 1}`);
  const stretches = [
    names[0],
    ...names.slice(1).map((name, k) => `${name} - ${names[k]}`),
    `-${names.at(-1)}`,
  ];
  return atRest(
    stretches.map((stretch) => bond(`(${stretch})`)).join(" + "),
    names.map((name, k) => [name, start((k + 1) / (length + 1))]),
  );
}

/** Fermi, Pasta, Ulam and Tsingou's, in its lowest mode. Members differ in the amplitude. */
export function cubicChain(length: number, members: number): System {
  return betweenWalls(
    length,
    (u) => `${u}^2/2 + 0.08*${u}^3`,
    (share) => spread(1.4, 0.6, members).map((amplitude) => amplitude * Math.sin(Math.PI * share)),
  );
}

export function morseChain(length: number): System {
  return betweenWalls(
    length,
    (u) => `0.5*(1 - exp(-${u}))^2`,
    (share) => 0.6 * Math.sin(2 * Math.PI * share),
  );
}

/** Coupled pendulums, let go from a bump. Members differ in its height. */
export function sineGordonRing(length: number, members: number): System {
  return atRest(
    times(length, (k) => `2*(u${(k + 1) % length} - u${k})^2 + 1 - cos(u${k})`).join(" + "),
    times(length, (k) => [
      `u${k}`,
      spread(0.4, 1.2, members).map((top) => top / Math.cosh((k - length / 2) / 3)),
    ]),
  );
}

/** A square of `side` × `side` knots in the plane, on taut springs within a fixed frame. */
export function springNet(side: number): System {
  const isFree = (index: number): boolean => index >= 1 && index <= side;
  const knot = (i: number, j: number): string[] =>
    isFree(i) && isFree(j) ? [`x${i}_${j}`, `y${i}_${j}`] : [`${i}`, `${j}`];
  const spring = ([xa, ya]: string[], [xb, yb]: string[]): string =>
    `(sqrt((${xa} - ${xb})^2 + (${ya} - ${yb})^2) - 0.7)^2/2`;
  const springs = times(side, (line) =>
    times(side + 1, (k) => [
      spring(knot(k, line + 1), knot(k + 1, line + 1)),
      spring(knot(line + 1, k), knot(line + 1, k + 1)),
    ]),
  );
  const arch = (index: number): number => Math.sin((Math.PI * index) / (side + 1));
  const starts = times(side * side, (k): [string, number][] => {
    const [i, j] = [1 + Math.floor(k / side), 1 + (k % side)];
    const [x, y] = knot(i, j);
    return [
      [x, i + 0.2 * arch(i) * arch(j)],
      [y, j + 0.1 * arch(i) * arch(j) * Math.cos(i)],
    ];
  });
  return atRest(springs.flat(2).join(" + "), starts.flat());
}
