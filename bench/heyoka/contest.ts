// One model: each solver's loosest tolerance that meets the error, and then their times, taken in turns.
import { integrateBatch } from "lexgrad";
import { completed } from "../kernel/completed.ts";
import { inFreshProcess } from "../kernel/fresh-process.ts";
import { type Model, membersOf, times } from "../models/model.ts";
import { bestTime } from "../support/timing.ts";
import type { Peer } from "./peer.ts";

export interface Times {
  warm: number;
  /** With compiling. */
  first: number;
}

export interface Contest {
  model: Model;
  ours: Times;
  heyoka: Times;
  isCompact: boolean;
}

export const TARGET_ERROR = 1e-8;
/** From 1e-5 to 1e-16, two to a decade. */
const TOLERANCES = times(23, (k) => 10 ** (-5 - k / 2));
/** As straight code, heyoka compiles half of this length in about a quarter of a minute. */
const LONGEST_STRAIGHT = 5000;
const WARM_UP_MS = 400;
const ROUNDS = 12;
const TURN_MS = 25;

async function loosest(truth: number[], solve: (tolerance: number) => Promise<number[]>): Promise<number> {
  for (const tolerance of TOLERANCES) {
    const state = await solve(tolerance);
    if (truth.every((value, k) => Math.abs(state[k] - value) <= TARGET_ERROR)) return tolerance;
  }
  throw new Error(`No tolerance gives an error of ${TARGET_ERROR}`);
}

/** heyoka takes its order from the tolerance, and its steps from the order alone. */
const orderOf = (tolerance: number): number => Math.ceil(1 - Math.log(tolerance) / 2);

export async function runContest(model: Model, peer: Peer): Promise<Contest> {
  const { system, tEnd } = model;
  await peer.call("load", system, membersOf(system), tEnd);
  await peer.call("compile", { isCompact: true, isOptimised: true });
  const truth = await peer.call("solve");

  const byOrder = new Map<number, number[]>();
  const theirTolerance = await loosest(truth, async (tolerance) => {
    const order = orderOf(tolerance);
    if (!byOrder.has(order)) {
      await peer.call("compile", { tolerance, isCompact: true, isOptimised: false });
      byOrder.set(order, await peer.call("solve"));
    }
    return byOrder.get(order) as number[];
  });
  const isCompact = (system.potential ?? "").length > LONGEST_STRAIGHT;
  const compiling = await peer.call("compile", { tolerance: theirTolerance, isCompact, isOptimised: true });

  const tolerance = await loosest(truth, async (tried) => {
    const { x, p } = completed(integrateBatch({ ...system, tEnd, tolerance: tried }));
    return [...Object.values(x), ...Object.values(p)].flatMap((list) => [...list]);
  });
  const job = { ...system, tEnd, tolerance };
  const first = Math.min(...times(2, () => inFreshProcess<number>("first-call.ts", job)));

  bestTime(() => integrateBatch(job), WARM_UP_MS);
  let [ours, theirs] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (let round = 0; round < ROUNDS; round++) {
    ours = Math.min(ours, bestTime(() => integrateBatch(job), TURN_MS).ms);
    theirs = Math.min(theirs, await peer.call("time", TURN_MS));
  }
  return {
    model,
    ours: { warm: ours, first },
    heyoka: { warm: theirs, first: compiling + theirs },
    isCompact,
  };
}
