// Puts the results of shares, which arrive in any order, together as the result of the whole job.
import type { Job } from "../options/job.js";
import type { BatchResult, Samples } from "../results.js";
import { createOutput, type Output, toResult } from "../run/output.js";
import { append, type Records } from "../run/records.js";
import type { Share } from "./shares.js";

type Events = Pick<BatchResult, "failures" | "crossings"> & { count: number };

function placeSamples(whole: Samples, members: number, part: Samples, { first, count }: Share): void {
  for (const name of ["x", "p"] as const) {
    const [from, into] = [part[name], whole[name]];
    for (let k = 0, source = 0; k < part.t.length; k++) {
      for (let i = 0, target = k * members + first; i < count; i++) into[target++] = from[source++];
    }
  }
}

function appendEvents(output: Output, first: number, { failures, crossings }: Events): void {
  failures.index.forEach((index, k) => {
    append(output.failures, first + index, failures.t[k], failures.x[k], failures.p[k], failures.safeStep[k]);
  });
  crossings?.member.forEach((member, k) => {
    append(output.crossings as Records, first + member, crossings.t[k], crossings.x[k], crossings.p[k]);
  });
}

export class Merger {
  private output?: Output;
  /** The result of a share that is the whole job. Its samples may be gigabytes, which are not copied. */
  private whole?: BatchResult;
  /** Failures and crossings are listed by member, so a share's wait here, by `first`, for those before it. */
  private readonly waiting = new Map<number, Events>();
  private listed = 0;

  constructor(private readonly job: Job) {}

  add(share: Share, part: BatchResult): void {
    if (share.count === this.job.members) {
      this.whole = part;
      return;
    }
    this.output ??= createOutput(this.job);
    const { output, waiting } = this;
    for (const name of ["x", "p", "energy", "energyError", "status", "stepCounts"] as const)
      output[name]?.set(part[name] as ArrayLike<number>, share.first);
    if (output.samples) placeSamples(output.samples, this.job.members, part.samples as Samples, share);
    waiting.set(share.first, { failures: part.failures, crossings: part.crossings, count: share.count });
    for (let next = waiting.get(this.listed); next; next = waiting.get(this.listed)) {
      appendEvents(output, this.listed, next);
      waiting.delete(this.listed);
      this.listed += next.count;
    }
  }

  result(): BatchResult {
    return this.whole ?? toResult(this.job, this.output ?? createOutput(this.job));
  }
}
