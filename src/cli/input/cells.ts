// A line → its cells.
import Papa from "papaparse";

/** In the order in which they are tried. A space stands for any run of white space. */
export const DELIMITERS = { tab: "\t", semicolon: ";", comma: ",", pipe: "|", space: " " } as const;

export type Delimiter = (typeof DELIMITERS)[keyof typeof DELIMITERS];

/** The cells; or that a quote is still open at the end; or that text follows a closing quote. */
export type Split = string[] | "open" | "malformed";

const QUOTED = '"[^"]*(?:""[^"]*)*"';

/** Papa Parse sees a quote only at the very start of a cell, so the padding around cells goes first. */
function unpadder(delimiter: Delimiter): (text: string) => string {
  if (delimiter === " ") {
    const cell = new RegExp(`(${QUOTED}\\S*|\\S+)\\s*`, "g");
    return (text) => text.trim().replace(cell, "$1 ").trimEnd();
  }
  const cell = new RegExp(`[^\\S${delimiter}]*${QUOTED}[^${delimiter}]*|[^${delimiter}]+`, "g");
  return (text) => text.replace(cell, (padded) => padded.trim());
}

function splitter(delimiter: Delimiter): (text: string) => Split {
  const parser = new Papa.Parser({ delimiter, newline: "\n" });
  const unpad = unpadder(delimiter);
  return (text) => {
    if (text.includes('"')) {
      const { data, errors }: Papa.ParseResult<string[]> = parser.parse(unpad(text), 0, false);
      if (errors.length === 0) return data[0];
      return errors[0].code === "MissingQuotes" ? "open" : "malformed";
    }
    if (delimiter === " ") return text.trim().split(/\s+/);
    const cells = text.split(delimiter);
    for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
    return cells;
  };
}

export const SPLITTERS: Readonly<Record<string, (text: string) => Split>> = Object.fromEntries(
  Object.values(DELIMITERS).map((delimiter) => [delimiter, splitter(delimiter)]),
);

/** Without the empty ones at the end; none if the line's quotes are wrong. */
export function cellsOf(text: string, delimiter: Delimiter): string[] {
  const cells = SPLITTERS[delimiter](text);
  return Array.isArray(cells) ? withoutTrailingBlanks(cells) : [];
}

export function withoutTrailingBlanks(cells: readonly string[]): string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
}

/** Spreadsheets save an empty row as its delimiters. A table that was pasted may still have its code fence. */
export function isBlank(text: string): boolean {
  return /^(?:[\s,;|]|"")*$|^```\w*\s*$/.test(text);
}

/** MATLAB's comments. An id or a header may begin with % too, so the caller must rule those out. */
export function mayBeComment(text: string): boolean {
  return /^\s*%/.test(text);
}

/** Excel's error values also begin with #. They are bad cells, and must not hide their row. */
export function isComment(text: string): boolean {
  return /^\s*#(?!N\/A|NV\b|[\p{Lu}¡¿][\p{Lu}/0]+[!?]|#{3,}[,;\t]\s*[-+\d#])/u.test(text);
}
