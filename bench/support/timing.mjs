import { cpus, loadavg } from "node:os";

/** Runs `work` at least once and until `budget` ms are spent. Noise only adds time, so the best time stands. */
export function bestTime(work, budget) {
  const deadline = performance.now() + budget;
  let ms = Number.POSITIVE_INFINITY;
  let value;
  do {
    const start = performance.now();
    value = work();
    ms = Math.min(ms, performance.now() - start);
  } while (performance.now() < deadline);
  return { ms, value };
}

/**
 * The best time of each of `works` in ms, taken in turns so that a slow spell of the machine meets them all.
 * A slow work drops out once its runs add up to `budgetMs`.
 */
export function bestTimesInTurns(works, { rounds = 5, turnMs = 60, budgetMs = Infinity } = {}) {
  const best = works.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < rounds; round++) {
    works.forEach((work, i) => {
      if (round === 0 || round * best[i] < budgetMs)
        best[i] = Math.min(best[i], bestTime(work, turnMs).ms);
    });
  }
  return best;
}

export function describeMachine() {
  const processor = cpus()[0]?.model.trim() ?? "an unknown processor";
  return `${processor}, with Node ${process.versions.node}, at a load average of ${loadavg()[1].toFixed(1)}`;
}
