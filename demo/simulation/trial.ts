// Short runs of a few of the cloud's members, to see what a scene will do.
import { integrateBatch, type Samples } from "lexgrad";
import { quantiles } from "../quantiles.js";
import { usableMethod } from "../scene/methods.js";
import { initialOf, steppingOf, systemOf } from "../scene/options.js";
import { axesOf, windowOf } from "../scene/plane.js";
import { type Range, type Scene, spanOf } from "../scene/scene.js";
import { wrapsOf } from "./angles.js";
import { seedCloud } from "./starts.js";
import { type ByName, statesOf } from "./states.js";

const MEMBERS = 40;
const SAMPLES = 120;
/** The length of a run: in radians of the swing, and in steps. */
const [RADIANS, STEPS] = [40, 50];
/** Motion whose range grows by more than this in the second half of the run is on its way out. */
const MAX_GROWTH = 1.45;

/** Where all but a few of the values lie. */
function rangeOf(values: Float64Array): Range {
  const [min, max] = quantiles(values.filter(Number.isFinite), [0.02, 0.98]);
  return { min, max };
}

/** For each axis, the range that the true motion keeps to; undefined if it keeps to none. */
export function boundsOf(scene: Scene, frequency: number): (Range | undefined)[] {
  const starts = seedCloud({ ...scene, members: MEMBERS });
  if (starts[0].length === 0) return [undefined, undefined];
  const tEnd = RADIANS / frequency;
  const { samples, failures } = integrateBatch({
    ...systemOf(scene),
    ...initialOf(scene, starts),
    tolerance: 1e-5,
    maxSteps: 1000,
    tEnd,
    saveAt: Array.from({ length: SAMPLES }, (_, k) => (tEnd * k) / SAMPLES),
  });
  if (failures.index.length > starts[0].length / 2) return [undefined, undefined];
  const states = statesOf(scene, samples as Samples<ByName>);
  const wraps = wrapsOf(scene);
  return axesOf(scene).map((k, axis) => {
    if (wraps[axis] || scene.plane === "arms") return windowOf(scene)[axis];
    const [early, whole] = [states[k].subarray(0, states[k].length / 2), states[k]].map(rangeOf);
    return spanOf(whole) <= MAX_GROWTH * spanOf(early) ? whole : undefined;
  });
}

/** Whether the first panel's method soon loses a member. */
export function failsAtItsStep(scene: Scene): boolean {
  const { failures } = integrateBatch({
    ...systemOf(scene),
    ...initialOf(scene, seedCloud({ ...scene, members: MEMBERS })),
    ...steppingOf(scene, usableMethod(scene.methods[0], scene)),
    tEnd: STEPS * scene.dt,
  });
  return failures.index.length > 0;
}
