// A scene's formulas, and the names in them as the library reads them.

import type { Source } from "../../src/formula/text/error.js";
import type { Meaning } from "../../src/formula/text/names.js";
import { namesIn } from "../../src/formula/text/reading.js";
import type { Scene } from "./scene.js";

export type Role = "formula" | "force" | "section";

/** Its label is the one that the library's messages give it. */
export interface Formula extends Source {
  role: Role;
}

export interface Use {
  name: string;
  kind: Meaning["kind"];
  formula: Formula;
  position: number;
}

export function hasForce({ forces }: Scene): boolean {
  return forces.some((force) => force.trim());
}

/** Those that are filled in. The energy's is needed unless there is a force. */
export function formulasOf(scene: Scene): Formula[] {
  const { kind, formula, coordinates, forces, section } = scene;
  const all: Formula[] = [
    { role: "formula", label: kind, text: formula },
    ...coordinates.map((name, k): Formula => ({ role: "force", label: `force.${name}`, text: forces[k] })),
    { role: "section", label: "crossing.when", text: section },
  ];
  const isNeeded = kind === "hamiltonian" || !hasForce(scene);
  return all.filter(({ role, text }) => text.trim() || (role === "formula" && isNeeded));
}

/** @throws TypeError or RangeError for a bad formula. */
export function usesOf(scene: Scene): Use[] {
  const scope = { coordinates: scene.coordinates, given: Object.keys(scene.params) };
  return formulasOf(scene).flatMap((formula) =>
    namesIn({ label: formula.label, text: formula.text }, scope).map((use) => ({ ...use, formula })),
  );
}

export function uses(scene: Scene, kind: Meaning["kind"], role: Role): boolean {
  return usesOf(scene).some((use) => use.kind === kind && use.formula.role === role);
}
