// All that the layout and the engine need to know of a System, as plain data.
import { unordered } from "../arithmetic/reachable.js";
import { type Expression, isNonlinear, variablesIn } from "../expression/expression.js";
import type { RowContent } from "./formula-reader.js";
import { kinOf } from "./kin.js";
import { blocksInOrder, Role, rowsOf, type System, variablesOf } from "./system.js";
import { WORK } from "./transforms/work.js";

/** Where a variable shows in the result. */
export interface Label {
  field: string;
  name?: string;
  isIntegral?: boolean;
}

export interface Outline {
  /** By row, up to the time. */
  labels: readonly Label[];
  coordinates: number;
  firstOrder: number;
  /** −1 if there is none. */
  workRow: number;
  kin: readonly number[];
  parameters: readonly RowContent[];
  hasEnergy: boolean;
  isConserved: boolean;
  isSeparable: boolean;
  /** H or a rate reads the time. */
  isTimed: boolean;
  /** Or a guard does. */
  readsTime: boolean;
  /** H jumps somewhere; and at a spelled switch that the coordinates or momenta move. */
  hasWalls: boolean;
  hasWallsInSpace: boolean;
  switches: number;
  /** The places of those that are breaks. */
  breaks: readonly number[];
  guards: number;
  hasStairs: boolean;
  /** About how many the series of the rates needs, for each variable. A step's own work counts as that of a few. */
  convolutions: number;
}

const VARIABLES_OF_A_STEP = 4;
/** Of the work in branches, about so much is done in a step. */
const SHARE_OF_BRANCHES = 1 / 4;

function isTimed(system: System): boolean {
  const rates = rowsOf(system).map(({ rate }) => rate);
  return variablesIn([...rates, ...system.formulas]).includes(system.time);
}

function convolutionsOf(system: System): number {
  const rates = rowsOf(system).map(({ rate }) => rate);
  const countIn = (parts: Expression[]): number => parts.filter(isNonlinear).length;
  const always = countIn(unordered(rates, ({ head }) => head.kind === "choice"));
  if (system.switches.length === 0) return always;
  return always + (countIn(unordered(rates)) - always) * SHARE_OF_BRANCHES;
}

export function outlineOf(system: System): Outline {
  const { energy, switches, guards } = system;
  const labels = blocksInOrder(system).flatMap(({ field, role, variables }) =>
    variables.map(({ name }) => ({ field, name, isIntegral: role === Role.Integral })),
  );
  const walls = switches.filter(({ isWall }) => isWall);
  const ofWalls = new Set(variablesIn(walls.flatMap(({ argument, isBreak }) => (isBreak ? [] : argument))));
  const timed = isTimed(system);
  return {
    labels,
    coordinates: variablesOf(system, Role.Coordinate).length,
    firstOrder: variablesOf(system, Role.FirstOrder).length,
    workRow: labels.findIndex(({ field }) => field === WORK),
    kin: kinOf(system),
    parameters: system.parameters.map(({ input, ...content }) => content),
    hasEnergy: energy !== undefined,
    isConserved: energy?.isConserved ?? false,
    isSeparable: energy?.separable !== undefined,
    isTimed: timed,
    readsTime: timed || variablesIn(guards).includes(system.time),
    hasWalls: walls.length > 0,
    hasWallsInSpace: variablesOf(system, Role.Coordinate, Role.Momentum).some(({ symbol }) =>
      ofWalls.has(symbol),
    ),
    switches: switches.length,
    breaks: switches.flatMap(({ isBreak }, k) => (isBreak ? k : [])),
    guards: guards.length,
    hasStairs: system.stairs.length > 0,
    convolutions: convolutionsOf(system) / Math.max(labels.length, VARIABLES_OF_A_STEP),
  };
}
