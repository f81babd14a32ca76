// Formulas of a million characters, and thousands of names, up to where the compiler takes over.
import { integrateBatch, Status } from "lexgrad";
import { expect, test, vi } from "vitest";
import { cached } from "../../src/cache.ts";
import { namesIn, readingOf } from "../../src/formula/text/reading.ts";
import { checkTexts } from "../../src/options/formula-names.ts";

const upTo = (count, item) => Array.from({ length: count }, (_, k) => item(k));
const SHORT_RUN = { x0: 1, p0: 0, dt: 0.1, steps: 10 };

function gravity(bodies) {
  const pairs = upTo(bodies, (i) =>
    upTo(i, (j) => `- G/sqrt(${[..."xyz"].map((axis) => `(${axis}${i} - ${axis}${j})^2`).join(" + ")})`),
  );
  return {
    coordinates: upTo(bodies, (i) => [..."xyz"].map((axis) => axis + i)).flat(),
    firstOrder: [],
    given: ["G"],
    potential: { text: pairs.flat().join(" "), label: "potential" },
    forces: [],
    rates: [],
  };
}

test("a formula may have a million characters", () => {
  const { status, x } = integrateBatch({ ...SHORT_RUN, potential: "x^2/2".padStart(1_000_000) });
  expect(status[0]).toBe(Status.Ok);
  expect(x[0]).toBeCloseTo(Math.cos(1), 14);
});

test("the names of 180 bodies are resolved, and the same text is not read again", () => {
  const { texts } = checkTexts(gravity(180), undefined, true);
  const reading = readingOf(texts.potential, texts);
  expect(texts.potential.text.length).toBeGreaterThan(900_000);
  expect(reading.tree.links).toHaveLength((180 * 179) / 2 - 1);
  expect([...reading.uses.values()].filter(({ kind }) => kind === "position")).toHaveLength(540);
  expect(reading.uses.get("y179")).toMatchObject({ index: 538 });

  const again = checkTexts(gravity(180), undefined, true).texts;
  expect(readingOf(again.potential, again)).toBe(reading);
});

test("among thousands of names, each keeps its meaning", () => {
  const scope = { coordinates: upTo(4096, (k) => `q${k}`), given: upTo(4096, (k) => `k${k}`).concat("v_q7") };
  const source = { text: "q4095 + p_q2000 + v_q8 + v_q7 + m_q9 + k4000", label: "when" };
  expect(namesIn(source, scope).map(({ kind, index }) => [kind, index])).toEqual([
    ["position", 4095],
    ["momentum", 2000],
    ["velocity", 8],
    ["parameter", undefined],
    ["mass", 9],
    ["parameter", undefined],
  ]);
  expect(namesIn(source, { ...scope, given: [] })[3]).toMatchObject({ kind: "velocity", index: 7 });
});

test("a message does not list a hundred names", () => {
  const x0 = Object.fromEntries(upTo(100, (k) => [`q${k}`, 0]));
  expect(() => integrateBatch({ ...SHORT_RUN, potential: "q0^2", x0, p0: { w: 1 } })).toThrow(
    /expected one of q0, q1, q2, …, q99/,
  );
});

test("a call with too many arguments is refused with a remedy", () => {
  const potential = `max(${upTo(200_000, () => "x")})`;
  expect(() => integrateBatch({ ...SHORT_RUN, potential })).toThrow(/10000 arguments; got 200000\. Split/);
});

test("a cache tells its arguments apart, and keeps few that are long", () => {
  const make = vi.fn(() => ({}));
  const get = cached(make);
  const different = [{ a: 1 }, { a: 1, b: 2 }, { a: [1] }, { a: [1, 2] }, { a: null }, { a: "1" }, {}];
  for (const args of [...different, ...structuredClone(different), { a: undefined }]) get(args);
  expect(make).toHaveBeenCalledTimes(different.length);

  const [a, b, c] = [..."abc"].map((letter) => letter.repeat(900_000));
  const [ofA, ofB] = [a, b, c].map((text) => get(text));
  expect(get(b)).toBe(ofB);
  expect(get(a)).not.toBe(ofA);
});
