// Tables as UTF-8 CSV, with the shortest digits that give each number back.
import { isPlainNumber } from "../input/numbers.js";
import { distinctNames, type Encoder, type TableColumn } from "./table.js";

const FORMULA_START = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/;
/** Semicolons and tabs too: a spreadsheet may split at those, and find a formula behind one. */
const NEEDS_QUOTES = /[",;\t\r\n]|^[\s#]|\s$/;

/** An apostrophe keeps a spreadsheet from running text as a formula. */
export function textCell(text: string): string {
  const safe = FORMULA_START.test(text) && !isPlainNumber(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function numberCell(value: number): string {
  return Object.is(value, -0) ? "-0" : `${value}`;
}

export function csvEncoder(columns: readonly TableColumn[], passed: readonly string[]): Encoder {
  const names = columns.map(({ name }) => name);
  const header = `${[...distinctNames(passed, names), ...names].map(textCell).join(",")}\n`;
  const labels = columns.map(({ type }) => (typeof type === "object" ? type : undefined));
  return {
    countsRows: false,
    header: () => Buffer.from(header),
    encode({ values, memberOf }, from, to, text): Uint8Array {
      const last = values.length - 1;
      let lines = "";
      for (let row = from; row < to; row++) {
        if (text) lines += text[memberOf(row)];
        for (let k = 0; k <= last; k++) {
          const value = values[k](row);
          lines += (labels[k]?.[value] ?? numberCell(value)) + (k === last ? "\n" : ",");
        }
      }
      return Buffer.from(lines);
    },
  };
}
