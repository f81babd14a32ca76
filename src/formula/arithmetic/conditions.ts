// An operation that is read only in one branch of a switch need not be worked out while no lane is in that branch.
import { type Op, Stage } from "./graph.js";
import { reachable } from "./reachable.js";

/** By operation: the masks that all hold wherever it matters. */
export type Conditions = ReadonlyMap<Op, readonly Op[]>;

export function factorsOfMask(mask: Op): Op[] {
  return mask.kind === "and" ? mask.args.flatMap(factorsOfMask) : [mask];
}

/** It reads only the branches that members carry, so every loop can have it at once, and it holds all through a step. */
export function isOfBranches(mask: Op): boolean {
  const { kind, stage, row, args, details } = mask;
  if (row || details.cells)
    return stage === Stage.Start && (row ?? details.cells?.[0].row)?.base === "memory";
  return (
    kind === "constant" ||
    (stage === Stage.Start && !details.links && kind !== "result" && args.every(isOfBranches))
  );
}

function masksOfArgument({ kind, args, details }: Op, own: readonly Op[], side: number): readonly Op[] {
  // One family's masks say nothing of another's terms.
  if (details.links) return [];
  if (kind !== "select" || side === 2 || !isOfBranches(args[2])) return own;
  return [...new Set([...own, ...factorsOfMask(side === 0 ? args[2] : args[2].not())])];
}

/** Of all that `roots` need. Each comes with the masks under which it is wanted. */
export function conditionsOf(roots: readonly (readonly [Op, readonly Op[]])[]): Conditions {
  const conditions = new Map<Op, readonly Op[]>();
  function want(op: Op, masks: readonly Op[]): void {
    const own = masks.filter(({ family }) => !family || family === op.family);
    conditions.set(op, conditions.get(op)?.filter((mask) => own.includes(mask)) ?? own);
  }
  const ops = reachable(roots.map(([op]) => op));
  const isSwitched = ({ kind, args }: Op): boolean => kind === "select" && isOfBranches(args[2]);
  if (roots.every(([, masks]) => masks.length === 0) && !ops.some(isSwitched)) return conditions;
  for (const [op, masks] of roots) want(op, masks.filter(isOfBranches));
  for (const op of ops.reverse())
    for (const [side, arg] of op.args.entries())
      want(arg, masksOfArgument(op, conditions.get(op) ?? [], side));
  return conditions;
}
