// Rolls terms of one shape into one expression over their family, and lists of sums into totals of those.
import { listUnder } from "../../lists-by-key.js";
import { type Family, isIdentity, type Link, NOWHERE, sizeOf } from "../arithmetic/family.js";
import type { Op } from "../arithmetic/graph.js";
import { scaled } from "../expression/derivatives.js";
import { type Algebra, type Expression, type Head, keyOf, sumOf } from "../expression/expression.js";
import { signOfFixed } from "../expression/signs.js";
import { isScaledVariable, termsOf } from "./terms.js";

/** An expression with a value for each term of its family. */
export interface Rolled {
  expression: Expression;
  family?: Family;
}

/** How one part of a family's terms goes into a list. The nth use of each term is in the nth layer. */
interface Layer {
  places: Int32Array;
  weights: Op[];
}

/** Tells apart the fixed values that the lowerings treat differently, and masks of different forms. */
function shapeOfValue(value: Op): string {
  if (value.kind === "constant" && Math.abs(value.value) === 1) return `=${value.value}`;
  // A routine takes one table for all its terms.
  if (value.kind === "spread") return `=${value.args[0].value}`;
  if (value.isFixed) return `#${signOfFixed(value)}`;
  return `${value.kind}${value.value}(${value.args.map(shapeOfValue)})`;
}

/** What a part reads of a member's branches. */
function operationOf(head: Head): Op | undefined {
  return head.kind === "choice" ? head.mask : head.kind === "held" ? head.value : undefined;
}

export class Roller {
  /** How many parts the terms have, and how many are left of them. */
  partsBefore = 0;
  partsAfter = 0;
  private readonly algebra: Algebra;
  /** By the id of a part: what stands for it, and its place in that family. */
  private readonly rolled: (Rolled | undefined)[];
  private readonly places: Int32Array;
  private readonly lists = new Map<string, Expression>();

  /** `symbols` says what stands for each list of variables. */
  constructor(roots: readonly Expression[], symbols: readonly [Rolled, readonly Expression[]][]) {
    this.algebra = roots[0].algebra;
    this.rolled = Array(this.algebra.size);
    this.places = new Int32Array(this.algebra.size);
    for (const [rolled, variables] of symbols) this.register(rolled, variables);
    for (const { terms, wideSums } of termsOf(roots)) {
      const byShape = new Map<string, Expression[][]>();
      for (const term of terms) {
        const shape = this.shapeOf(term);
        listUnder(byShape, shape, term);
      }
      for (const alike of byShape.values()) this.roll(alike);
      if (wideSums.length > 0) this.register(this.listOf(wideSums), wideSums);
    }
  }

  private register(rolled: Rolled, parts: readonly Expression[]): void {
    parts.forEach(({ id }, place) => {
      this.rolled[id] = rolled;
      this.places[id] = place;
    });
  }

  /** Equal for terms that differ only in their fixed values, and in the places that they read. */
  private shapeOf(term: readonly Expression[]): string {
    const shapeOfArgument = (arg: Expression): string | number => {
      if (arg.fixed) return shapeOfValue(arg.fixed);
      if (isScaledVariable(arg)) return arg.args.map(shapeOfArgument).join("*");
      const outside = this.rolled[arg.id];
      return outside ? `@${outside.expression.id}` : this.places[arg.id];
    };
    let shape = "";
    term.forEach(({ head, args, id }, position) => {
      this.places[id] = position;
      const own = operationOf(head);
      shape += `${head.kind} ${own ? shapeOfValue(own) : keyOf(head)}`;
      for (const arg of args) shape += ` ${shapeOfArgument(arg)}`;
      shape += ";";
    });
    return shape;
  }

  /** The first part from outside that a term reads. Its own first part, if it reads none. */
  private firstRead([first]: readonly Expression[]): Expression {
    const arg = first.args.find(({ fixed }) => !fixed) ?? first;
    return isScaledVariable(arg) ? arg.args[1] : arg;
  }

  private roll(terms: Expression[][]): void {
    const { algebra, places } = this;
    const { graph } = algebra;
    const placeOf = (term: Expression[]): number => places[this.firstRead(term).id];
    terms.sort((a, b) => placeOf(a) - placeOf(b));
    const [shape] = terms;
    const site = this.rolled[this.firstRead(shape).id]?.family;
    // A term on each variable, such as its kinetic energy, is done in the variables' own loop.
    const isOnSite = site?.size === terms.length && terms.every((term, k) => placeOf(term) === k);
    const family = isOnSite ? site : graph.families.create(terms.length);
    const rollArgument = (args: readonly Expression[]): Expression => {
      const [first] = args;
      if (first.fixed)
        return algebra.of(
          graph.column(
            family,
            args.map(({ fixed }) => fixed as Op),
          ),
        );
      if (isScaledVariable(first)) return rollPart(args);
      const source = this.rolled[first.id] as Rolled;
      if (!source.family) return source.expression;
      const link = graph.families.link(
        family,
        source.family,
        Int32Array.from(args, ({ id }) => places[id]),
      );
      return algebra.gather(source.expression, link);
    };
    const rollPart = (parts: readonly Expression[]): Expression => {
      const [{ head, args }] = parts;
      const cells = parts.flatMap((part) => operationOf(part.head) ?? []);
      return algebra.make(
        cells.length > 0
          ? { ...head, [head.kind === "held" ? "value" : "mask"]: graph.column(family, cells) }
          : head,
        args.map((_, k) => rollArgument(parts.map((part) => part.args[k]))),
      );
    };
    for (const position of shape.keys()) {
      const parts = terms.map((term) => term[position]);
      this.register({ expression: rollPart(parts), family }, parts);
    }
    this.partsBefore += shape.length * terms.length;
    this.partsAfter += shape.length;
  }

  /** Some of the roots, or sums of their terms, as a family of their own. */
  listOf(list: readonly Expression[]): Rolled {
    const family = this.algebra.graph.families.create(list.length);
    return { expression: this.list(list, family), family };
  }

  /** The same in a given family, or with none as a single value. */
  list(list: readonly Expression[], family?: Family): Expression {
    const key = `${family?.id} ${list.map(({ id }) => id)}`;
    if (!this.lists.has(key)) this.lists.set(key, this.totalOf(list, family));
    return this.lists.get(key) as Expression;
  }

  private totalOf(list: readonly Expression[], family?: Family): Expression {
    const { algebra } = this;
    const column = (cells: readonly Op[]): Op => (family ? algebra.graph.column(family, cells) : cells[0]);
    // So ṗ = −∇V shares its total with ∇V.
    const factors = list.map(scaled);
    if (factors.every(([factor, rest]) => !rest || factor.is(-1)) && factors.some(([, rest]) => rest))
      return this.list(
        factors.map(([factor, rest]) => rest ?? algebra.of(factor.neg())),
        family,
      ).times(-1);

    const { offsets, layers } = this.open(list);
    const byLink = new Map<Link, Expression[]>();
    for (const [source, own] of layers) {
      for (const layer of own) {
        const { term, link } = this.shareOf(source, layer, own[0].weights, family);
        listUnder(byLink, link, term);
      }
    }
    const links = [...byLink.keys()].filter((link) => !isIdentity(link));
    const sumAt = (link: Link): Expression => sumOf(byLink.get(link) as Expression[]);
    return sumOf([
      algebra.of(column(offsets)),
      ...[...byLink.keys()].filter(isIdentity).map(sumAt),
      ...(links.length > 0 ? [algebra.make({ kind: "total", links }, links.map(sumAt))] : []),
    ]);
  }

  /** What a layer adds to a list of the family `to`. */
  private shareOf(
    source: Rolled,
    { places, weights }: Layer,
    firstWeights: Op[],
    to?: Family,
  ): { term: Expression; link: Link } {
    const { algebra } = this;
    const { families } = algebra.graph;
    let { expression, family = families.single } = source;
    let terms = [...places.keys()];
    const used = terms.filter((term) => places[term] !== NOWHERE);
    // A few terms, such as the ends of a chain, are not worth a loop over all.
    if (2 * used.length < terms.length) {
      const few = families.create(used.length);
      expression = algebra.gather(expression, families.link(few, family, Int32Array.from(used)));
      [family, terms] = [few, used];
    }
    // A pair's force goes to one body, and its negative to the other.
    const sign = [1, -1].find((one) => used.every((term) => weights[term] === firstWeights[term].mul(one)));
    const cells = terms.map((term) => (sign ? firstWeights : weights)[term] ?? weights[used[0]]);
    return {
      term: expression.times(algebra.graph.column(family, cells)).times(sign ?? 1),
      link: families.link(
        family,
        to,
        Int32Array.from(terms, (term) => places[term]),
      ),
    };
  }

  /** Takes each entry of a list apart, down to what has been rolled. `offsets` has the fixed terms. */
  private open(list: readonly Expression[]): { offsets: Op[]; layers: Map<Rolled, Layer[]> } {
    const { graph } = this.algebra;
    const offsets = list.map(() => graph.of(0));
    const layers = new Map<Rolled, Layer[]>();
    const usesSoFar = new Map<Expression, number>();
    const use = (part: Expression, rolled: Rolled, weight: Op, entry: number): void => {
      const own = layers.get(rolled) ?? [];
      const depth = usesSoFar.get(part) ?? 0;
      own[depth] ??= {
        places: new Int32Array(sizeOf(rolled.family)).fill(NOWHERE),
        weights: Array(sizeOf(rolled.family)),
      };
      own[depth].places[this.places[part.id]] = entry;
      own[depth].weights[this.places[part.id]] = weight;
      usesSoFar.set(part, depth + 1);
      layers.set(rolled, own);
    };
    for (const [entry, whole] of list.entries()) {
      const left: [Expression, Op][] = [[whole, graph.of(1)]];
      for (let next = left.pop(); next; next = left.pop()) {
        const [part, weight] = next;
        const [rolled, multiple] = [this.rolled[part.id], part.split("product")];
        if (rolled) use(part, rolled, weight, entry);
        else if (part.fixed) offsets[entry] = offsets[entry].add(part.fixed.mul(weight));
        else if (multiple) left.push([multiple[1], weight.mul(multiple[0])]);
        else if (part.head.kind === "sum") left.push([part.args[1], weight], [part.args[0], weight]);
        else throw new Error("A list reads a part that was not rolled");
      }
    }
    return { offsets, layers };
  }
}
