// Text → tokens. Other spellings of a symbol or name become the usual one here.
import { formulaError, type Source } from "./error.js";

export interface Token {
  kind: "number" | "name" | "symbol" | "superscript" | "end";
  /** In its usual spelling. */
  text: string;
  position: number;
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const TRAILING_SEMICOLON = /;\s*$/;
/** The exponent may be Fortran's d or Mathematica's *^. Fortran may add a kind, as in 1.0_dp. */
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:(?:[eEdD]|\*\^)[-+−]?\d+)?(?:_(?:[dswq]p|DP|WP|real\d+|r8|rk))?/u;
const PLAIN_NUMBER = /^[-\d.e]+$/;
const MODULE = /(?:(?:scipy\.|sp\.)?special|Math|math|np|numpy|jnp|sp|sympy|mpmath)\./u;
const TOKEN = new RegExp(
  [
    /\s+/u.source,
    NUMBER.source,
    `(?:${MODULE.source})?${/[\p{L}_][\p{L}\d_₀-₉]*/u.source}`,
    /[⁰¹²³⁴-⁹⁻]+/u.source,
    /\*\*|\.?[*/^]|[-+()[\],−–×·⋅∗÷√½¼]/u.source,
  ]
    .map((kind) => `(${kind})`)
    .join("|"),
  "uy",
);

const SPELLINGS = new Map<string, string>([
  ...[..."−–"].map((sign): [string, string] => [sign, "-"]),
  ...[..."×·⋅∗", ".*"].map((sign): [string, string] => [sign, "*"]),
  ...Object.entries({ "÷": "/", "./": "/", "**": "^", ".^": "^", π: "pi", "½": "0.5", "¼": "0.25" }),
]);

const ADVICE = new Map<string, string>([
  ["|", "write abs(u) for |u|"],
  ["%", "write mod(a, b) for a % b"],
  ["°", "write 30*deg for 30°"],
  ["=", "give only the right-hand side"],
  ...[..."{}"].map((bracket): [string, string] => [bracket, "use round brackets"]),
  ...[..."<>?"].map((sign): [string, string] => [
    sign,
    "build pieces from heaviside, abs, min and max, as in u*heaviside(x - 1) for u where x > 1",
  ]),
  ["\\", "write plain text such as sin(x)/2, not TeX"],
]);

function usualNumber(written: string): string {
  if (PLAIN_NUMBER.test(written)) return written;
  return written
    .replace(/_.*/, "")
    .replace(/d|\*\^/i, "e")
    .replace("−", "-");
}

function tokenOf(match: RegExpExecArray): Token {
  const { 0: whole, 2: number, 3: name, 4: superscript, index: position } = match;
  if (number) return { kind: "number", text: usualNumber(number), position };
  if (superscript)
    return {
      kind: "superscript",
      text: [...superscript].map((sign) => "0123456789-"[SUPERSCRIPTS.indexOf(sign)]).join(""),
      position,
    };
  if (name?.includes(".")) {
    const bare = name.slice(name.lastIndexOf(".") + 1);
    return /^e$/i.test(bare)
      ? { kind: "number", text: String(Math.E), position }
      : { kind: "name", text: bare === "PI" ? "pi" : bare, position };
  }
  const text = SPELLINGS.get(whole) ?? whole;
  return { kind: name ? "name" : /\d/.test(text) ? "number" : "symbol", text, position };
}

/** The signs that begin no longer token, and are their own usual spelling. They are half of a formula. */
const PLAIN_SYMBOLS = "+-/^(),";

/** Reads from the offset `start` on. */
export function tokenize(source: Source, start: number): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  const end = TRAILING_SEMICOLON.exec(text)?.index ?? text.length;
  for (let position = start; position < end; ) {
    const first = text[position];
    if (first === " " || PLAIN_SYMBOLS.includes(first)) {
      if (first !== " ") tokens.push({ kind: "symbol", text: first, position });
      position++;
      continue;
    }
    TOKEN.lastIndex = position;
    const match = TOKEN.exec(text);
    if (!match) {
      const character = String.fromCodePoint(text.codePointAt(position) as number);
      throw formulaError(
        `unexpected ${JSON.stringify(character)}${ADVICE.has(character) ? `; ${ADVICE.get(character)}` : ""}`,
        source,
        position,
      );
    }
    if (!match[1]) tokens.push(tokenOf(match));
    position = TOKEN.lastIndex;
  }
  tokens.push({ kind: "end", text: "", position: end });
  return tokens;
}

/** Whether a formula reads this text as one name of its own. */
export function isName(text: string): boolean {
  TOKEN.lastIndex = 0;
  return TOKEN.exec(text)?.[3] === text && !text.includes(".") && text !== "pi" && !SPELLINGS.has(text);
}
