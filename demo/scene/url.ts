// A scene as the fragment of a URL. Anyone can write a link, so each field is checked, and a bad one is left out.
import { PRESETS } from "./presets.js";
import {
  hasWindow,
  isMethod,
  MAX_LAUNCHES,
  NUMBER_NAMES,
  NUMBERS,
  type Point,
  readNumber,
  type Scene,
} from "./scene.js";

/** Written so that a later format can tell today's links from its own. */
const VERSION = "1";
const PARAMETER_PREFIX = "param.";

export function toFragment(scene: Scene): string {
  return new URLSearchParams([
    ["v", VERSION],
    ["potential", scene.formula],
    ...Object.entries(scene.params).map(([name, value]) => [PARAMETER_PREFIX + name, String(value)]),
    ...scene.methods.map((method) => ["method", method]),
    ...NUMBER_NAMES.map((name) => [name, String(scene[name])]),
    ...scene.launches.map(({ x, p }) => ["launch", `${x}_${p}`]),
  ]).toString();
}

function readPoint(text: string): Point[] {
  const [x, p] = text.split("_", 2).map((part) => readNumber(part));
  return x === undefined || p === undefined ? [] : [{ x, p }];
}

function readParameters(fields: URLSearchParams): Record<string, number> {
  return Object.fromEntries(
    [...fields].flatMap(([key, text]) => {
      const value = key.startsWith(PARAMETER_PREFIX) ? readNumber(text) : undefined;
      return value === undefined ? [] : [[key.slice(PARAMETER_PREFIX.length), value]];
    }),
  );
}

export function fromFragment(fragment: string): Scene {
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const defaults = PRESETS[0].scene;
  if (fields.size === 0) return defaults;
  const methods = fields.getAll("method").filter(isMethod).slice(0, 2);
  const scene: Scene = {
    ...defaults,
    formula: fields.get("potential") ?? defaults.formula,
    params: readParameters(fields),
    methods: methods.length > 0 ? methods : defaults.methods,
    launches: fields.getAll("launch").slice(-MAX_LAUNCHES).flatMap(readPoint),
  };
  for (const name of NUMBER_NAMES)
    scene[name] = readNumber(fields.get(name), NUMBERS[name]) ?? defaults[name];
  scene.members = Math.round(scene.members);
  return hasWindow(scene) ? scene : { ...scene, xMin: defaults.xMin, xMax: defaults.xMax };
}
