// Reads snapshots of format 1. The format is frozen, so this names its fields itself and reads no list that may grow.

import type { PerMember } from "../options/per-member.js";
import type { EnsembleOptions } from "../options/types.js";
import { BodyReader, checkCounts, type Saved } from "./saved.js";

interface Entry {
  name: string;
  perMember: boolean;
}

interface Description {
  members: number;
  steps: number;
  failures: number;
  method: string;
  potential: { kind: string; text?: string };
  options: Entry[];
  params: Entry[];
}

/** The member, t, x, p and a safe step. */
const FAILURE_WIDTH = 5;

export function decodeVersion1(description: unknown, body: Uint8Array): Saved {
  const { members, steps, failures, method, potential, ...lists } = (description ?? {}) as Description;
  const isNamed = (list: Entry[]): boolean =>
    Array.isArray(list) && list.every((entry) => typeof entry?.name === "string");
  checkCounts(
    [members, steps, failures],
    isNamed(lists.options) && isNamed(lists.params) && typeof potential?.kind === "string",
  );

  const reader = new BodyReader(body);
  const takeAll = (entries: Entry[]): Record<string, PerMember> =>
    Object.fromEntries(
      entries.map(({ name, perMember }) => [name, perMember ? reader.take(members) : reader.take(1)[0]]),
    );
  const [numbers, params] = [takeAll(lists.options), takeAll(lists.params)];
  const { kind, text } = potential;
  const system = kind === "formula" ? { potential: text, params } : { potential: { kind, params } };
  const options = { ...numbers, ...system, method } as EnsembleOptions;

  const [xHigh, xLow, pHigh, pLow] = Array.from({ length: 4 }, () => reader.take(members));
  const hasForce = kind === "pendulum" && method === "locally-exact";
  const force = hasForce && { slope: reader.take(members), curvature: reader.take(members) };
  const records = reader.take(FAILURE_WIDTH * failures);
  const status = Float64Array.from(reader.finish(members));

  const [elapsed, safeStep] = [new Float64Array(members), new Float64Array(members)];
  const { t0 = 0, dt } = options;
  for (let at = 0; at < records.length; at += FAILURE_WIDTH) {
    const [member, t] = records.subarray(at);
    // t − t0 has lost bits that the count of steps still has.
    const onGrid = Math.round((t - t0) / dt) * dt;
    elapsed[member] = t0 + onGrid === t ? onGrid : t - t0;
    safeStep[member] = records[at + FAILURE_WIDTH - 1];
  }
  const rounded = (high: Float64Array, low: Float64Array): Float64Array =>
    high.map((value, i) => (status[i] === 0 ? value - (0 - low[i]) : Number.NaN));
  const [x, p, retired] = [rounded(xHigh, xLow), rounded(pHigh, pLow), status.map(Math.sign)];
  return {
    version: 1,
    members,
    steps,
    options,
    carried: { xHigh, xLow, pHigh, pLow, ...force, x, p, status, retired, elapsed, safeStep },
  };
}
