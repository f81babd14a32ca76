// Native heyoka, in a Python process that runs peer.py.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { System } from "../models/model.ts";

export interface Settings {
  /** Left out for the true state, in long double. */
  tolerance?: number;
  /** Loops in place of straight code: slower to run, and far quicker to compile. */
  isCompact: boolean;
  isOptimised: boolean;
}

/** The methods of peer.py. Times are in ms. */
interface Methods {
  about(): { version: string; lanes: number };
  load(system: System, members: number, tEnd: number): null;
  compile(settings: Settings): number;
  solve(): number[];
  time(budget: number): number;
}

export interface Peer {
  call<Name extends keyof Methods>(
    name: Name,
    ...args: Parameters<Methods[Name]>
  ): Promise<ReturnType<Methods[Name]>>;
  close(): void;
}

export function startPeer(python: string): Peer {
  const child = spawn(python, [fileURLToPath(new URL("peer.py", import.meta.url))], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  // Either shows as a missing reply.
  for (const emitter of [child, child.stdin]) emitter.on("error", () => {});
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async call(name, ...args) {
      child.stdin.write(`${JSON.stringify([name, ...args])}\n`);
      const { done, value } = await replies.next();
      if (done)
        throw new Error(
          `${python} gave no reply. Give --python a Python that has heyoka: see docs/benchmarks.md`,
        );
      return JSON.parse(value);
    },
    close: () => child.stdin.end(),
  };
}
