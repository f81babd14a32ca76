// Which two columns of a file are a table's argument and its values.
import { show } from "../../options/check.js";
import { lineError } from "../errors.js";
import { type InputColumn, isSame } from "../input/columns.js";
import { looksNumeric } from "../input/numbers.js";
import type { Purpose } from "../input/read-table.js";
import { ROW_NAMES } from "../input/row-names.js";
import { listOfHeaders } from "../summary.js";
import { shellWord } from "../wording.js";

const NO_VALUE = /^(?:#.*[!?]|#?N\/?A|null|none|missing|[-?.]+)$/i;

const withoutUnit = (header: string): string => header.replace(/\s*[([/].*/s, "");
const isArgument = (header: string): boolean =>
  /^(?:t|x|r|[Tt]ime|TIME|[Pp]osition)(?:_|$)/.test(withoutUnit(header));
const isPosition = (column: string): boolean => /^[1-9]\d*$/.test(column);
const isName = (cell: string): boolean => /\p{L}/u.test(cell) && !looksNumeric(cell) && !NO_VALUE.test(cell);

/** The places of the headers that fit best: exactly, or else in any case, or else without their units. */
function placesOf(wanted: string, headers: readonly string[]): number[] {
  const tests = [
    (header: string): boolean => header === wanted,
    (header: string): boolean => isSame(header, wanted),
    (header: string): boolean => isSame(withoutUnit(header), wanted),
  ];
  const found = tests.map((fits) => headers.flatMap((header, place) => (fits(header) ? place : [])));
  return found.find(({ length }) => length > 0) ?? [];
}

function chosenPlace(wanted: string, headers: readonly string[], line: number): number {
  if (isPosition(wanted) && Number(wanted) <= headers.length) return Number(wanted) - 1;
  const places = placesOf(wanted, headers);
  if (places.length === 1) return places[0];
  throw lineError(
    line,
    `there is ${places.length > 0 ? "more than one" : "no"} column ${show(wanted)}; the file has ${listOfHeaders(headers)}`,
  );
}

/** Of two columns, the values are the second, unless only the first has the table's name. */
function usualPlaces(name: string, headers: readonly string[], line: number): number[] {
  // pandas and R number the rows in a first column with no name.
  const first = Number(headers.length === 3 && ["", ROW_NAMES].includes(headers[0]));
  const own = headers.slice(first);
  const choice = (at: number, values: number): string =>
    `--table ${shellWord(`${name}.columns=${at + 1},${values + 1}`)}`;
  if (own.length < 2)
    throw lineError(
      line,
      `a table needs two columns, but this line has only ${listOfHeaders(headers)}. If it is a title, give --skip-lines ${line}`,
    );
  if (own.length > 2)
    throw lineError(
      line,
      `there are ${headers.length} columns: ${listOfHeaders(headers)}. Choose the argument's and the values', as in ${choice(0, 1)}, by number or by header`,
    );
  const named = placesOf(name, own);
  if (named.join() === "0") return [first + 1, first];
  if (named.length === 0 && isArgument(own[1]) && !isArgument(own[0]))
    throw lineError(
      line,
      `is ${show(own[1])} the argument? If so, give ${choice(first + 1, first)}; if it is the values, ${choice(first, first + 1)}`,
    );
  return [first, first + 1];
}

/** The columns are read as "at" and "values". `onChoice` is told their headers. */
export function tablePurpose(
  name: string,
  chosen: readonly string[] | undefined,
  onChoice: (at: string, values: string) => void,
): Purpose {
  return {
    clues: { isKnown: isName, isTelling: isName, takesAnyNames: true },
    example: `t,${name}`,
    impliedNames: (firstRow) => firstRow.map((_, place) => `column ${place + 1}`),
    assign(headers, line): InputColumn[] {
      const [at, values] =
        chosen?.map((wanted) => chosenPlace(wanted, headers, line)) ?? usualPlaces(name, headers, line);
      if (at === values) throw lineError(line, `the column ${show(headers[at])} is chosen twice`);
      // Else a first row with a bad cell would pass for the header, and its point would be lost.
      const bad =
        [headers[at], headers[values]].some((header) => NO_VALUE.test(header)) ||
        looksNumeric(headers[at]) ||
        (looksNumeric(headers[values]) && !chosen);
      if (bad)
        throw lineError(
          line,
          `${listOfHeaders(headers)} is neither a header nor a row of numbers. Mend it, or give --skip-lines ${line}`,
        );
      onChoice(headers[at], headers[values]);
      return headers.map((header, place) => ({
        header,
        quantity: [at, values].includes(place)
          ? { name: place === at ? "at" : "values", required: true }
          : undefined,
      }));
    },
  };
}
