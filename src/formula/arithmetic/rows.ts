// Where operations read their inputs, and leave their results.
import { type Family, startsOf } from "./family.js";

/** A row's address: `offset` from the start of memory, or from the function's argument of that name. */
export interface Row {
  base: string;
  offset: number;
  /** If its pairs are not side by side: how many times as far apart they are. */
  stride?: number;
  /** It is the first of a row for each of these terms, and those are `spacing` bytes apart. */
  family?: Family;
  spacing?: number;
}

/** The rows of a list that begins at `first`, and has a value or a family of them for each of `families`. */
export function listAt(first: Row, families: readonly (Family | undefined)[], spacing: number): Row[] {
  const starts = startsOf(families);
  return families.map((family, k) => ({
    ...first,
    offset: first.offset + starts[k] * spacing,
    family,
    spacing,
  }));
}
