// A formula as it was typed → the same with its sums, indices and own functions written out.
import { isAmong } from "../../name-lists.js";
import { formulaError, type Source } from "./error.js";
import { constantOf } from "./indices.js";
import {
  type Definition,
  definitionOf,
  isEulersNumber,
  type Meaning,
  meaningOf,
  NONE,
  type Scope,
  tableIndexOf,
} from "./names.js";
import { type Parsed, parse } from "./parse.js";
import { unknownFunction } from "./spellings.js";
import { type Bracketed, type Link, type Name, number, type Tree } from "./tree.js";

/** The numbers, names and calls in all the formulas of a call, once they are written out. */
export const MAX_PARTS = 1_000_000;
/** Definitions within one another. */
const MAX_DEPTH = 200;

/** A name, what it stands for, and where it is first used. */
export type NameUse = Meaning & { name: string; source: Source; position: number; isIndexed?: boolean };

export interface Reading {
  tree: Tree;
  /** By name. Those within `definitions` are in their own readings. */
  uses: ReadonlyMap<string, NameUse>;
  /** The names of `define` that it reads. */
  definitions: ReadonlySet<Source>;
  /** The functions of the vocabulary and the tables that it calls. */
  functions: ReadonlySet<string>;
  parts: number;
  warnings: ReadonlySet<string>;
}

/** Reads a definition. `open` has those that are being read, outermost first. */
export type ReadDefinition = (source: Source, open: readonly Source[]) => Reading;

/** One text that is being expanded: the formula, or the body of a function that it calls. */
interface Frame {
  source: Source;
  /** Indices and arguments. */
  locals: Map<string, Tree>;
  hasEulersNumber: boolean;
  open: readonly Source[];
}

export function tooManyParts(source: Source, position: number): Error {
  return formulaError(
    `written out, the formulas may have ${MAX_PARTS} numbers, names and calls; these have more. Give a part that recurs a name in define, or leave out small terms`,
    source,
    position,
    RangeError,
  );
}

export function parseIn(source: Source, scope: Scope): Parsed {
  const { coordinates, firstOrder = NONE } = scope;
  return parse(source, {
    isVariable: (name) => isAmong(coordinates, name) || isAmong(firstOrder, name),
    isFunction: (name) => definitionOf(name, scope)?.args !== undefined || tableIndexOf(name, scope) >= 0,
  });
}

export class Expansion implements Reading {
  readonly tree: Tree;
  readonly uses: Map<string, NameUse> = new Map();
  readonly definitions: Set<Source> = new Set();
  readonly functions: Set<string> = new Set();
  readonly warnings: Set<string> = new Set();
  parts = 0;
  private readonly parsed = new Map<Source, Parsed>();

  constructor(
    source: Source,
    private readonly scope: Scope,
    private readonly readDefinition: ReadDefinition,
    open: readonly Source[],
  ) {
    this.tree = this.whole(source, [], open);
    this.parsed.clear();
  }

  private whole(source: Source, args: readonly [string, Tree][], open: readonly Source[]): Tree {
    const parsed = this.parsed.get(source) ?? parseIn(source, this.scope);
    this.parsed.set(source, parsed);
    for (const name of parsed.functions) this.functions.add(name);
    for (const warning of parsed.warnings) this.warnings.add(warning);
    const locals = new Map(args);
    for (const [name, value] of Object.entries(source.indices ?? {})) locals.set(name, number(value));
    const hasEulersNumber = parsed.names.has("E") && isEulersNumber(parsed.tree, this.scope, locals);
    return this.expand(parsed.tree, { source, locals, hasEulersNumber, open: [...open, source] });
  }

  private expand(tree: Tree, frame: Frame): Tree {
    if (tree.kind === "chain")
      return {
        kind: "chain",
        first: this.expand(tree.first, frame),
        links: tree.links.map(({ operator, operand }) => ({
          operator,
          operand: this.expand(operand, frame),
        })),
      };
    this.parts++;
    if (tree.kind === "call") return { ...tree, args: tree.args.map((arg) => this.expand(arg, frame)) };
    if (tree.kind === "name") return frame.locals.get(tree.name) ?? this.named(tree, frame);
    if (tree.kind !== "indexed" && tree.kind !== "applied") return tree;
    if (this.parts > MAX_PARTS) throw tooManyParts(frame.source, tree.position);
    return tree.kind === "indexed" ? this.indexed(tree, frame) : this.applied(tree, frame);
  }

  private checkNoCircle({ source }: Definition, position: number, frame: Frame): void {
    const { open } = frame;
    const circle = [...open.slice(open.indexOf(source)), source].map(({ label }) => label).join(" → ");
    if (open.includes(source))
      throw formulaError(`the definitions go round in a circle: ${circle}`, frame.source, position);
    if (open.length > MAX_DEPTH)
      throw formulaError(
        `the definitions are nested more than ${MAX_DEPTH} deep. Write a long chain of them as a sum`,
        frame.source,
        position,
        RangeError,
      );
  }

  private named(leaf: Name, frame: Frame, isIndexed?: boolean): Tree {
    const { name, position } = leaf;
    const { source } = frame;
    const definition = definitionOf(name, this.scope);
    if (definition?.args || tableIndexOf(name, this.scope) >= 0)
      throw formulaError(
        `${name} is a ${definition ? "function" : "table"}; write ${name}(${definition?.args?.join(", ") ?? "…"})`,
        source,
        position,
      );
    if (definition) {
      if (!this.definitions.has(definition.source)) {
        this.checkNoCircle(definition, position, frame);
        this.readDefinition(definition.source, frame.open);
        this.definitions.add(definition.source);
      }
      return { kind: "defined", source: definition.source };
    }
    const isEuler = name === "E" && frame.hasEulersNumber;
    if (!this.uses.has(name) || (name === "E" && !isEuler && this.uses.get(name)?.kind === "constant")) {
      const meaning: Meaning = isEuler ? { kind: "constant", value: Math.E } : meaningOf(name, this.scope);
      this.uses.set(name, Object.assign(meaning, { name, source, position, isIndexed }));
    }
    return isEuler ? number(Math.E) : leaf;
  }

  /** The value of an index, or of an end of a sum. */
  private wholeNumber(tree: Tree, { name, kind, position }: Bracketed, frame: Frame): number {
    const value = constantOf(this.expand(tree, frame), (source) => this.readDefinition(source, []).tree);
    if (typeof value === "number" && Number.isSafeInteger(value) && (value >= 0 || kind !== "indexed"))
      return value;
    const wanted =
      kind === "indexed"
        ? "an index must be a whole constant from 0 up"
        : "the ends of a sum must be whole constants";
    const mayBeFunction = kind === "indexed" && typeof value === "string" && /^[A-Z][a-z]./.test(name);
    const problem = `${wanted}${typeof value === "number" ? `; got ${value}` : `, but ${value}`}`;
    throw formulaError(mayBeFunction ? unknownFunction(name) : problem, frame.source, position);
  }

  private indexed(tree: Bracketed, frame: Frame): Tree {
    const name = tree.name + tree.args.map((index) => this.wholeNumber(index, tree, frame)).join("_");
    return this.named({ kind: "name", name, position: tree.position }, frame, true);
  }

  private applied(tree: Bracketed, frame: Frame): Tree {
    const { name, position } = tree;
    const [definition, index] = [definitionOf(name, this.scope), tableIndexOf(name, this.scope)];
    if (!definition?.args && index < 0) return this.sum(tree, frame);
    const names = definition?.args ?? [""];
    if (tree.args.length !== names.length)
      throw formulaError(
        `${name} takes ${names.length === 1 ? "one argument" : `${names.length} arguments`}; got ${tree.args.length}`,
        frame.source,
        position,
      );
    const args = tree.args.map((arg): Tree => ({ kind: "shared", tree: this.expand(arg, frame) }));
    if (!definition) {
      this.functions.add(name);
      return { kind: "table", index, argument: args[0] };
    }
    this.checkNoCircle(definition, position, frame);
    return this.whole(
      definition.source,
      names.map((own, k) => [own, args[k]]),
      frame.open,
    );
  }

  private sum(tree: Bracketed, frame: Frame): Tree {
    const [term, index, ...ends] = tree.args;
    if (index?.kind !== "name" || ends.length !== 2)
      throw formulaError("write sum(TERM, i, FROM, TO), with a name for i", frame.source, tree.position);
    const [from, to] = ends.map((end) => this.wholeNumber(end, tree, frame));
    if (this.parts + to - from > MAX_PARTS) throw tooManyParts(frame.source, tree.position);
    const inner = { ...frame, locals: new Map(frame.locals) };
    const links: Link[] = [];
    for (let value = from; value <= to; value++) {
      inner.locals.set(index.name, number(value));
      links.push({ operator: "+", operand: this.expand(term, inner) });
      if (this.parts > MAX_PARTS) throw tooManyParts(frame.source, tree.position);
    }
    return { kind: "chain", first: number(0), links };
  }
}
