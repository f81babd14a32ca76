// A cell → a number, with a decimal point or a decimal comma but never by a guess between them.
import { show } from "../../options/check.js";

export type DecimalMark = "point" | "comma";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NON_FINITE = /^([+-]?)(?:(nan)|inf|infinity|∞)$/i;
/** 1,234 and 1.234: a fraction in one country and a thousand in another. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([,'’\s])\d{3}(?:\1\d{3})*(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([.'’\s])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};

export function isPlainNumber(text: string): boolean {
  return PLAIN.test(text);
}

/** Only full-width forms are normalised: 10² must not become 102. */
function inAscii(cell: string): string {
  return cell
    .trim()
    .replace(/[−–]/g, "-")
    .replace(/[！-～]/g, (sign) => sign.normalize("NFKC"));
}

/** Also takes Fortran's 1.0D-3, a typographic minus, NaN and inf. */
export function parseNumber(cell: string, mark: DecimalMark = "point"): number | undefined {
  let text = inAscii(cell).replace(/(?<=[\d.,])d(?=[+-]?\d)/i, "e");
  const special = NON_FINITE.exec(text);
  if (special) return special[2] ? Number.NaN : Number(`${special[1]}Infinity`);
  const separator = GROUPED[mark].exec(text)?.[1];
  if (separator) text = text.replaceAll(separator, "");
  if (mark === "comma" && text.includes(".")) return undefined;
  if (mark === "comma") text = text.replace(",", ".");
  return PLAIN.test(text) ? Number(text) : undefined;
}

export function looksNumeric(cell: string): boolean {
  return (parseNumber(cell, "point") ?? parseNumber(cell, "comma")) !== undefined;
}

/** Reads the numbers of one file, which must all have the same decimal mark. */
export class NumberReader {
  private mark?: DecimalMark;
  /** The cell that showed the mark; "" if a flag gave it. */
  private witness = "";

  /** @param isCommaLikely whether the delimiter is the one that goes with decimal commas. */
  constructor(
    stated: DecimalMark | undefined,
    private readonly isCommaLikely: boolean,
  ) {
    this.mark = stated;
  }

  private settle(mark: DecimalMark, cell: string, line: number): void {
    this.mark = mark;
    this.witness = `${show(cell)} on line ${line}`;
  }

  /** Takes the mark from a cell that can be read in one way only. */
  learn(cell: string, line: number): void {
    if (this.mark) return;
    const [withPoint, withComma] = [parseNumber(cell, "point"), parseNumber(cell, "comma")];
    if ((withPoint === undefined) !== (withComma === undefined))
      this.settle(withComma === undefined ? "point" : "comma", cell, line);
  }

  /** The number, or what is wrong with the cell. */
  read(cell: string, line: number): number | string {
    if (this.mark === "point" && PLAIN.test(cell)) return Number(cell);
    if (/^-?\d+$/.test(cell)) return Number(cell);
    if (cell === "") return "is empty. Fill it in or remove the row";
    this.learn(cell, line);
    const text = inAscii(cell);
    const isEither = EITHER.test(text);
    if (!this.mark && isEither && text.includes(".") && !this.isCommaLikely) this.settle("point", cell, line);

    const mayBeGrouped = isEither && !(this.mark && text.includes(this.mark === "point" ? "." : ","));
    if (mayBeGrouped && (!this.mark || this.witness)) {
      const readings = `${text.replace(",", ".")} or ${text.replace(/[.,]/, "")}`;
      return `is ${show(cell)}, which may be ${readings}. Give --decimal comma or --decimal point`;
    }
    const value = parseNumber(cell, this.mark);
    if (value !== undefined) return value;
    if (!looksNumeric(cell)) return `is ${show(cell)}, which is not a number`;
    return `is ${show(cell)}, but ${this.witness ? `${this.witness} has` : "--decimal asks for"} a decimal ${this.mark}. Use one mark throughout`;
  }

  /** A number that only passes through gets a decimal point, like the rest of the output. */
  respell(cell: string): string {
    return this.mark === "comma" && /^[+-]?\d+,\d+(?:e[+-]?\d+)?$/i.test(cell)
      ? cell.replace(",", ".")
      : cell;
  }
}
