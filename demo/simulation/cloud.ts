// The members' starting places, and their picture.
import type { Scene } from "../scene/scene.js";
import { wrapped } from "./landscape.js";

export interface Size {
  width: number;
  height: number;
}

export interface Cloud {
  x0: Float64Array;
  p0: Float64Array;
  /** Each member keeps the colour of where it began, so that the mixing shows. Packed as in `ImageData`. */
  colours: Uint32Array;
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** Of middling lightness, to show on both backgrounds. */
const RAMP = [
  [16, 200, 190],
  [50, 130, 255],
  [160, 90, 250],
  [245, 70, 140],
  [255, 170, 40],
];
/** Members to a pixel of the starting cloud at which a single member is drawn half opaque. */
const HALF_OPAQUE_DENSITY = 4;

function colourAt(share: number): number {
  const place = share * (RAMP.length - 1);
  const stop = Math.min(Math.floor(place), RAMP.length - 2);
  const channel = (k: number): number => RAMP[stop][k] + (RAMP[stop + 1][k] - RAMP[stop][k]) * (place - stop);
  return channel(0) | (channel(1) << 8) | (channel(2) << 16);
}

/** An evenly filled disc: a sunflower's spiral, which needs no random numbers. */
export function seedCloud({ members, xMin, xMax, pMax, cloudX, cloudP, cloudSize }: Scene): Cloud {
  const cloud = {
    x0: new Float64Array(members),
    p0: new Float64Array(members),
    colours: new Uint32Array(members),
  };
  for (let i = 0; i < members; i++) {
    const radius = Math.sqrt(i / members);
    const across = radius * Math.cos(i * GOLDEN_ANGLE);
    const up = radius * Math.sin(i * GOLDEN_ANGLE);
    cloud.x0[i] = cloudX + (across * cloudSize * (xMax - xMin)) / 2;
    cloud.p0[i] = cloudP + up * cloudSize * pMax;
    cloud.colours[i] = colourAt((1 + 0.6 * across + 0.8 * up) / 2);
  }
  return cloud;
}

/** A pixel has the colour of its last member, and is the more opaque the more members it holds. */
export function paintCloud(
  { x, p }: { x: Float64Array; p: Float64Array },
  colours: Uint32Array,
  { xMin, xMax, pMax, cloudSize }: Scene,
  wrap: number | undefined,
  { width, height }: Size,
): ImageData {
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const density = x.length / ((Math.PI / 4) * cloudSize ** 2 * width * height);
  const opacity = Math.round(Math.max(110, 255 / (1 + density / HALF_OPAQUE_DENSITY)));
  const [perX, perP] = [width / (xMax - xMin), height / (2 * pMax)];
  for (let i = 0; i < x.length; i++) {
    const column = (wrapped(x[i], xMin, wrap) - xMin) * perX;
    const row = (pMax - p[i]) * perP;
    if (!(column >= 0 && column < width && row >= 0 && row < height)) continue;
    const at = (row | 0) * width + (column | 0);
    pixels[at] = colours[i] | (Math.min(255, (pixels[at] >>> 24) + opacity) << 24);
  }
  return image;
}
