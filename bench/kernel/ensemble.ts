import type { ForAnySystem, SystemOptions } from "lexgrad";

/** Swings and rotations, mixed so that neighbours differ. */
export function momenta(members: number): Float64Array {
  const p0 = new Float64Array(members);
  for (let i = 0; i < members; i++) p0[i] = 0.1 + 2.8 * ((0.6 + i * 0.618034) % 1);
  return p0;
}

/** Fermi, Pasta, Ulam and Tsingou's chain of `length` masses with fixed ends, started in its lowest mode. */
export function chain(length: number, members: number): ForAnySystem<SystemOptions> {
  const names = Array.from({ length }, (_, i) => `q${i + 1}`);
  const bonds = [...names, "0"].map((name, i) => `(${name} - ${names[i - 1] ?? 0})`);
  return {
    potential: bonds.map((bond) => `${bond}^2/2 + alpha*${bond}^3/3`).join(" + "),
    params: { alpha: momenta(members).map((value) => value / 10) },
    x0: Object.fromEntries(names.map((name, i) => [name, Math.sin((Math.PI * (i + 1)) / (length + 1))])),
    p0: 0,
  };
}
