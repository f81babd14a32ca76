// Two workers against one call, and against what the machine gives two independent processes.
// Usage: npm run bench:parallel -- [--rounds N] [--queue]     (--queue also starts redis-server and measures the queue)
import { fork } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { integrateBatch, pendulum } from "lexgrad";
import { integrateParallel, type ParallelOptions } from "lexgrad/parallel";
import { integrateOnQueue, type QueueWorker, startWorker } from "lexgrad/queue";
import { startRedis } from "../test/system/support/redis.ts";
import { publish, type Row, table } from "./support/report.ts";

interface Size {
  members: number;
  steps: number;
  saveEvery?: number;
}

/** Resolves to the seconds that it took. */
type Way = (size: Size) => Promise<number>;

const CASES: (Size & { name: string })[] = [
  { name: "500,000 members × 1,000 steps", members: 500_000, steps: 1000 },
  { name: "128 members × 4,000,000 steps", members: 128, steps: 4_000_000 },
  { name: "32 members × 12,000,000 steps", members: 32, steps: 12_000_000 },
  { name: "256 members × 800,000 steps, 164 MB of samples", members: 256, steps: 800_000, saveEvery: 20 },
];

/** With `parts` of 2, every other member, so that the halves cost the same. */
function optionsOf({ members, steps, saveEvery }: Size, part = 0, parts = 1): ParallelOptions {
  const p0 = Float64Array.from(
    { length: members / parts },
    (_, i) => 0.1 + (1.8 * (i * parts + part)) / members,
  );
  return { potential: pendulum(), x0: 0, p0, dt: 0.02, steps, saveEvery };
}

async function seconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** The processes start and warm up off the clock, and send no result: the best that two cores can do. */
async function twoProcesses(size: Size): Promise<number> {
  const children = [0, 1].map(() => fork(new URL(import.meta.url), ["--half"]));
  const replies = () => Promise.all(children.map((child) => once(child, "message")));
  await replies();
  return seconds(() => {
    for (const [part, child] of children.entries()) child.send({ size, part });
    return replies();
  });
}

function warmUp(): void {
  integrateBatch(optionsOf({ members: 1000, steps: 5000 }));
}

function runHalfOnRequest(): void {
  warmUp();
  process.once("message", ({ size, part }: { size: Size; part: number }) => {
    integrateBatch(optionsOf(size, part, 2));
    process.send?.("done", () => process.disconnect());
  });
  process.send?.("ready");
}

async function compareSpeeds(rounds: number, redis?: string): Promise<string> {
  const timed =
    (integrate: (options: ParallelOptions) => unknown): Way =>
    (size) =>
      seconds(() => integrate(optionsOf(size)));
  const ways: Record<string, Way> = {
    "One call": timed(integrateBatch),
    "1 worker": timed((options) => integrateParallel({ ...options, workers: 1 })),
    "2 workers": timed((options) => integrateParallel({ ...options, workers: 2 })),
    "2 processes": twoProcesses,
    ...(redis && { "Queue, 2 threads": timed((options) => integrateOnQueue({ ...options, redis })) }),
  };
  const rows: Row[] = [];
  for (const size of CASES) {
    // Taken in turns, so that a busy spell of the machine falls on all alike.
    const best: Record<string, number> = {};
    for (let round = 0; round < rounds; round++) {
      for (const [way, time] of Object.entries(ways))
        best[way] = Math.min(best[way] ?? Infinity, await time(size));
    }
    const [alone, ...others] = Object.values(best);
    const speedUps = others.map((time) => `${(alone / time).toFixed(2)}×`);
    rows.push([
      size.name,
      `${alone.toFixed(2)} s`,
      ...speedUps,
      (best["2 processes"] / best["2 workers"]).toFixed(2),
    ]);
  }
  return table(["Pendulum", ...Object.keys(ways), "2 workers ÷ 2 processes"], rows);
}

async function measureAnswers(
  name: string,
  integrate: (options: ParallelOptions) => Promise<unknown>,
): Promise<Row> {
  const stop = new AbortController();
  const times = [performance.now()];
  const onProgress = () => times.push(performance.now()) > 10 && stop.abort();
  await integrate({ ...optionsOf({ members: 1, steps: 1e9 }), signal: stop.signal, onProgress }).catch(
    (error) => {
      if (error !== stop.signal.reason) throw error;
    },
  );
  const abortMs = performance.now() - times[times.length - 1];
  const silenceMs = Math.max(...times.slice(1).map((time, k) => time - times[k]));
  const callMs = 1000 * (await seconds(() => integrate(optionsOf({ members: 1, steps: 1 }))));
  return [name, ...[silenceMs, abortMs, callMs].map((ms) => `${ms.toFixed(0)} ms`)];
}

async function measureAll(rounds: number, redis?: string): Promise<void> {
  warmUp();
  const speeds = await compareSpeeds(rounds, redis);
  const answers = [await measureAnswers("Threads", integrateParallel)];
  if (redis)
    answers.push(await measureAnswers("Queue", (options) => integrateOnQueue({ ...options, redis })));
  const paragraphs = [
    `Speed relative to one call, on ${availableParallelism()} cores; best of ${rounds}, counting the start of the threads.`,
    speeds,
    table(
      [
        "1 member × 10⁹ steps",
        "Longest wait for onProgress",
        "From abort to rejection",
        "A whole call of 1 step",
      ],
      answers,
    ),
  ];
  publish("benchmarks.md", { threads: paragraphs.join("\n\n") });
}

const { values: flags } = parseArgs({
  options: {
    rounds: { type: "string", default: "3" },
    queue: { type: "boolean" },
    half: { type: "boolean" },
  },
});

if (flags.half) {
  runHalfOnRequest();
} else {
  const server = flags.queue ? await startRedis() : undefined;
  let worker: QueueWorker | undefined;
  try {
    worker = server && (await startWorker({ redis: server.url, workers: 2 }));
    await measureAll(Number(flags.rounds), server?.url);
  } finally {
    await worker?.close();
    await server?.stop();
  }
}
