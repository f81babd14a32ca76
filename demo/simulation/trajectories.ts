// Launched trajectories: by a panel's method, and as they truly are.
import {
  analyzeOrbits,
  describeFailure,
  integrate,
  integrateBatch,
  type Method,
  OrbitKind,
  type Samples,
  Status,
  type SystemOptions,
} from "lexgrad";
import type { Point, Scene } from "../scene/scene.js";

/** Every step; NaN after a failure. */
export interface Path extends Samples {
  failure?: string;
}

export interface TrueMotion {
  kind: keyof typeof OrbitKind;
  energy: number;
  period: number;
  /** x at `perStep` even times in each step of a path; absent if the motion cannot be followed that far. */
  x?: Float64Array;
  perStep: number;
}

const SPAN = 60;
const MAX_STEPS = 3000;
const SMOOTH_SAMPLES = 600;

function stepsOf({ dt }: Scene): number {
  return Math.min(MAX_STEPS, Math.ceil(SPAN / dt));
}

function systemOf({ formula, params }: Scene, { x, p }: Point): SystemOptions {
  return { potential: formula, params, x0: x, p0: p };
}

export function tracePath(scene: Scene, method: Method, start: Point): Path {
  // Not `integrate`, which throws at a failure: the steps before one are worth seeing.
  const run = integrateBatch({
    ...systemOf(scene, start),
    method,
    dt: scene.dt,
    steps: stepsOf(scene),
    saveEvery: 1,
  });
  return {
    ...(run.samples as Samples),
    failure: run.status[0] === Status.Ok ? undefined : describeFailure(run, 0),
  };
}

export function findTrueMotion(scene: Scene, start: Point, spatialPeriod: number | undefined): TrueMotion {
  const system = systemOf(scene, start);
  const { kind, period } = analyzeOrbits({ ...system, spatialPeriod });
  const steps = stepsOf(scene);
  const perStep = Math.ceil(SMOOTH_SAMPLES / steps);
  const saveAt = Array.from({ length: steps * perStep + 1 }, (_, k) => (k / perStep) * scene.dt);
  const motion = {
    kind: OrbitKind[kind[0]] as TrueMotion["kind"],
    energy: integrateBatch({ ...system, dt: 1, steps: 0 }).energy[0],
    period: period[0],
    perStep,
  };
  try {
    const accuracy = { method: "locally-exact-8", tolerance: 1e-10, maxSteps: 20_000 } as const;
    return { ...motion, x: integrate({ ...system, ...accuracy, tEnd: steps * scene.dt, saveAt }).x };
  } catch (error) {
    if (error instanceof Error && "status" in error) return motion;
    throw error;
  }
}
