// Runs each member of any mechanical system:  take a step → cut it at a switch → samples → go on.
import type { CompiledSystem } from "../../formula/compile.js";
import { Column, Status, TILE } from "../../kernel/contract.js";
import type { Job } from "../../options/job.js";
import { valueFor } from "../../options/per-member.js";
import { elapsedAtSample } from "../../options/schedule.js";
import { type Output, stateLists } from "../../run/output.js";
import { append } from "../../run/records.js";
import { arraysIn } from "../../trees.js";
import { Equations } from "./equations.js";
import { firstFall } from "./falls.js";
import { plus, type Vector } from "./matrix.js";
import { schemeStepper } from "./schemes.js";
import { seriesStepper } from "./series-method.js";
import { Failure, type Stepper } from "./step.js";
import { Branches } from "./switches.js";

/** So many switches in a row, each after a step that got nowhere, are chattering. */
const MAX_CRAWLS = 1000;

class Member {
  elapsed = 0;
  steps = 0;
  private crawls = 0;
  /** The search resolves only so much of a step. So after a switch that came soon, the next variable step is short. */
  private longest = Infinity;
  private nextSample = 0;
  private readonly branches: Branches;
  private readonly stepper: Stepper;

  constructor(
    private readonly job: Job,
    private readonly equations: Equations,
    public y: Vector,
    private readonly onSample: (index: number, y: Vector) => void,
  ) {
    const { method, schedule, control } = job;
    this.branches = new Branches(equations, y);
    this.stepper =
      method === "series"
        ? seriesStepper(equations, schedule, control?.tolerance)
        : schemeStepper(equations, method);
  }

  /** With variable steps there are no whole steps, and the rest is the span. */
  run(): void {
    const { dt, end, span } = this.job.schedule;
    this.sampleUntil(0, () => this.y);
    for (let n = 1; n <= end.steps; n++) this.advanceTo(n * dt);
    if (end.rest !== 0) this.advanceTo(this.job.control ? span : end.steps * dt + end.rest);
  }

  private sampleUntil(elapsed: number, stateAt: (elapsed: number) => Vector): void {
    const { schedule, control } = this.job;
    for (; ; this.nextSample++) {
      const due = elapsedAtSample(schedule, this.nextSample, control !== undefined);
      if (!(Math.abs(due) <= Math.abs(elapsed))) return;
      this.onSample(this.nextSample, stateAt(due));
    }
  }

  private advanceTo(goal: number): void {
    const { equations, branches } = this;
    const { schedule, control } = this.job;
    const crawl = Math.abs(control ? schedule.span / control.maxSteps : schedule.dt / 1000);
    while (Math.abs(this.elapsed) < Math.abs(goal)) {
      if (control && this.steps >= control.maxSteps) throw new Failure(Status.StepLimit);
      const { y, elapsed } = this;
      if (equations.isBeyondTable(y)) throw new Failure(Status.Singularity);
      const left = Math.sign(goal) * Math.min(Math.abs(goal - elapsed), this.longest);
      const step = this.stepper(y, left, elapsed);
      let end = step.at(1);
      if (!end.every(Number.isFinite)) throw new Failure(Status.NonFinite);
      const fall = firstFall(equations, step, y, end);
      if (fall) end = fall.share === 0 ? y : step.at(fall.share);
      const h = step.h * (fall?.share ?? 1);
      const reached = h === goal - elapsed ? goal : elapsed + h;
      this.sampleUntil(reached, (due) => (due === reached ? end : step.at((due - elapsed) / step.h)));

      this.elapsed = reached;
      this.y = end.with(-1, schedule.t0 + reached);
      this.steps += +(h !== 0);
      branches.follow(y, this.y, fall);
      this.y = branches.held(this.y);
      this.longest =
        control && fall && h !== 0 ? Math.max(1024 * Math.abs(h), Math.abs(step.h) / 16) : Infinity;
      // Held at the tip of a cone, a member goes to and fro with no switch. Fixed steps have no limit that would end that.
      const isStalled = !control && goal + h === goal;
      this.crawls = Math.abs(h) > crawl ? 0 : this.crawls + +(fall !== undefined || isStalled);
      if (this.crawls > MAX_CRAWLS) throw new Failure(Status.Chattering);
    }
  }
}

function runMember(job: Job, equations: Equations, output: Output, index: number): void {
  const { inputs, members, schedule, layout } = job;
  const { workRow } = equations.outline;
  const results = output.members as Record<string, Float64Array>;
  const parameters = job.parameters.map(({ values, factor }) => factor * valueFor(values, index));
  equations.useParameters(parameters);
  /** The variables that a field of the result shows. */
  const rowsOf = (...names: string[]): number[] =>
    layout.rowsOf(...names).map((at) => (at - layout.at(Column.EndX)) / TILE);
  const shown = rowsOf("x", "p");
  const start = equations.symbols.map(() => 0).with(-1, schedule.t0);
  for (const [k, values] of [...inputs.x0, ...inputs.p0].entries()) start[shown[k]] = valueFor(values, index);
  const sampleLists = stateLists(output.samples ?? {});
  const member = new Member(job, equations, start, (sample, y) => {
    for (const [k, list] of sampleLists.entries()) list[sample * members + index] = y[shown[k]];
  });

  let end = start.map(() => Number.NaN);
  const [startEnergy] = equations.energy(start);
  try {
    if (![...start, ...parameters, startEnergy].every(Number.isFinite)) throw new Failure(Status.NonFinite);
    member.run();
    end = [...member.y];
  } catch (failure) {
    if (!(failure instanceof Failure)) throw failure;
    results.status[index] = failure.status;
    append(output.failures, [
      index,
      schedule.t0 + member.elapsed,
      ...shown.map((row) => member.y[row]),
      failure.safeStep,
    ]);
  }

  for (const { name } of layout.results.filter(({ shape }) => shape))
    for (const [k, row] of rowsOf(name).entries()) arraysIn(results[name])[k][index] = end[row];
  if (results.stepCounts) results.stepCounts[index] = member.steps;
  if (!results.energy) return;
  // The divided difference has more digits, unless the straight way from the start passes a pole.
  const [, secant] = equations.energy(start, plus(end, start, -1));
  const [energy] = equations.energy(end);
  const difference = energy - startEnergy;
  const agrees = Math.abs(secant - difference) <= 4 * Number.EPSILON * Math.abs(energy);
  results.energy[index] = startEnergy;
  results.energyError[index] = (agrees ? secant : difference) - (end[workRow] ?? 0);
}

export function runGeneral(job: Job, system: CompiledSystem, output: Output): void {
  const equations = new Equations(system.freshSystem(), system.outline, job.tables);
  for (let index = 0; index < job.members; index++) runMember(job, equations, output, index);
}
