// A larger share of the invariance tests.
import { expect, test } from "vitest";
import { shareOf, testFamilies } from "../invariance/suite.ts";
import { KINDS } from "../invariance/terms.ts";

const tallies = testFamilies({ first: 1000, count: 180, each: 3 });

test.each(Object.keys(KINDS))("the systems really meet their %s", (kind) => {
  expect(shareOf(tallies().met[kind] ?? { hits: 0, tries: 1 })).toBeGreaterThan(1 / 4);
});
