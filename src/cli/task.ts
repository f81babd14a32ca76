// What a command adds to the machinery that all of them share.
import type { Problem } from "../options/problem.js";
import type { AnySchemeOptions } from "../options/types.js";
import type { RunToEndOptions } from "../parallel/run-to-end.js";
import type { Failures } from "../results.js";
import type { Table } from "./output/table.js";
import type { Chart, Population } from "./plot/chart.js";

export interface Outcome {
  status: Uint8Array;
  failures?: Failures;
}

/** Computes blocks of members, several at a time. */
export interface Backend<Result> {
  readonly concurrency: number;
  compute(options: AnySchemeOptions, hooks: RunToEndOptions): Promise<Result>;
  close(): Promise<void>;
}

export interface TaskOutput<Result> {
  /** Its name in a checkpoint. */
  name: "members" | "samples" | "crossings";
  tableFor(system: Problem): Table<Result>;
  /** "-" is standard output. */
  path: string;
}

export interface Task<Result extends Outcome> {
  command: string;
  /** The flags, by their names in the library, that only this command has and that change its results. */
  settings: Readonly<Record<string, unknown>>;
  outputs: readonly TaskOutput<Result>[];
  /** Throws as the library would for a bad option. `rowsPerMember` is what a member adds to the largest table. */
  check(options: AnySchemeOptions): { system: Problem; rowsPerMember: number };
  /** Called for --plot, between `check` and `start`. The backend then computes what the chart needs. */
  chart(system: Problem, population: Population): Chart<Result>;
  start(workers: number, signal: AbortSignal): Promise<Backend<Result>>;
}
