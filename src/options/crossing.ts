// Checks the option `crossing`.

import type { Source } from "../formula/text/error.js";
import { checkChoice, checkFinite, checkFlag, checkFormula, checkKeys, checkObject } from "./check.js";
import type { Variables } from "./variables.js";

export const CROSSING_KEYS: readonly string[] = ["x", "p", "when", "direction", "after", "stop"];

const DIRECTIONS = { up: 1, down: -1, both: 0 };

export interface CheckedCrossing {
  /** The function whose zeros are wanted. For a level it has the parameter `level`. */
  when: Source;
  level: number;
  direction: number;
  /** NaN for no limit. */
  after: number;
  stop: boolean;
}

export function checkCrossing(value: unknown, { names = ["x"], coordinates }: Variables): CheckedCrossing {
  const given = checkObject("crossing", value);
  const misplaced = names.length > 1 && [...names, "x", "p"].find((name) => given[name] !== undefined);
  if (misplaced)
    throw new TypeError(
      `With several coordinates, crossing takes a formula, such as { when: "${names.includes(misplaced) ? misplaced : names[0]} - 1" }; got ${misplaced}`,
    );
  if (coordinates.length === 0 && given.p !== undefined)
    throw new TypeError(`crossing.p needs a momentum, and "${names[0]}" has a rate instead. Give x or when`);
  checkKeys("crossing option", given, CROSSING_KEYS);
  const { direction = "both", after } = given;
  const chosen = ["x", "p", "when"].filter((key) => given[key] !== undefined);
  if (chosen.length !== 1)
    throw new TypeError(
      `crossing must have exactly one of x and p, or else when; got ${chosen.join(" and ") || "neither"}`,
    );
  const [key] = chosen;
  const rules = {
    direction: DIRECTIONS[checkChoice("crossing.direction", direction, ["up", "down", "both"])],
    after: after === undefined ? Number.NaN : checkFinite("crossing.after", after),
    stop: checkFlag("crossing.stop", given.stop),
  };
  if (key === "when")
    return {
      ...rules,
      when: checkFormula("crossing.when", given.when),
      level: 0,
    };
  return {
    ...rules,
    when: { text: `${key} - level`, label: "crossing", isOwn: true },
    level: checkFinite(`crossing.${key}`, given[key]),
  };
}
