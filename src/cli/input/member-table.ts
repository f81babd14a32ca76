// The input as a table of members, whose columns are known by the quantities that they give.
import { lineError } from "../errors.js";
import { isInitialState, isStandIn } from "../quantities.js";
import { assignColumns, type ColumnRules, nameTest } from "./columns.js";
import type { HeaderClues } from "./header.js";
import type { InputBytes } from "./open.js";
import { readTable, type TableFormat } from "./read-table.js";
import type { RowSource } from "./rows.js";

/** Two unnamed columns are x0 and p0, unless a flag gives the state, names the coordinates or leaves no momentum. */
function takesUnnamedPair({ quantities, fromFlags }: ColumnRules): boolean {
  const state = quantities.filter(isInitialState);
  return state.length > 1 && !state.some(({ name, coordinate }) => coordinate || fromFlags.has(name));
}

/** A comment may mention a v for many reasons, and must not by that alone keep such a pair from being read. */
function tellingTest(rules: ColumnRules): HeaderClues["isTelling"] {
  if (!takesUnnamedPair(rules)) return nameTest(rules);
  return nameTest({ ...rules, quantities: rules.quantities.filter((one) => !isStandIn(one)) });
}

function impliedNames(firstRow: readonly string[], line: number, rules: ColumnRules): string[] {
  if (firstRow.length === 2 && takesUnnamedPair(rules)) return ["x0", "p0"];
  const named = rules.quantities.filter((one) => one.coordinate && isInitialState(one) && !isStandIn(one));
  const hasMomentum = rules.quantities.some(({ field }) => field?.shape === "p");
  const example = named.map(({ name }) => name).join() || (hasMomentum ? "x0,p0,mass" : "x0");
  throw lineError(
    line,
    `the numbers have no header. Name the columns in order, such as --columns ${example}`,
  );
}

export function readMembers(input: InputBytes, format: TableFormat, rules: ColumnRules): Promise<RowSource> {
  return readTable(input, format, {
    clues: { isKnown: nameTest(rules), isTelling: tellingTest(rules) },
    example: "x0,p0",
    impliedNames: (firstRow, line) => impliedNames(firstRow, line, rules),
    assign: (names, line) => assignColumns(names, rules, line),
  });
}
