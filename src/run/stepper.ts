// A job on a kernel: takes tiles in, has the engine step them, and takes them out again.
import type { Cursor, Engine, Limits } from "../engine/engine.js";
import { generalEngine } from "../engine/general.js";
import { scalarEngine } from "../engine/scalar.js";
import { Column } from "../kernel/contract.js";
import { type Kernel, type Tile, withKernel } from "../kernel/kernel.js";
import type { Job } from "../options/job.js";
import type { ScalarProblem } from "../options/problem.js";

export class Stepper {
  private engine!: Engine;

  constructor(
    readonly kernel: Kernel,
    readonly job: Job,
  ) {
    this.configure();
  }

  /** Sets the kernel up for the job, also after an analysis has used it. */
  configure(): void {
    const { kernel, job } = this;
    const { crossing, system } = job;
    this.engine = system
      ? generalEngine(kernel, job, system)
      : scalarEngine(kernel, job as Job & ScalarProblem);
    if (crossing)
      kernel.exports.useCrossingRules(crossing.direction, crossing.after - job.schedule.t0, +crossing.stop);
    this.resetSchedule();
  }

  /** Gives every slot the whole of the job's span. */
  resetSchedule(): void {
    const { kernel, job } = this;
    kernel.column(Column.WholeSteps).fill(job.schedule.end.steps);
    kernel.column(Column.Rest).fill(job.schedule.end.rest);
  }

  /** Loads a tile as it was paused, or with no `carried` rows at its initial state. */
  load(tile: Tile, carried?: Float64Array): void {
    this.kernel.loadTile(this.job, tile, carried);
  }

  /** Steps the loaded tile. Returns whether every member has ended. */
  advance(tile: Tile, cursor: Cursor, isFresh: boolean, limits: Limits): boolean {
    const { kernel, job } = this;
    const frame = Number.isFinite(limits.untilStep) ? limits.untilStep * job.schedule.dt : Number.NaN;
    kernel.exports.useReports(frame, +limits.takesSamples, kernel.listener.onStep ? 1 : 0);
    return this.engine.advance(tile, cursor, isFresh, limits);
  }

  /** Completes the results of the loaded tile, in the kernel's `rows`. For an ensemble, `frame` is the time elapsed. */
  measure(tile: Tile, frame = 0): Float64Array {
    const { kernel, job } = this;
    kernel.writeInputs(job, tile, true);
    this.engine.measureEnergy(tile, frame);
    // WebAssembly engines differ in the bits of the NaN that arithmetic makes.
    const { rows: values } = kernel;
    for (const { rows } of job.layout.results)
      for (const at of rows)
        for (let i = at, end = at + tile.count; i < end; i++)
          if (Number.isNaN(values[i])) values[i] = Number.NaN;
    return values;
  }
}

export function withStepper<Result>(job: Job, work: (stepper: Stepper) => Result): Result {
  return withKernel((kernel) => work(new Stepper(kernel, job)));
}
