// The derivative of straight-line arithmetic along a direction in its inputs, operation by operation. It serves what the
// expressions take as fixed, such as a parameter.
import type { Op } from "./graph.js";
import { reachable } from "./reachable.js";

/** `slopes` are those of the routine's arguments. A table's pieces have none. */
function ofResult(result: Op, [du, dc]: readonly Op[]): Op {
  const [call] = result.args;
  const [u, c] = call.args;
  const resultAt = (index: number): Op => result.graph.make("result", [call], index);
  switch (call.kind) {
    case "sincos":
      return du.mul(result.value === 0 ? resultAt(1) : resultAt(0).neg());
    case "exponential":
      return du.mul(resultAt(0));
    case "logarithm":
      return du.div(u);
    case "arctangent":
      return du.div(u.mul(u).add(1));
    case "power": {
      const byExponent = result.eq(0).select(0, result.mul(u.abs().call("logarithm")[0]));
      return du
        .mul(c)
        .mul(u.call("power", c.sub(1))[0])
        .add(dc.mul(byExponent));
    }
    default:
      return result.graph.of(0);
  }
}

function tangentOf(op: Op, [da, db]: readonly Op[]): Op {
  const [a, b, mask] = op.args;
  switch (op.kind) {
    case "spread":
      return da;
    case "add":
    case "sub":
      return da[op.kind](db);
    case "neg":
      return da.neg();
    case "mul":
      return da.mul(b).add(db.mul(a));
    case "div":
      return da.sub(db.mul(op)).div(b);
    case "abs":
      return a.lt(0).select(da.neg(), da);
    case "sqrt":
      return da.eq(0).select(0, da.div(op).mul(0.5));
    case "select":
      return mask.select(da, db);
    case "least":
    case "most":
      return op.eq(a).select(da, db);
    default:
      return op.graph.of(0);
  }
}

/** `direction` has how fast each input changes. Any other stands still. */
export function tangentReader(direction: ReadonlyMap<Op, Op>): (op: Op) => Op {
  const known = new Map(direction);
  return (root) => {
    for (const op of reachable([root], (part) => known.has(part))) {
      if (known.has(op)) continue;
      const slopes = (op.kind === "result" ? op.args[0] : op).args.map(
        (arg) => known.get(arg) ?? op.graph.of(0),
      );
      const read = op.kind === "result" ? ofResult : tangentOf;
      known.set(op, slopes.every((slope) => slope.is(0)) ? op.graph.of(0) : read(op, slopes));
    }
    return known.get(root) as Op;
  };
}
