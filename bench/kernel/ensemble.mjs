/** Swings and rotations, mixed so that neighbours differ. */
export function momenta(members) {
  const p0 = new Float64Array(members);
  for (let i = 0; i < members; i++) p0[i] = 0.1 + 2.8 * ((0.6 + i * 0.618034) % 1);
  return p0;
}
