// Knows a row of units, which instruments write under the header, from a row of bad values.
import { looksNumeric } from "./numbers.js";

const BRACKETED = /^[[(].*[\])]$/;
const SYMBOL =
  /^(?:[nuµμmckMG]?(?:s|m|g|N|Nm|J|W|V|Pa|Hz|eV|rad|pc|yr)|[mk]A|K|sec|min|h|d|day|deg|°|%|au|AU|Å|gal|ft|in|lbf?)$/;

function isUnit(cell: string): boolean {
  if (BRACKETED.test(cell)) return !looksNumeric(cell.slice(1, -1)) || cell.slice(1, -1) === "1";
  const symbols = cell.split(/[\s/*·^²³⁻¹-]+\d*|(?<=\p{L})\d/u).filter((part) => part !== "");
  return symbols.length > 0 && symbols.every((symbol) => SYMBOL.test(symbol));
}

/** A column that has no unit may have a dash, or nothing. */
export function areUnits(cells: readonly string[]): boolean {
  return cells.some(isUnit) && cells.every((cell) => cell === "" || cell === "-" || isUnit(cell));
}
