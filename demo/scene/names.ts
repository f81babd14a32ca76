// Decides which names get sliders. A name that usually means something else gets one only if the user asks.

import { formulaError } from "../../src/formula/text/error.js";
import { meaningOf } from "../../src/formula/text/names.js";
import { checkCoordinateNames } from "../../src/options/variables.js";
import { formulasOf, type Use, usesOf } from "./formulas.js";
import { MAX_COORDINATES, type Scene, withCoordinates } from "./scene.js";

// Far below the library's limits: these are what fits in a field and a column of sliders.
const MAX_LENGTH = 1000;
const MAX_PARAMETERS = 12;

const LIKE_A_COORDINATE = /^(?:[xXyzqrθφϕ]|theta|phi)_?[12₁₂]?$/;

/** A way out, offered as a button. */
export interface Remedy {
  label: string;
  scene: Scene;
}

export interface Message {
  message: string;
  remedies?: Remedy[];
}

export function initialValue(name: string): number {
  return name === "e" ? Math.E : 1;
}

/** What the name would stand for if it had no slider, if anything. */
function hiddenMeaning(name: string, { coordinates }: Scene): string | undefined {
  const { kind } = meaningOf(name, { coordinates, given: [] });
  return ["time", "momentum", "velocity"].includes(kind) ? `the ${kind}` : undefined;
}

function asCoordinate(name: string, scene: Scene, all: Use[]): Remedy[] {
  const { coordinates } = scene;
  const used = new Set(all.map((use) => use.name));
  const unused = coordinates.findIndex((one) => !used.has(one));
  if (unused >= 0) {
    const label = `Use it in place of ${coordinates[unused]}`;
    return [{ label, scene: withCoordinates(scene, coordinates.with(unused, name)) }];
  }
  return coordinates.length < MAX_COORDINATES
    ? [{ label: "Add it as a coordinate", scene: withCoordinates(scene, [...coordinates, name]) }]
    : [];
}

/** Why a name that has no value can neither stand as it is nor simply become a slider. */
function objectionTo({ name, kind, formula }: Use, scene: Scene, all: Use[]): Message | undefined {
  const { coordinates } = scene;
  if (kind === "momentum" && formula.label === "potential")
    return {
      message: "is the momentum, which a potential cannot use",
      remedies: [{ label: "Read the formula as H", scene: { ...scene, kind: "hamiltonian" } }],
    };
  if (kind === "momentum" && formula.role === "force")
    return { message: `is the momentum. A force uses the velocity, v${name.slice(1)}` };
  if (kind === "velocity" && formula.label === "potential")
    return { message: "is the velocity, which a potential cannot use. Put such terms in the force" };
  if (kind === "velocity" && formula.label === "hamiltonian")
    return { message: `is the velocity. A Hamiltonian uses the momentum, p${name.slice(1)}` };
  if (kind !== "parameter") return undefined;
  const [, letter, rest] = /^([pv])(.*)/.exec(name) ?? [];
  if (letter && (rest === "" || coordinates.includes(rest)))
    return {
      message: `looks like a ${letter === "p" ? "momentum" : "velocity"}, which is written ${letter}_${rest || coordinates[0]}`,
    };
  return LIKE_A_COORDINATE.test(name)
    ? { message: "looks like a coordinate, but is not one yet", remedies: asCoordinate(name, scene, all) }
    : undefined;
}

function checkCoordinates({ coordinates }: Scene): void {
  if (coordinates.length < 1 || coordinates.length > MAX_COORDINATES || coordinates[0] === coordinates[1])
    throw new RangeError('Coordinates: give one name, or two different ones, such as "x, y"');
  checkCoordinateNames(coordinates, "Coordinates: this");
}

/**
 * A value for each of the formulas' parameters, and for nothing else: the scene's own if it has one.
 *
 * @throws TypeError or RangeError for a bad formula, with `remedies` if there are any.
 */
export function parametersOf(scene: Scene): Record<string, number> {
  checkCoordinates(scene);
  for (const { text, label } of formulasOf(scene))
    if (text.length > MAX_LENGTH)
      throw new RangeError(`${label}: the playground takes ${MAX_LENGTH} characters; got ${text.length}`);
  const all = usesOf(scene);
  const values = new Map<string, number>();
  for (const use of all) {
    const { name, kind, formula, position } = use;
    const isKnown = Object.hasOwn(scene.params, name);
    const objection = isKnown ? undefined : objectionTo(use, scene, all);
    if (objection) {
      const slider = {
        label: "Make it a slider",
        scene: { ...scene, params: { ...scene.params, [name]: 1 } },
      };
      throw Object.assign(formulaError(`"${name}" ${objection.message}`, formula, position), {
        remedies: [...(objection.remedies ?? []), slider],
      });
    }
    // The mass is always 1 here, so m is a parameter, which the library then warns of.
    if (kind !== "parameter" && kind !== "mass") continue;
    values.set(name, isKnown ? scene.params[name] : initialValue(name));
    if (values.size > MAX_PARAMETERS) {
      const problem = `the playground has sliders for ${MAX_PARAMETERS} parameters`;
      throw formulaError(problem, formula, position, RangeError);
    }
  }
  return Object.fromEntries(values);
}

/** About sliders that may not be what was meant, in a scene whose formulas are good. */
export function noticesOnNames(scene: Scene): Message[] {
  const all = usesOf(scene);
  const names = Object.keys(scene.params);
  const notices = names.flatMap((name): Message[] => {
    const meaning = hiddenMeaning(name, scene);
    if (!meaning) return [];
    const params = Object.fromEntries(Object.entries(scene.params).filter(([other]) => other !== name));
    const remedies = [{ label: `Make it ${meaning}`, scene: { ...scene, params } }];
    return [{ message: `"${name}" is a slider here, not ${meaning}.`, remedies }];
  });
  if (names.length === 0 || all.some(({ kind }) => kind !== "parameter")) return notices;
  const last = names[names.length - 1];
  const message = `No formula uses ${scene.coordinates.join(" or ")}, and "${last}" is a slider.`;
  return [...notices, { message, remedies: asCoordinate(last, scene, all) }];
}
