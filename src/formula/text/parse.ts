// Tokens → tree, by recursive descent.
import { formulaError, type Source } from "./error.js";
import { readLeftSide } from "./left-side.js";
import { callOf, DOUBLE_PRECISION, isFunction, unknownFunction } from "./spellings.js";
import { type Token, tokenize } from "./tokens.js";
import { type Bracketed, binary, call, type Link, number, type Operator, type Tree } from "./tree.js";

const MAX_LENGTH = 1_000_000;
const MAX_DEPTH = 100;
/** Of min, max and hypot. They are passed on the stack. */
const MAX_ARGUMENTS = 10_000;

const SQUARE_BRACKET = 'unexpected "["; use round brackets, but for an index after a name';

/** The names that a call gives a meaning of its own. */
export interface OwnNames {
  /** It is never read as a function. */
  isVariable(name: string): boolean;
  /** A table, or a function of `define`. */
  isFunction(name: string): boolean;
}

function startsOperand({ kind, text }: Token): boolean {
  return kind === "number" || kind === "name" || text === "(" || text === "√";
}

class Parser {
  readonly functions = new Set<string>();
  readonly warnings = new Set<string>();
  /** One node for each name. */
  readonly leaves = new Map<string, Tree>();
  private readonly tokens: Token[];
  private at = 0;
  private depth = 0;

  constructor(
    private readonly source: Source,
    private readonly own: OwnNames,
  ) {
    const { start, warning } = readLeftSide(source, own.isVariable);
    if (warning) this.warnings.add(warning);
    this.tokens = tokenize(source, start);
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private fail(problem: string, { position }: Token = this.next): never {
    throw formulaError(problem, this.source, position);
  }

  private take(symbol: string, other?: string): string | undefined {
    const { kind, text } = this.next;
    return kind === "symbol" && (text === symbol || text === other) ? this.tokens[this.at++].text : undefined;
  }

  whole(): Tree {
    const tree = this.sum();
    if (this.next.text === ",") this.fail('unexpected ","; write decimals with a point');
    if (this.next.kind !== "end") this.fail(`unexpected "${this.next.text}"`);
    this.checkFortran();
    return tree;
  }

  /** 2d0 and dcos(x) may be products that lack their *, if the formula has a d0 or a d. */
  private checkFortran(): void {
    const { text, label } = this.source;
    if (![...this.leaves.keys()].some((name) => /^d\d*$/i.test(name))) return;
    for (const [k, token] of this.tokens.entries()) {
      const written = text.slice(token.position, this.tokens[k + 1]?.position).trim();
      const isCall = this.tokens[k + 1]?.text === "(";
      const [factor] =
        (token.kind === "number"
          ? /(?<=^[\d.]+)d\d*/i.exec(written)
          : isCall && DOUBLE_PRECISION.exec(written)) || [];
      if (factor && this.leaves.has(factor))
        this.warnings.add(
          `In ${label}, ${written} is read as in Fortran. A product with ${factor} needs its *`,
        );
    }
  }

  private link(operand: () => Tree, one: Operator, other: Operator): Link | undefined {
    const operator = this.take(one, other) as Operator | undefined;
    return operator && { operator, operand: operand() };
  }

  private list(operand: () => Tree, one: Operator, other: Operator): Tree {
    const first = operand();
    const link = this.link(operand, one, other);
    if (!link) return first;
    // Most lists have one link, and an empty list would grow to many places for it.
    const links = [link];
    for (let next = this.link(operand, one, other); next; next = this.link(operand, one, other))
      links.push(next);
    return { kind: "chain", first, links };
  }

  private readonly sum = (): Tree => this.list(this.product, "+", "-");
  private readonly product = (): Tree => this.list(this.signed, "*", "/");

  private nested(parse: () => Tree): Tree {
    if (++this.depth > MAX_DEPTH)
      throw formulaError(
        `the formula is nested more than ${MAX_DEPTH} deep. Write a long sum or product with no brackets around its parts`,
        this.source,
        this.next.position,
        RangeError,
      );
    const tree = parse();
    this.depth--;
    return tree;
  }

  private readonly signed = (): Tree => {
    const sign = this.take("-", "+");
    return sign ? binary(number(sign === "-" ? -1 : 1), "*", this.nested(this.signed)) : this.power();
  };

  private power(): Tree {
    let tree = this.atom();
    if (this.next.kind === "superscript") {
      tree = binary(tree, "^", this.number());
      if (this.next.text === "^") this.fail("put brackets around a power of a power");
    } else if (this.take("^")) {
      const first = this.at;
      tree = binary(tree, "^", this.nested(this.signed));
      if (this.at > first + 1) this.checkTower(first);
    }
    const { text } = this.next;
    if (text === "[") this.fail(SQUARE_BRACKET);
    if (startsOperand(this.next)) {
      const before = this.tokens[this.at - 1];
      this.fail(
        `an operator is missing; for a product write ${this.source.text.slice(before.position, this.next.position).trim()}*${text}`,
      );
    }
    return tree;
  }

  /** The sign .^ is MATLAB's, which reads a power of a power from the left. `first` is the exponent's first token. */
  private checkTower(first: number): void {
    const { text, label } = this.source;
    let depth = 0;
    for (const token of this.tokens.slice(first, this.at)) {
      depth += token.text === "(" ? 1 : token.text === ")" ? -1 : 0;
      if (
        depth === 0 &&
        token.text === "^" &&
        [token, this.tokens[first - 1]].some(({ position }) => text[position] === ".")
      )
        this.warnings.add(
          `In ${label}, a.^b.^c is read as a^(b^c), where MATLAB reads (a^b)^c. Add brackets`,
        );
    }
  }

  private number(): Tree {
    const value = Number(this.next.text);
    if (!Number.isFinite(value)) this.fail(`${this.next.text} is not a finite number`);
    this.at++;
    return number(value);
  }

  /** What follows an opening bracket, up to and with the closing one. */
  private bracketed(allowsList: boolean): Tree[] {
    const opening = this.tokens[this.at - 1];
    const closing = opening.text === "[" ? "]" : ")";
    const items = [this.nested(this.sum)];
    while (allowsList && this.take(",")) items.push(this.nested(this.sum));
    if (this.next.kind === "end") this.fail(`this "${opening.text}" is never closed`, opening);
    if (!this.take(closing)) this.fail(`expected "${closing}", not "${this.next.text}"`);
    return items;
  }

  private atom(): Tree {
    const token = this.next;
    if (token.kind === "number") return this.number();
    if (this.take("(")) return this.bracketed(false)[0];
    if (this.take("√"))
      return call(
        "sqrt",
        this.nested(() => this.atom()),
      );
    if (token.text === "[") this.fail(SQUARE_BRACKET);
    if (token.kind !== "name")
      this.fail(
        `expected a number, a name or "(", not ${token.kind === "end" ? "the end" : `"${token.text}"`}`,
      );
    this.at++;
    // Mathematica's functions begin with a capital.
    const mayBeCall = /^[A-Z]./.test(token.text) && isFunction(token.text);
    if (this.take("[")) return mayBeCall ? this.call(token) : this.withBrackets("indexed", token);
    if (this.own.isVariable(token.text)) return this.name(token);
    if (token.text === "pi") return number(Math.PI);
    if (this.take("("))
      return token.text === "sum" || this.own.isFunction(token.text)
        ? this.withBrackets("applied", token)
        : this.call(token);
    this.checkNotApplied(token);
    return this.name(token);
  }

  /** A function's name may be a parameter's too, but not in sin x or sin^2(x). */
  private checkNotApplied(token: Token): void {
    let after = this.at;
    if (this.next.kind === "superscript") after++;
    else if (this.next.text === "^" && this.tokens[after + 1].kind === "number") after += 2;
    if (startsOperand(this.tokens[after]) && isFunction(token.text))
      this.fail(
        `${token.text} is a function; write ${token.text}(x)${after > this.at ? "^2 for its square" : ""}`,
        token,
      );
  }

  private name({ text: name, position }: Token): Tree {
    const known = this.leaves.get(name);
    if (known) return known;
    const leaf: Tree = { kind: "name", name, position };
    this.leaves.set(name, leaf);
    return leaf;
  }

  private withBrackets(kind: Bracketed["kind"], { text: name, position }: Token): Tree {
    return { kind, name, args: this.bracketed(true), position };
  }

  private call(token: Token): Tree {
    if (!isFunction(token.text)) this.fail(unknownFunction(token.text), token);
    const bracket = this.tokens[this.at - 1].text;
    const args = this.bracketed(true);
    if (args.length > MAX_ARGUMENTS)
      throw formulaError(
        `a call may have ${MAX_ARGUMENTS} arguments; got ${args.length}. Split it into calls within a call`,
        this.source,
        token.position,
        RangeError,
      );
    const tree = callOf(token.text, bracket, args);
    if (typeof tree === "string") this.fail(tree, token);
    if (tree.kind === "call") this.functions.add(tree.name);
    return tree;
  }
}

export interface Parsed {
  tree: Tree;
  names: ReadonlyMap<string, Tree>;
  /** Those of the vocabulary that it calls. */
  functions: ReadonlySet<string>;
  warnings: readonly string[];
}

export function parse(source: Source, own: OwnNames): Parsed {
  const { text } = source;
  if (text.length > MAX_LENGTH) {
    throw formulaError(
      `a formula may have ${MAX_LENGTH} characters; got ${text.length}. Shorten its names, give repeated numbers as params, or leave out small terms`,
      source,
      MAX_LENGTH,
      RangeError,
    );
  }
  const parser = new Parser(source, own);
  return {
    tree: parser.whole(),
    names: parser.leaves,
    functions: parser.functions,
    warnings: [...parser.warnings],
  };
}
