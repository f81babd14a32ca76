// The lines below the header → rows of numbers and of text that passes through.
import { show } from "../../options/check.js";
import { lineError } from "../errors.js";
import { warn } from "../messages.js";
import { textCell } from "../output/csv.js";
import {
  type Delimiter,
  isBlank,
  isComment,
  mayBeComment,
  SPLITTERS,
  type Split,
  withoutTrailingBlanks,
} from "./cells.js";
import type { InputColumn } from "./columns.js";
import { type LineReader, MAX_LINE_LENGTH } from "./lines.js";
import { type DecimalMark, looksNumeric, NumberReader } from "./numbers.js";
import type { Rows } from "./rows.js";
import { areUnits } from "./units.js";

export interface Dialect {
  delimiter: Delimiter;
  decimal?: DecimalMark;
  /** What to do with a row that may be a comment or a sum. */
  doubtfulRows?: "keep" | "skip";
  /** Where the file is not the input: the name that warnings give it. Its rows then come with their lines. */
  fileName?: string;
}

const SUM_LABEL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt):?$/i;

export function lineName(line: number, { fileName }: Pick<Dialect, "fileName">): string {
  return `${fileName ? `${fileName}, ` : ""}line ${line}`;
}

export class RowParser {
  private readonly split: (text: string) => Split;
  private readonly numbers: NumberReader;
  private readonly used: { index: number; header: string; name: string; positive?: string }[];
  private readonly passed: number[];
  private firstWidth?: number;
  /** A row whose quoted cell goes on in the next line. */
  private open?: { text: string; line: number };

  /** @param line the number of the line before the first one to parse. */
  constructor(
    private readonly columns: readonly InputColumn[],
    private readonly dialect: Dialect,
    private readonly reader: LineReader,
    private line: number,
  ) {
    this.split = SPLITTERS[dialect.delimiter];
    this.numbers = new NumberReader(dialect.decimal, dialect.delimiter === ";");
    this.used = columns.flatMap(({ header, quantity }, index) =>
      quantity
        ? [
            {
              index,
              header,
              name: quantity.name,
              positive: quantity.field?.input.isPositive ? quantity.field.name : undefined,
            },
          ]
        : [],
    );
    this.passed = columns.flatMap(({ quantity }, index) => (quantity ? [] : [index]));
  }

  /** Looks ahead for the decimal mark, which the first rows may leave open. */
  preview(lines: readonly string[]): void {
    for (const [i, text] of lines.entries()) {
      const cells = isComment(text) || this.isPercentComment(text) ? [] : this.split(text);
      if (!Array.isArray(cells) || cells.length < this.columns.length) continue;
      for (const { index } of this.used) this.numbers.learn(cells[index], this.line + 1 + i);
    }
  }

  private keepsDoubtful(line: number, doubt: string): boolean {
    const { doubtfulRows } = this.dialect;
    if (!doubtfulRows) throw lineError(line, `${doubt}. Give --doubtful-rows keep or --doubtful-rows skip`);
    return doubtfulRows === "keep";
  }

  /** Whether a line that begins like a comment would also do as a row. */
  private mayBeRow(cells: Split): boolean {
    return (
      !this.columns[0].quantity &&
      Array.isArray(cells) &&
      cells.length >= this.columns.length &&
      this.used.some(({ index }) => looksNumeric(cells[index]))
    );
  }

  private isPercentComment(text: string): boolean {
    if (!mayBeComment(text)) return false;
    const cells = this.split(text);
    return cells !== "open" && !this.mayBeRow(cells);
  }

  /** An id such as #12 and a row that was commented out look alike. */
  private isSkipped(text: string): boolean {
    if (isBlank(text) || this.isPercentComment(text)) return true;
    if (!isComment(text)) return false;
    return (
      !this.mayBeRow(this.split(text)) ||
      !this.keepsDoubtful(this.line, `${show(text)} may be a row or a comment`)
    );
  }

  /** Empty cells at the end are harmless if every row has them. In one row they may hide a stray delimiter. */
  private checkWidth(cells: readonly string[], line: number): void {
    const expected = this.columns.length;
    const isFirst = this.firstWidth === undefined;
    this.firstWidth ??= cells.length;
    if (cells.length === expected) return;
    const isPadded = cells.length > expected && withoutTrailingBlanks(cells).length <= expected;
    if (isPadded && (cells.length === this.firstWidth || this.passed.length === 0)) return;
    const hint =
      cells.length > expected && this.dialect.delimiter === ","
        ? ". Decimal commas and text with commas need quotes, or another delimiter"
        : "";
    const naming =
      isFirst && cells.length > expected
        ? `. If a column lacks its name, name them all with --skip-lines ${line - 1} --columns NAMES`
        : "";
    const count = `${cells.length} ${cells.length === 1 ? "cell" : "cells"}`;
    throw lineError(line, `the row has ${count}, but there are ${expected} columns${hint}${naming}`);
  }

  /** The cells of the row that this line completes, and the line on which the row began. */
  private rowAt(lineText: string): { cells: string[]; line: number } | undefined {
    const { open } = this;
    if (!open && this.isSkipped(lineText)) return undefined;
    this.reader.checkEncoding(lineText, this.line);
    const text = open ? `${open.text}\n${lineText}` : lineText;
    const line = open?.line ?? this.line;
    const cells = open && !lineText.includes('"') ? "open" : this.split(text);
    if (cells === "malformed")
      throw lineError(line, 'text follows a closing quote. Within quotes, write a quote as ""');
    this.open = cells === "open" ? { text, line } : undefined;
    if (text.length > MAX_LINE_LENGTH) this.end();
    if (cells === "open") return undefined;
    // Files that were joined repeat their header, and a spreadsheet may quote a comment.
    if (this.columns.every(({ header }, i) => cells[i] === header)) return undefined;
    if (isComment(cells[0]) && withoutTrailingBlanks(cells).length === 1) return undefined;
    const label = cells[this.passed[0]];
    if (
      label &&
      SUM_LABEL.test(label) &&
      !this.keepsDoubtful(line, `${show(label)} may be a member or the sum of the rows`)
    )
      return undefined;
    const isFirst = this.firstWidth === undefined;
    this.checkWidth(cells, line);
    if (isFirst && areUnits(this.used.map(({ index }) => cells[index]))) {
      warn(
        `${lineName(line, this.dialect)}, ${show(text)}, is skipped as a row of units. No value is converted`,
      );
      return undefined;
    }
    return { cells, line };
  }

  parse(lines: readonly string[]): Rows {
    const { used, passed, numbers } = this;
    const values = used.map(() => new Float64Array(lines.length));
    const text: string[] = [];
    const rowLines: number[] | undefined = this.dialect.fileName ? [] : undefined;
    let count = 0;
    for (const lineText of lines) {
      this.line++;
      const row = this.rowAt(lineText);
      if (!row) continue;
      const { cells, line } = row;
      for (let k = 0; k < used.length; k++) {
        const { index, header, positive } = used[k];
        const value = numbers.read(cells[index], line);
        if (typeof value === "string") throw lineError(line, `the cell in column ${show(header)} ${value}`);
        if (value <= 0 && positive) throw lineError(line, `the ${positive} must be positive; got ${value}`);
        values[k][count] = value;
      }
      // `join` makes one flat string, where += would keep a node for each cell.
      if (passed.length > 0)
        text.push(`${passed.map((index) => textCell(numbers.respell(cells[index]))).join()},`);
      rowLines?.push(line);
      count++;
    }
    return {
      count,
      numbers: Object.fromEntries(used.map(({ name }, k) => [name, values[k].subarray(0, count)])),
      text: passed.length > 0 ? text : undefined,
      lines: rowLines,
    };
  }

  end(): void {
    if (this.open) throw lineError(this.open.line, "a quote is opened and never closed");
  }
}
