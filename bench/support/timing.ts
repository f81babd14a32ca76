import { cpus, loadavg } from "node:os";

/** Runs `work` at least once and until `budget` ms are spent. Noise only adds time, so the best time stands. */
export function bestTime<Value>(work: () => Value, budget: number): { ms: number; value: Value } {
  const deadline = performance.now() + budget;
  let ms = Number.POSITIVE_INFINITY;
  let value: Value;
  do {
    const start = performance.now();
    value = work();
    ms = Math.min(ms, performance.now() - start);
  } while (performance.now() < deadline);
  return { ms, value };
}

interface Turns {
  rounds?: number;
  turnMs?: number;
  /** A slow work drops out once its runs add up to this. */
  budgetMs?: number;
}

/** The best time of each of `works` in ms, taken in turns so that a slow spell of the machine meets them all. */
export function bestTimesInTurns(
  works: (() => unknown)[],
  { rounds = 5, turnMs = 60, budgetMs = Infinity }: Turns = {},
): number[] {
  const best = works.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < rounds; round++) {
    works.forEach((work, i) => {
      if (round === 0 || round * best[i] < budgetMs) best[i] = Math.min(best[i], bestTime(work, turnMs).ms);
    });
  }
  return best;
}

export function describeMachine(): string {
  const processor = cpus()[0]?.model.trim() ?? "an unknown processor";
  return `${processor}, with Node ${process.versions.node}, at a load average of ${loadavg()[1].toFixed(1)}`;
}
