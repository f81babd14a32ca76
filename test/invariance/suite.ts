// The invariance tests, for a share of any size.
import { expect, test } from "vitest";
import { FAMILY } from "./generate.ts";
import { judge } from "./judge.ts";
import { callsOf, faultsOf, headlineOf, talliesOf } from "./reports.ts";
import { TRANSFORMS } from "./transforms.ts";
import { listOf } from "./vectors.ts";

export const shareOf = ({ hits, tries }) => hits / tries;

/** Tests the first `each` seeds of some families. Returns a function that gives their tallies. */
export function testFamilies({ first, count, each }) {
  const families = listOf(count, (k) => listOf(each, (i) => (first + k) * FAMILY + i));
  const reports = new Map();
  function reportOf(seed) {
    if (!reports.has(seed)) reports.set(seed, judge(seed));
    return reports.get(seed);
  }
  const tallies = () => talliesOf(families.flat().map(reportOf));

  test.each(families)("the systems from seed %i on move alike however they are described", (...seeds) => {
    const reported = seeds.map(reportOf);
    const faults = reported.flatMap((report) =>
      faultsOf(report).map((fault) => `${headlineOf(report.system, fault)}\n${callsOf(fault)}`),
    );
    expect(faults.length, `${faults.join("\n")}\nRerun one with: npm run invariance -- SEED\n`).toBe(0);
  });

  test("every transform is tried, and few comparisons are void", () => {
    const { voided } = tallies();
    for (const name of Object.keys(TRANSFORMS)) expect(voided[name]?.tries, name).toBeGreaterThan(0);
    expect(shareOf(voided.all)).toBeLessThan(0.1);
  });

  test("most terms act on the motion, and many observers record a crossing", () => {
    const { met } = tallies();
    expect(shareOf(met.all)).toBeGreaterThan(2 / 3);
    expect(shareOf(met["a crossing"])).toBeGreaterThan(1 / 4);
  });

  return tallies;
}
