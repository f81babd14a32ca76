// Tokens → tree, by recursive descent. Sums and products are flat lists, so the tree is no deeper than the brackets.
import { suggestion } from "../options/check.js";
import { formulaError } from "./error.js";
import { type Token, tokenize } from "./tokens.js";

export const MAX_LENGTH = 10_000;
export const MAX_DEPTH = 100;

const UNARY = ["sin", "cos", "tan", "exp", "log", "sqrt", "sinh", "cosh", "tanh", "atan", "abs"] as const;
const FUNCTIONS: readonly string[] = [...UNARY, "min", "max", "pow"];
const SYNONYMS = new Map(
  Object.entries({ ln: "log", arctan: "atan", fabs: "abs", minimum: "min", maximum: "max", power: "pow" }),
);
const REWRITINGS = new Map(
  Object.entries({
    log10: "log(u)/log(10)",
    log2: "log(u)/log(2)",
    sech: "1/cosh(u)",
    sec: "1/cos(u)",
    cot: "1/tan(u)",
    asin: "atan(u/sqrt(1 - u^2))",
    acos: "pi/2 - atan(u/sqrt(1 - u^2))",
    asinh: "log(u + sqrt(1 + u^2))",
  }),
);

export type UnaryName = (typeof UNARY)[number];
export type Operator = "+" | "-" | "*" | "/" | "^" | "min" | "max";

export type Tree =
  | { kind: "number"; value: number }
  | { kind: "x" }
  | { kind: "parameter"; index: number }
  | { kind: "call"; name: UnaryName; argument: Tree }
  | { kind: "chain"; first: Tree; links: { operator: Operator; operand: Tree }[] };

export interface ParameterUse {
  name: string;
  /** Where it is first used. */
  position: number;
}

function chain(first: Tree, operator: Operator, operands: Tree[]): Tree {
  return { kind: "chain", first, links: operands.map((operand) => ({ operator, operand })) };
}

class Parser {
  readonly parameters: ParameterUse[] = [];
  private readonly tokens: Token[];
  private at = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.tokens = tokenize(text);
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private fail(problem: string, { position }: Token = this.next): never {
    throw formulaError(problem, this.text, position);
  }

  private take(...symbols: string[]): string | undefined {
    return this.next.kind === "symbol" && symbols.includes(this.next.text)
      ? this.tokens[this.at++].text
      : undefined;
  }

  whole(): Tree {
    const tree = this.sum();
    if (this.next.text === ",") this.fail('unexpected ","; write decimals with a point');
    if (this.next.kind !== "end") this.fail(`unexpected "${this.next.text}"`);
    return tree;
  }

  private list(operand: () => Tree, ...operators: Operator[]): Tree {
    const first = operand();
    const links = [];
    for (let operator = this.take(...operators); operator; operator = this.take(...operators)) {
      links.push({ operator: operator as Operator, operand: operand() });
    }
    return links.length > 0 ? { kind: "chain", first, links } : first;
  }

  private sum(): Tree {
    return this.list(() => this.list(() => this.signed(), "*", "/"), "+", "-");
  }

  private nested(parse: () => Tree): Tree {
    if (++this.depth > MAX_DEPTH)
      throw formulaError(
        `the formula is nested more than ${MAX_DEPTH} deep`,
        this.text,
        this.next.position,
        RangeError,
      );
    const tree = parse();
    this.depth--;
    return tree;
  }

  private signed(): Tree {
    const sign = this.take("-", "+");
    if (!sign) return this.power();
    return chain({ kind: "number", value: sign === "-" ? -1 : 1 }, "*", [this.nested(() => this.signed())]);
  }

  private power(): Tree {
    let tree = this.atom();
    if (this.next.kind === "superscript") {
      tree = chain(tree, "^", [this.number()]);
      if (this.next.text === "^") this.fail("put brackets around a power of a power");
    } else if (this.take("^")) {
      tree = chain(tree, "^", [this.nested(() => this.signed())]);
    }
    const { kind, text } = this.next;
    if (kind === "number" || kind === "name" || text === "(" || text === "√") {
      const before = this.tokens[this.at - 1];
      this.fail(
        `an operator is missing; for a product write ${this.text.slice(before.position, this.next.position).trim()}*${text}`,
      );
    }
    return tree;
  }

  private number(): Tree {
    const value = Number(this.next.text);
    if (!Number.isFinite(value)) this.fail(`${this.next.text} is not a finite number`);
    this.at++;
    return { kind: "number", value };
  }

  /** What follows an opening bracket, up to and with the closing one. */
  private bracketed(allowsList: boolean): Tree[] {
    const opening = this.tokens[this.at - 1];
    const items = [];
    do items.push(this.nested(() => this.sum()));
    while (allowsList && this.take(","));
    if (this.next.kind === "end") this.fail('this "(" is never closed', opening);
    if (!this.take(")")) this.fail(`expected ")", not "${this.next.text}"`);
    return items;
  }

  private atom(): Tree {
    const token = this.next;
    if (token.kind === "number") return this.number();
    if (this.take("(")) return this.bracketed(false)[0];
    if (this.take("√")) return { kind: "call", name: "sqrt", argument: this.nested(() => this.atom()) };
    if (token.kind !== "name")
      this.fail(
        `expected a number, a name or "(", not ${token.kind === "end" ? "the end" : `"${token.text}"`}`,
      );
    this.at++;
    if (token.text === "x") return { kind: "x" };
    if (token.text === "pi") return { kind: "number", value: Math.PI };
    if (this.take("(")) return this.call(token);
    if (FUNCTIONS.includes(token.text) || token.text === "ln") {
      const isPower = this.next.text === "^" || this.next.kind === "superscript";
      this.fail(
        `${token.text} is a function; write ${token.text}(x)${isPower ? "^2 for its square" : ""}`,
        token,
      );
    }
    const known = this.parameters.findIndex(({ name }) => name === token.text);
    return {
      kind: "parameter",
      index: known >= 0 ? known : this.parameters.push({ name: token.text, position: token.position }) - 1,
    };
  }

  private call(token: Token): Tree {
    const name = SYNONYMS.get(token.text) ?? token.text;
    if (REWRITINGS.has(name)) this.fail(`unknown function "${name}"; write ${REWRITINGS.get(name)}`, token);
    if (!FUNCTIONS.includes(name)) {
      this.fail(
        `unknown function "${name}"; for a product write ${name}*(…)${name.length > 1 ? suggestion(name, FUNCTIONS) : ""}`,
        token,
      );
    }
    const [first, ...others] = this.bracketed(true);
    const got = `got ${others.length + 1}`;
    if (name === "min" || name === "max") {
      return others.length > 0
        ? chain(first, name, others)
        : this.fail(`${name} takes two or more arguments; ${got}`, token);
    }
    if (name === "pow")
      return others.length === 1
        ? chain(first, "^", others)
        : this.fail(`pow takes two arguments; ${got}`, token);
    return others.length === 0
      ? { kind: "call", name: name as UnaryName, argument: first }
      : this.fail(`${name} takes one argument; ${got}`, token);
  }
}

export function parse(text: string): { tree: Tree; parameters: ParameterUse[] } {
  if (text.length > MAX_LENGTH) {
    throw formulaError(
      `a formula may have ${MAX_LENGTH} characters; got ${text.length}`,
      text,
      MAX_LENGTH,
      RangeError,
    );
  }
  const parser = new Parser(text);
  return { tree: parser.whole(), parameters: parser.parameters };
}
