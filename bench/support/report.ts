// Markdown that a benchmark prints, and keeps up to date in its page of the docs.
import { readFileSync, writeFileSync } from "node:fs";

export type Cell = string | number;
export type Row = Cell[];
/** A row whose keys are the headings of its columns. */
export type HeadedRow = Record<string, Cell>;

export function table(header: Row, rows: Row[]): string {
  const line = (cells: Row): string => `| ${cells.join(" | ")} |`;
  return [line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line)].join("\n");
}

export function scientific(value: number): string {
  return value === 0 ? "0" : value.toExponential(1).replace("e+", "e");
}

export function rounded(value: number, digits = 3): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: digits });
}

/** Tells whoever waits how far a long benchmark has come. */
export function announce(stage: string): void {
  console.error(`${(performance.now() / 1000).toFixed(0).padStart(4)} s  ${stage}`);
}

/** Prints each section, and puts it between `<!-- generated: name -->` and `<!-- end: name -->` in docs/`page`. */
export function publish(page: string, sections: Record<string, string>): void {
  for (const [name, markdown] of Object.entries(sections)) console.log(`\n## ${name}\n\n${markdown}`);
  const file = new URL(`../../docs/${page}`, import.meta.url);
  let text = readFileSync(file, "utf8");
  for (const [name, markdown] of Object.entries(sections)) {
    const opening = `<!-- generated: ${name} -->`;
    const start = text.indexOf(opening);
    const end = text.indexOf(`<!-- end: ${name} -->`, start);
    if (start < 0 || end < 0) throw new Error(`docs/${page} has no markers for the section "${name}"`);
    text = `${text.slice(0, start)}${opening}\n\n${markdown}\n\n${text.slice(end)}`;
  }
  writeFileSync(file, text);
}
