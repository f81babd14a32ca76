// The tests of the interval rules, with as many draws as there is time for.
import { expect, test } from "vitest";
import { randomFor } from "../invariance/random.ts";
import { CASES } from "./cases.ts";
import { parsed } from "./compiled.ts";
import { anyFormula, Subject } from "./properties.ts";
import { WAVES } from "./truth.ts";

const expectNoFaults = ({ faults }) => expect(faults.slice(0, 3)).toEqual([]);
/** Far out, even a short piece holds many turns of a wave, or many stairs, and so is not smooth. */
const REPEATING = [...WAVES, "floor", "ceil", "round", "mod"];
const placesFor = (text) => (random) =>
  random.signed(1, 2) *
  random.magnitude(1e-30, REPEATING.some((name) => parsed(text).functions.has(name)) ? 1 : 1e30);
const nameOf = ({ text, c }) => (c === undefined ? text : `${text} with c = ${c}`);

/** `pieces` is the number for each property of each case, and `formulas` that of the random compositions. */
export function testEnclosures({ seed, pieces, formulas }) {
  test.each(CASES.map((one) => [nameOf(one), one]))("the bounds of %s", (name, one) => {
    const random = randomFor(seed, name);
    // A whole formula's bounds are mended by its ends and its rate. Those of a part come from its rule alone.
    for (const text of [one.text, `((${one.text}) + c*y)*y`]) {
      const subject = new Subject({ c: 1, ...one, text });
      expect(subject.checkEveryScale(random, pieces), "samples at every scale").toBeGreaterThan(pieces / 4);
      expect(subject.checkWinding(random, pieces / 2), "samples on curves").toBeGreaterThan(pieces / 4);
      expect(subject.checkBreaks(random, pieces / 2), "pieces across breaks").toBeGreaterThanOrEqual(
        one.breaks.length,
      );
      expect(subject.checkShrinks(random, pieces / 2), "smooth points").toBeGreaterThan(0);
      subject.checkShrinks(random, pieces / 4, placesFor(text));
      expectNoFaults(subject);
    }
  });

  test("the bounds of random compositions", () => {
    let [samples, smoothPoints] = [0, 0];
    for (let k = 0; k < formulas; k++) {
      const random = randomFor(seed, `composition ${k}`);
      const subject = new Subject({ text: anyFormula(random, 3), c: random.pick([2, 3, -1, -2, 0.7, -1.3]) });
      samples += subject.checkWinding(random, 24);
      smoothPoints += subject.checkShrinks(random, 4);
      expectNoFaults(subject);
    }
    expect(samples).toBeGreaterThan(100 * formulas);
    expect(smoothPoints).toBeGreaterThan(formulas);
  });
}
