// A value in a model file, which knows its line. What YAML would quietly read as something else is refused here.
import { isAbsolute, sep } from "node:path";
import { InvalidArgumentError } from "commander";
import { type Document, isAlias, isMap, isScalar, isSeq, type ParsedNode, type Scalar } from "yaml";
import { show } from "../../options/check.js";
import { labelOf } from "../entries.js";
import { PlacedError } from "../errors.js";
import { warn } from "../messages.js";
import type { ModelText } from "./text.js";

export const QUOTING =
  "Within { } or [ ], put a formula or a key that has commas or square brackets in quotes";

const NOTHING = /^(?:|~|null|Null|NULL)$/;
const BOOLEAN = /^(?:true|false|yes|no|on|off)$/i;
/** 010 is 8 in YAML 1.1 and 10 in YAML 1.2. */
const NOT_DECIMAL = /^[-+]?0(?:\d+|x[\da-f]+|o[0-7]+|b[01]+)$/i;
/** A comment that reads like more of the value before it: x #+ y, or run #2.csv. */
const CUT_VALUE = /^[ \t]+(#(?:\s*[-+*/^]\s*[\p{L}\d(].*|\d.*|\S*\.\w+))/u;

interface ParsedFile extends ModelText {
  document: Document;
  lineAt(offset: number): number;
}

export class ModelNode {
  private readonly node: ParsedNode | null;

  /**
   * @param label its name in the library's messages, such as x0.a.
   * @param offset where its key is.
   */
  constructor(
    private readonly file: ParsedFile,
    written: ParsedNode | null,
    readonly label: string,
    private readonly offset: number,
    private readonly isInFlow = false,
  ) {
    this.node = isAlias(written)
      ? ((written.resolve(file.document) as ParsedNode | undefined) ?? null)
      : written;
    if (isAlias(written) && !this.node)
      this.fail(`*${written.source} is an alias, but no anchor &${written.source} comes before it`);
    // Else "!x" and "!!float" would be dropped from the value.
    if (this.node?.tag)
      this.fail(`${this.name} has a tag, which a model has no use for. Leave out the ! and its word`);
  }

  private get name(): string {
    return this.label || "the model";
  }

  get shape(): "map" | "list" | "text" {
    return isMap(this.node) ? "map" : isSeq(this.node) ? "list" : "text";
  }

  /** The file and the line; with a `position`, that of this character of its formula. */
  place(position?: number): string {
    const { name, lineAt } = this.file;
    const { node } = this;
    return `${name}, line ${lineAt(position !== undefined && isScalar(node) ? this.offsetOf(node as Scalar.Parsed, position) : this.offset)}`;
  }

  /** Folding lines changes only white space, so the other characters are counted. */
  private offsetOf({ source, range: [start, end], type }: Scalar.Parsed, position: number): number {
    const { text } = this.file;
    const first = type?.startsWith("BLOCK") ? text.indexOf("\n", start) : start + Number(type !== "PLAIN");
    const signs = [...text.slice(first, end).matchAll(/\S/g)];
    const before = source.slice(0, position).replace(/\s/g, "").length;
    return first + ((signs[before] ?? signs.at(-1))?.index ?? 0);
  }

  fail(problem: string): never {
    throw new PlacedError(`${this.place()}: ${problem}`);
  }

  private mismatch(expected: string, advice = ""): never {
    const { node, shape } = this;
    const text = isScalar(node) ? (node.source ?? "") : "";
    this.fail(
      `${this.name} must be ${expected}; got ${shape === "text" ? (text ? show(text) : "nothing") : `a ${shape}`}${advice}`,
    );
  }

  /** Whether it is text with no quotes that fits `pattern`. */
  private isBare(pattern: RegExp): boolean {
    const { node } = this;
    return isScalar(node)
      ? node.type === "PLAIN" && pattern.test(node.source ?? "")
      : !node && pattern.test("");
  }

  private text(): string {
    const { node, name } = this;
    if (this.isBare(/^$/))
      this.fail(
        `${name} has no value. ${this.isInFlow ? `${QUOTING}; write decimals with a point, and a space after each colon` : "Give it one, or leave it out"}`,
      );
    if (this.isBare(NOTHING))
      this.fail(`${name} is null. Leave it out; or if that is a name, put it in quotes`);
    if (!isScalar(node)) {
      const isDashed = isSeq(node) && !node.flow;
      this.mismatch(
        "one value",
        isDashed
          ? '. A line that begins with "- " is an item of a list, so put such a formula in quotes'
          : "",
      );
    }
    const { source, range, type } = node as Scalar.Parsed;
    if (source.includes("\ufffd")) this.fail(`${name} is not valid UTF-8. Save the file in that encoding`);
    if (this.isBare(NOT_DECIMAL))
      this.fail(
        `${name} is ${source}, which may not be decimal. Write a decimal number, with no 0 before it; or put text in quotes`,
      );
    const comment = type === "PLAIN" && CUT_VALUE.exec(this.file.text.slice(range[1], range[1] + 200))?.[1];
    if (comment)
      warn(
        `${this.place(source.length)}: ${name} ends before ${show(comment)}, which is a comment. If that is right, put the value in quotes`,
      );
    return source.trim() || source;
  }

  /** `parse` is that of a flag. */
  parsed<Value>(parse: (text: string) => Value): Value {
    const text = this.text();
    try {
      return parse(text);
    } catch (error) {
      if (!(error instanceof InvalidArgumentError)) throw error;
      const isCut = this.isInFlow && text.split("(").length > text.split(")").length;
      return this.fail(`${this.name} is ${show(text)}. ${isCut ? QUOTING : error.message}`);
    }
  }

  /** Relative to the model file. */
  path(): string {
    const path = this.text();
    if (path === "" || this.isBare(BOOLEAN)) this.mismatch("a file's name");
    const { folder } = this.file;
    // `join` would cancel a ".." against a folder that is a link.
    return path === "-" || folder === "." || isAbsolute(path) ? path : folder + sep + path;
  }

  items(): ModelNode[] {
    const { node, file, label } = this;
    if (!isSeq(node) || node.items.length === 0)
      this.fail(`${this.name} must be a list with at least one item`);
    return (node.items as ParsedNode[]).map(
      (item, k) => new ModelNode(file, item, `${label}[${k}]`, item.range?.[0] ?? this.offset, node.flow),
    );
  }

  entries(): [key: string, value: ModelNode][] {
    const { node, file, label } = this;
    if (!isMap(node)) this.mismatch("a map, with entries written as key: value");
    const entries = new Map<string, ModelNode>();
    for (const pair of node.items) {
      const [written, value] = [pair.key, pair.value] as (ParsedNode | null)[];
      const offset = written?.range[0] ?? this.offset;
      const { node: keyNode } = new ModelNode(file, written, label, offset);
      const key = isScalar(keyNode) ? (keyNode.source ?? "").trim() : "";
      const entry = new ModelNode(file, value, label ? labelOf(label, key) : key, offset, node.flow);
      const twin = entries.get(key);
      if (key === "") entry.fail(`each key of ${this.name} must be a name`);
      if (key === "<<") entry.fail("a model cannot merge maps with <<. Write the entries out");
      if (twin) entry.fail(`${show(key)} is given twice, here and on line ${file.lineAt(twin.offset)}`);
      entries.set(key, entry);
    }
    return [...entries];
  }
}
