// Seeded draws. Each purpose has a stream of its own, so that a new draw in one place moves no other.

export function randomFor(seed, purpose) {
  let state = 0x811c9dc5;
  for (const letter of `${purpose} ${seed}`) state = Math.imul(state ^ letter.charCodeAt(0), 0x01000193);

  /** Mulberry32, in [0, 1). */
  function next() {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  const between = (low, high) => low + (high - low) * next();
  const below = (count) => Math.floor(count * next());
  return {
    between,
    below,
    chance: (share) => next() < share,
    pick: (list) => list[below(list.length)],
    /** Every order of magnitude is as likely. */
    magnitude: (low, high) => low * (high / low) ** next(),
    /** Of either sign, with a size between the two. */
    signed: (low, high) => (next() < 0.5 ? -1 : 1) * between(low, high),
  };
}
