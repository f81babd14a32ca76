// Cuts an ensemble into shares of consecutive members.
import { TILE } from "../kernel/contract.js";
import { mapPerMember } from "../options/copy.js";
import type { Job } from "../options/job.js";
import type { BatchOptions } from "../options/types.js";
import { BYTES_PER_BUDGET, bytesPerMember } from "./sizes.js";

export interface Share {
  first: number;
  count: number;
}

/** Against a whole tile, a step costs about 3% more in a share of 32 members, and 12% more in one of 16. */
const EFFICIENT = 32;

/** A share with many samples may grow to this size to fill a tile, since a tile's members share the cost of each sample. */
const MAX_SHARE_BYTES = 8 * BYTES_PER_BUDGET;

function largestShare(job: Job): number {
  const fitting = (bytes: number): number => Math.floor(bytes / bytesPerMember(job));
  return Math.max(1, fitting(BYTES_PER_BUDGET), Math.min(TILE, fitting(MAX_SHARE_BYTES)));
}

function roundDown(count: number): number {
  const unit = [TILE, EFFICIENT].find((size) => size <= count) ?? 1;
  return count - (count % unit);
}

/**
 * Each round gives every worker an equal share of half of what is left, and the last round gives out all of it.
 * So there are few shares, yet the workers finish together even if members or machines differ in speed.
 */
export function* sharesOf(job: Job, countWorkers: () => number): Generator<Share, void> {
  const largest = largestShare(job);
  for (let first = 0; first < job.members; ) {
    const workers = countWorkers();
    const each = (job.members - first) / workers;
    const isLast = each < 2 * EFFICIENT && each <= largest;
    const size = roundDown(Math.min(largest, Math.ceil(each / 2)));
    for (let left = workers; left > 0 && first < job.members; left--) {
      const count = isLast ? Math.ceil((job.members - first) / left) : size;
      yield { first, count };
      first += count;
    }
  }
}

/** The lists are copied, because a view would take its whole buffer along to the worker. */
export function optionsFor(options: BatchOptions, { first, count }: Share): BatchOptions {
  return mapPerMember(options, (values) => (values as Float64Array).slice(first, first + count));
}
