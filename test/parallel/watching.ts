// What the quick and the long tests of threads.test.ts share.

import { onTestFinished } from "vitest";

/** Lists the threads that start during the test. */
export function watchThreads(onStart = () => {}) {
  const threads = [];
  const listener = (thread) => onStart(thread, threads.push(thread));
  process.on("worker", listener);
  onTestFinished(() => process.off("worker", listener));
  return threads;
}
