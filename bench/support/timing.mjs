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

const ROUNDS = 7;
const TURN_MS = 12;

/** The best time of each of `works`, taken in turns so that a slow spell of the machine meets them all. */
export function bestTimesInTurns(works, budgetEach) {
  const best = works.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < ROUNDS; round++) {
    works.forEach((work, i) => {
      if (round === 0 || round * best[i] < budgetEach)
        best[i] = Math.min(best[i], bestTime(work, TURN_MS).ms);
    });
  }
  return best;
}

export function describeMachine() {
  const processor = cpus()[0]?.model.trim() ?? "an unknown processor";
  return `${processor}, with Node ${process.versions.node}, at a load average of ${loadavg()[1].toFixed(1)}`;
}
