// Cuts expressions into terms. The long sums at their top are opened. What is below falls into parts that read the same
// few variables, such as all that one pair of bodies adds to the energy and to the forces.
import { reachable } from "../arithmetic/reachable.js";
import type { Expression } from "../expression/expression.js";

/** Four bodies in space, as in a molecule's torsion, and a few more. A sum that reads more variables is *wide*. */
const MOST_READ = 16;

/** What a part reads: variables, and wide sums that it takes as a whole. */
interface Support {
  /** Their ids, in order. Missing if there are too many. */
  ids?: readonly number[];
  /** How many wide sums lie one within another below it. */
  depth: number;
  /** The parts of the term that reads just this, users first. */
  parts: Expression[];
}

/** What can be worked out once all earlier rounds are. */
export interface Round {
  wideSums: Expression[];
  /** Each is its parts, arguments first. */
  terms: Expression[][];
}

/** A multiple of a variable is no term. Each user has its own copy. */
export function isScaledVariable(part: Expression): boolean {
  return part.split("product")?.[1].head.kind === "variable";
}

class Supports {
  readonly all = new Map<string, Support>();

  of(ids: readonly number[] | undefined, depth: number): Support {
    const key = `${depth} ${ids}`;
    if (!this.all.has(key)) this.all.set(key, { ids, depth, parts: [] });
    return this.all.get(key) as Support;
  }

  union(a: Support | undefined, b: Support | undefined): Support | undefined {
    if (!a || !b || a === b) return a ?? b;
    const depth = Math.max(a.depth, b.depth);
    if (!a.ids || !b.ids) return this.of(undefined, depth);
    const [more, fewer] = a.ids.length < b.ids.length ? [b, a] : [a, b];
    const extra = (fewer.ids as number[]).filter((id) => !more.ids?.includes(id));
    if (extra.length === 0) return more;
    const ids = extra.concat(more.ids as number[]).sort((u, v) => u - v);
    return this.of(ids.length > MOST_READ ? undefined : ids, depth);
  }
}

/** The terms of `roots`, and the wide sums that those read. Every other part is a sum or a multiple of these. */
export function termsOf(roots: readonly Expression[]): Round[] {
  const parts = reachable(roots);
  const { size } = roots[0].algebra;
  const [uses, isRoot, isLinear] = [0, 1, 2].map(() => new Uint32Array(size));
  for (const { args } of parts) for (const { id } of args) uses[id]++;
  for (const { id } of roots) isRoot[id] = 1;

  const supports = new Supports();
  const reads = Array<Support | undefined>(size);
  const isWideSum = ({ head, id }: Expression): boolean => head.kind === "sum" && !reads[id]?.ids;
  function readThrough(arg: Expression, user: Expression): Support | undefined {
    const goesOn = user.head.kind === "sum" && uses[arg.id] === 1;
    return isWideSum(arg) && !goesOn
      ? supports.of([arg.id], (reads[arg.id] as Support).depth + 1)
      : reads[arg.id];
  }
  for (const part of parts) {
    const { head, args, id } = part;
    const [a, b] = args.map((arg) => readThrough(arg, part));
    // A choice between fixed values reads only its mask, and a held value its cell.
    const own =
      head.kind === "variable"
        ? [id]
        : head.kind === "choice"
          ? [-head.mask.id]
          : head.kind === "held"
            ? [-head.cell.id]
            : [];
    reads[id] = head.kind === "fixed" ? undefined : (supports.union(a, b) ?? supports.of(own, 0));
    const keepsLinear = args.length === 0 || head.kind === "sum" || part.split("product");
    isLinear[id] = +(!!keepsLinear && args.every((arg) => isLinear[arg.id]));
  }

  /** By part: the term of its users if they have one in common, and `null` if not. */
  const owners = Array<Support | null | undefined>(size);
  const isInTerm = new Uint8Array(size);
  const wideSums: Expression[] = [];
  for (const part of parts.toReversed()) {
    const { head, args, id } = part;
    if ((args.length === 0 && head.kind !== "held") || isScaledVariable(part)) continue;
    // The terms of x − y must stay together, since they cancel.
    const isLoose =
      head.kind === "sum" && (uses[id] <= 1 || isRoot[id]) && (!isLinear[id] || isWideSum(part));
    const isOpened = !isInTerm[id] && (isLoose || part.split("product"));
    if (!isOpened && isWideSum(part)) wideSums.push(part);
    const owner = isOpened || isWideSum(part) ? null : (!isRoot[id] && owners[id]) || (reads[id] as Support);
    owner?.parts.push(part);
    for (const arg of args) {
      owners[arg.id] = owners[arg.id] === undefined || owners[arg.id] === owner ? owner : null;
      if (owner) isInTerm[arg.id] = 1;
    }
  }

  // A term reads only terms that read less.
  const rounds: Round[] = [];
  function roundOf(depth: number, count: number): Round {
    const index = depth * (MOST_READ + 3) + count;
    rounds[index] ??= { wideSums: [], terms: [] };
    return rounds[index];
  }
  for (const { ids, depth, parts: own } of supports.all.values())
    if (own.length > 0) roundOf(depth, ids?.length ?? MOST_READ + 1).terms.push(own.reverse());
  for (const sum of wideSums.reverse())
    roundOf((reads[sum.id] as Support).depth, MOST_READ + 2).wideSums.push(sum);
  return rounds.flat();
}
