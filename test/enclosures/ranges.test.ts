// Each function's interval rule holds its values and derivatives, at every scale and across its breaks.
import { expect, test } from "vitest";
import { reachable } from "../../src/formula/arithmetic/reachable.ts";
import { Algebra } from "../../src/formula/expression/expression.ts";
import { expressionOf, FUNCTIONS } from "../../src/formula/expression/vocabulary.ts";
import { SEED } from "../support/checks.ts";
import { CASES, REWRITTEN } from "./cases.ts";
import { encloserOf, treeOf } from "./compiled.ts";
import { pieceOf, straight } from "./pieces.ts";
import { testEnclosures } from "./suite.ts";

test("every word has a case of its own", () => {
  const tested = CASES.map(({ text }) => treeOf(text).name);
  expect([...FUNCTIONS.keys()].filter((word) => !tested.includes(word))).toEqual([]);
});

test.each(REWRITTEN)("$text reaches the rule of $rule", ({ text, rule }) => {
  const algebra = new Algebra();
  const parts = reachable([expressionOf(treeOf(text), algebra, { named: () => algebra.newVariable() })]);
  expect(parts.map(({ rules }) => rules?.name)).toContain(rule);
});

test("a pole that is cut off is no break, unless the piece ends on its other sign", () => {
  const isBroken = (text, last) => encloserOf(text)([pieceOf(straight(-1, last))])[0].isBroken;
  expect(isBroken("min(1/x^2, 0.5)", 1)).toBe(false);
  expect(isBroken("min(1/x^2, 0.5)", 0)).toBe(false);
  expect(isBroken("max(1/x, 5)", 0)).toBe(true);
});

testEnclosures({ seed: SEED, pieces: 32, formulas: 50 });
