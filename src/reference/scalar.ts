// Fixed steps of the paper's schemes, for H = p²/2m + V(x).
import { Status } from "../kernel/contract.js";
import type { Job } from "../options/job.js";
import { valueFor } from "../options/per-member.js";
import type { ScalarProblem } from "../options/problem.js";
import { locateSample } from "../options/schedule.js";
import type { Output } from "../run/output.js";
import { append } from "../run/records.js";
import type { Particle, ScalarPotential } from "./particle.js";
import { mayBeSingular, potentialsByMember } from "./potentials.js";
import { type Outcome, SCHEMES, type Scheme } from "./schemes.js";

function energyOf({ potential, mass, x, p }: Particle): number {
  return (p / (2 * mass)) * p + potential.V(x);
}

/** The largest V that halving finds between x and x + d, where a narrow barrier could lie. */
function hiddenTop(potential: ScalarPotential, x: number, d: number, depth = 0): number {
  if (depth === 40 || potential.isPlain?.(x, d))
    return depth > 0 ? potential.V(x + d / 2) : Number.NEGATIVE_INFINITY;
  return Math.max(
    hiddenTop(potential, x, d / 2, depth + 1),
    hiddenTop(potential, x + d / 2, d / 2, depth + 1),
  );
}

function leapsBarrier(particle: Particle): boolean {
  const { potential, x, p, d, kick } = particle;
  const top = potential.isPlain ? hiddenTop(potential, x, d) : Number.NEGATIVE_INFINITY;
  if (top === Number.NEGATIVE_INFINITY) return false;
  const energy = Math.max(energyOf(particle), energyOf({ ...particle, x: x + d, p: p + kick }));
  return top - energy > 1e-9 * Math.abs(energy);
}

/** The job's scheme, with the checks that it lacks. */
function stepperFor(job: Job & ScalarProblem, member: number): (particle: Particle, h: number) => Outcome {
  const scheme = SCHEMES[job.method] as Scheme;
  const equilibrium = valueFor(job.inputs.equilibrium[0], member);
  const watchesPoles = job.method === "leapfrog" && mayBeSingular(job.potential);
  return (particle, h) => {
    const outcome = scheme(particle, h, equilibrium);
    if (outcome) return outcome;
    if (watchesPoles && Number.isNaN(particle.potential.secant(particle.x, particle.d))) return "undefined";
    if (leapsBarrier(particle)) return "barrier";
    return Number.isFinite(particle.x + particle.d) && Number.isFinite(particle.p + particle.kick)
      ? undefined
      : "undefined";
  };
}

function statusOf(outcome: NonNullable<Outcome>, job: Job & ScalarProblem): Status {
  if (outcome === "undefined") return mayBeSingular(job.potential) ? Status.Singularity : Status.NonFinite;
  if (outcome === "barrier") return Status.Singularity;
  return outcome === "no root" ? Status.NoConvergence : outcome.status;
}

function runMember(job: Job & ScalarProblem, output: Output, member: number, particle: Particle): void {
  const { schedule, members } = job;
  const { samples } = output;
  const results = output.members as Record<string, Float64Array>;
  function fail(status: Status, steps: number, safeStep = Number.NaN): void {
    results.status[member] = status;
    results.x[member] = results.p[member] = results.energyError[member] = Number.NaN;
    append(output.failures, [member, schedule.t0 + steps * schedule.dt, particle.x, particle.p, safeStep]);
  }
  results.energy[member] = energyOf(particle);
  if (!Number.isFinite(particle.x + particle.mass + results.energy[member])) {
    fail(Status.NonFinite, 0);
    return;
  }

  const step = stepperFor(job, member);
  const sampleAt = (index: number): ReturnType<typeof locateSample> | undefined =>
    samples && index < samples.t.length ? locateSample(schedule, index) : undefined;
  let [sample, due] = [0, sampleAt(0)];
  for (let n = 0; n <= schedule.end.steps; n++) {
    for (; samples && due?.steps === n; due = sampleAt(++sample)) {
      particle.d = particle.kick = 0;
      if (due.rest !== 0 && step(particle, due.rest)) continue;
      samples.x[sample * members + member] = particle.x + particle.d;
      samples.p[sample * members + member] = particle.p + particle.kick;
    }
    const h = n < schedule.end.steps ? schedule.dt : schedule.end.rest;
    if (h === 0) break;
    const outcome = step(particle, h);
    if (outcome) {
      fail(
        statusOf(outcome, job),
        n,
        typeof outcome === "object" ? Math.sqrt(particle.mass / Math.abs(outcome.curvature)) : Number.NaN,
      );
      return;
    }
    particle.x += particle.d;
    particle.p += particle.kick;
  }
  results.x[member] = particle.x;
  results.p[member] = particle.p;
  results.energyError[member] = energyOf(particle) - results.energy[member];
}

export function runScalar(job: Job & ScalarProblem, output: Output): void {
  const potentialOf = potentialsByMember(job.potential, job.tables);
  for (let member = 0; member < job.members; member++) {
    const [mass, x, p] = ["mass", "x0", "p0"].map((name) => valueFor(job.inputs[name][0], member));
    runMember(job, output, member, { potential: potentialOf(member), mass, x, p, d: 0, kick: 0 });
  }
}
