// Keeps each stair's cell in step with its two switches.
import type { Op } from "../arithmetic/graph.js";
import { isEven } from "../system/switches.js";
import type { StepArithmetic } from "./step.js";

export interface Renumbering {
  /** By switch: what its branch must become. Nothing changes where a member is between a stair's two switches. */
  branches: Op[];
  /** A mask: the member is in a cell with no value, beyond the end of a table. */
  isOutside: Op;
}

export function renumberingOf({ system, graph, valueAt }: StepArithmetic): Renumbering {
  const branches = system.switches.map(({ branch }) => branch);
  let isOutside = graph.of(0);
  for (const { argument, pieces, index, cell } of system.stairs) {
    const [even, odd, counter] = branches.slice(index);
    // The switch that was passed counts for more than the argument, which may lie on its knot. But that may have jumped far.
    const found = pieces.cellOf(valueAt(argument));
    const [isNew, hasLeft] = [counter.eq(1), even.mul(odd).gt(0)];
    const next = isNew.select(found, even.gt(0).select(found.most(cell.add(1)), found.least(cell.sub(1))));
    const ofEven = isEven(next).select(1, -1);
    for (const [k, branch] of [ofEven, ofEven.neg(), next.add(0.5)].entries())
      branches[index + k] = hasLeft.select(branch, branches[index + k]);
    isOutside = isOutside.or(pieces.isOutside?.(cell) ?? graph.of(0));
  }
  return { branches, isOutside };
}
