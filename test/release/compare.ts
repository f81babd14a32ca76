// How a result is held against a release's. Both are in the form that `asText` gives.
import { expect } from "vitest";
import { columnsOf } from "../cli/command.ts";

/** The same bits are promised only within a release: the corrector may round in another order. */
export const ROUNDING = 1e-13;

/** Moving the starts by a few ulps, which changes only the roundings, takes up half of this. */
const ENERGY_MARGIN = 8;

const NUMBER = /(-?\d+\.?\d*(?:e[-+]\d+)?)/;
const sorted = (_, tree) =>
  tree?.constructor === Object ? Object.fromEntries(Object.entries(tree).sort()) : tree;

/** Numbers may differ by `within`, relative to the larger of 1 and their size. All else must be equal. */
export function expectSame(now, then, within = ROUNDING) {
  const [parts, expected] = [now, then].map((tree) => JSON.stringify(tree, sorted).split(NUMBER));
  const isClose = (part, k) =>
    k % 2 === 1 && Math.abs(part - expected[k]) <= within * Math.max(1, Math.abs(part));
  expect(parts.map((part, k) => (isClose(part, k) ? expected[k] : part)).join("")).toBe(expected.join(""));
}

/** The numbers of a field, as one list for each coordinate. */
export const listsIn = (field = {}) =>
  typeof field === "string" ? [field.split(" ").map(Number)] : Object.values(field).flatMap(listsIn);

/**
 * `energyError` is mostly far below what `expectSame` can see. It may be a few times the larger of the release's own and
 * `share` of the energy's terms. The masses are near 1, so p² stands for the kinetic energy and the part of V that it cancels.
 */
export function expectEnergyKept(now, then, share = Number.EPSILON) {
  const [errors = []] = listsIn(now.energyError);
  const [released = []] = listsIn(then.energyError);
  expect(errors.map(Number.isNaN)).toEqual(released.map(Number.isNaN));
  const terms = [...listsIn(then.energy), ...listsIn(then.work)];
  for (const momenta of listsIn(then.p)) terms.push(momenta.map((p) => p * p));
  for (const [i, error] of errors.entries()) {
    if (Number.isNaN(error)) continue;
    const size = terms.reduce((sum, term) => sum + Math.abs(term[i]), 0);
    expect(Math.abs(error), `energyError of member ${i}, which was ${released[i]}`).toBeLessThanOrEqual(
      ENERGY_MARGIN * Math.max(Math.abs(released[i]), share * size),
    );
  }
}

/** The columns of a command's table that `expectEnergyKept` reads, as those of a result. */
export function energiesIn(csv) {
  const columns = Object.entries(columnsOf(csv)).map(([name, cells]) => [name, cells.join(" ")]);
  const { energy, energy_error: energyError, work } = Object.fromEntries(columns);
  return {
    energy,
    energyError,
    work,
    p: Object.fromEntries(columns.filter(([name]) => /^p(_|$)/.test(name))),
  };
}
