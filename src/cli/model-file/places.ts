// Finds the line that a message is about. The checks know nothing of files, but each names the option that it refuses.
import { CommandError, OptionError } from "../errors.js";
import type { ModelNode } from "./node.js";

/** Quoted text, which names no option; or a word that may. */
const WORDS = /"[^"]*"|(?:--)?[a-z][\w-]*/gi;

/** Enough for tables.F.at. */
const MAX_DEPTH = 2;

export class Places {
  /** By label. Null where a flag gives it. */
  private readonly nodes = new Map<string, ModelNode | null>();
  /** By the path that each gives. */
  private readonly paths = new Map<string, ModelNode>();

  /** @param keysByFlag has --param for params. */
  constructor(private readonly keysByFlag: ReadonlyMap<string, string>) {}

  add(key: string, node: ModelNode, depth = 0): void {
    this.nodes.set(key, node).set(node.label, node);
    if (node.shape !== "map" || depth === MAX_DEPTH) return;
    for (const [, part] of node.entries())
      this.add(key + part.label.slice(node.label.length), part, depth + 1);
  }

  addPath(path: string, node: ModelNode): void {
    this.paths.set(path, node);
  }

  addFlag(label: string): void {
    this.nodes.set(label, null);
  }

  /** The label of the entry of `key` that `line` names, after the key or in quotes; else that of the whole. */
  private entryIn(key: string, after: string, line: string): string {
    const names = [...this.nodes.keys()].flatMap((label) =>
      label.startsWith(`${key}.`) ? label.slice(key.length + 1) : [],
    );
    const follows = (name: string): boolean =>
      (after.startsWith(`.${name}`) && !/[\p{L}\d_]/u.test(after[name.length + 1] ?? "")) ||
      after.startsWith(` ${name}=`);
    const name =
      names.filter(follows).sort((a, b) => b.length - a.length)[0] ??
      names.find((one) => /"([^"]*)"/.exec(line)?.[1] === one);
    return name === undefined ? key : `${key}.${name}`;
  }

  private nodeFor(label: string): ModelNode | null | undefined {
    const dot = label.search(/\.[^.]*$/);
    return this.nodes.has(label) || dot < 0 ? this.nodes.get(label) : this.nodeFor(label.slice(0, dot));
  }

  /** Null if the error is about a flag; undefined if it names nothing that was given. */
  nodeOf(error: Error): ModelNode | null | undefined {
    if (error instanceof OptionError) return this.nodeFor(error.label);
    const [line] = error.message.split("\n");
    for (const [path, node] of this.paths)
      if (
        [`cannot read ${path}:`, `cannot write ${path}:`, `${path} has `].some((start) =>
          line.startsWith(start),
        )
      )
        return node;
    let found: null | undefined;
    for (const { 0: word, index } of line.matchAll(WORDS)) {
      const key = this.keysByFlag.get(word) ?? (error instanceof CommandError ? undefined : word);
      if (key === undefined || !this.nodes.has(key)) continue;
      const node = this.nodes.get(this.entryIn(key, line.slice(index + word.length), line));
      if (node || index === 0) return node;
      found = null;
    }
    return found;
  }
}
