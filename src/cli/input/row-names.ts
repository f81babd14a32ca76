// R's write.table puts a name before each row, and none above them, so its header is one cell short.
import { cellsOf, type Delimiter, isBlank, isComment } from "./cells.js";
import { looksNumeric } from "./numbers.js";

/** The column that the names pass through in. */
export const ROW_NAMES = "row";

/** Enough to see the names count 1, 2, 3. Each later row has its width checked anyway. */
const SAMPLED_ROWS = 3;

export interface RowNames {
  delimiter: Delimiter;
  /** They look like numbers, so the header may lack another name instead. */
  isDoubtful: boolean;
}

/** Undefined unless the first cell of each row is one too many, and is a name. A decimal comma also adds a cell. */
export function findRowNames(
  names: readonly string[],
  delimiters: readonly Delimiter[],
  linesBelow: readonly string[],
  isKnown: (name: string) => boolean,
): RowNames | undefined {
  const lines = linesBelow.filter((text) => !isBlank(text) && !isComment(text)).slice(0, SAMPLED_ROWS);
  // A lone column may hold 1 234, which is one number.
  if (lines.every(looksNumeric)) return undefined;
  for (const delimiter of delimiters) {
    const rows = lines.map((text) => cellsOf(text, delimiter));
    if (rows.some((cells) => cells.length !== names.length + 1)) continue;
    // R quotes its row names even where they are numbers, and never a value that is one.
    const isQuoted = lines.every(
      (text, i) =>
        text.startsWith('"') &&
        names.every(
          (name, k) => !isKnown(name) || !text.slice(1).includes(`${delimiter}"${rows[i][k + 1]}"`),
        ),
    );
    const isText = rows.every(([name]) => name !== "" && !looksNumeric(name));
    const isCount = rows.every(([name], i) => name === `${i + 1}`);
    // If the header's first name is an id, a text under it is that id, unless a second text follows.
    const isExtra = isKnown(names[0]) || rows.every((cells) => !looksNumeric(cells[1]));
    if (((isQuoted || isText) && isExtra) || (isQuoted && isCount)) return { delimiter, isDoubtful: false };
    if (isCount && rows.length > 1 && delimiter !== ",") return { delimiter, isDoubtful: true };
  }
  return undefined;
}
