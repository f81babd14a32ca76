// The members' colours, packed as in `ImageData`.
import { quantiles } from "../quantiles.js";
import { axesOf } from "../scene/plane.js";
import type { Scene } from "../scene/scene.js";
import { colourAt } from "./ramp.js";
import { energyOf, type States } from "./states.js";

/** Spreads the ramp over the values, but for the outermost hundredths: a pole of V would take it all. */
function coloursBy(values: Float64Array): Uint32Array {
  const stride = Math.ceil(values.length / 2000);
  const sample = values.filter((value, i) => i % stride === 0 && Number.isFinite(value));
  const [low, high] = quantiles(sample, [0.01, 0.99]);
  return new Uint32Array(values.length).map((_, i) => colourAt((values[i] - low) / (high - low)));
}

export function colourMembers(scene: Scene, starts: States): Uint32Array {
  if (scene.colouring === "energy") return coloursBy(energyOf(scene, starts));
  const [across, up] = axesOf(scene).map((k) => starts[k]);
  const [width, height] = [scene.xMax - scene.xMin, scene.yMax - scene.yMin];
  return coloursBy(across.map((value, i) => (0.6 * value) / width + (0.8 * up[i]) / height));
}
