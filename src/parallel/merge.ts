// Puts the results of shares, which arrive in any order, together as the result of the whole job.

import type { Given } from "../options/check.js";
import { EVENTS } from "../options/fields.js";
import type { Job } from "../options/job.js";
import type { BatchResult, Samples } from "../results.js";
import { createOutput, type EventList, type Output, stateLists, toResult } from "../run/output.js";
import { append, type Records } from "../run/records.js";
import { arraysIn, type NumberList } from "../trees.js";
import type { Share } from "./shares.js";

type Events = Pick<BatchResult, EventList> & { count: number };

/** For lists by time and then by member. A result's own lists have one time. */
function placeLists(whole: NumberList[], members: number, part: NumberList[], { first, count }: Share): void {
  part.forEach((from, k) => {
    for (let source = 0, time = 0; source < from.length; time++)
      for (let i = 0, target = time * members + first; i < count; i++) whole[k][target++] = from[source++];
  });
}

function appendEvents(output: Output, first: number, events: Events): void {
  for (const name of Object.keys(EVENTS) as EventList[]) {
    const [owners = [], ...columns] = arraysIn(
      EVENTS[name].map((column) => (events[name] as Given | undefined)?.[column]),
    );
    owners.forEach((member, row) => {
      append(output[name] as Records, [first + member, ...columns.map((column) => column[row])]);
    });
  }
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
    const { members } = this.job;
    for (const [name, lists] of Object.entries(output.members))
      placeLists(arraysIn(lists), members, arraysIn(part[name as keyof BatchResult]), share);
    if (output.samples)
      placeLists(stateLists(output.samples), members, stateLists(part.samples as Samples), share);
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
