import { expect, test } from "vitest";
import { typeErrorsOf } from "../support/type-errors.ts";

const CONSUMER = `
  import { analyzeOrbits, createEnsemble, describeFailure, integrate, integrateBatch, restoreEnsemble, trajectory } from "lexgrad";
  import type { BatchOptions, BatchResult, Ensemble, ForAnySystem, PerMember, Trajectory } from "lexgrad";
  import { integrateParallel } from "lexgrad/parallel";
  import { integrateOnQueue } from "lexgrad/queue";
  import * as reference from "lexgrad/reference";

  type List = Float64Array;
  const is = <Wanted>() => <Given>(_: Given): Same<Given, Wanted> => null!;
  const [isList, isNone, isX, mayLack] = [is<List>(), is<{}>(), is<{ x: List }>(), is<List | undefined>()];

  const time = { dt: 0.1, steps: 1 };
  const mixed = { potential: "x^2", rates: { z: "v - z" }, x0: { x: 1, z: [0, 1] }, v0: 0, ...time };
  const alone = { rates: { a: "-b", b: "a" }, x0: { a: 1, b: 0 }, ...time };
  const lone = { rates: "-x", x0: [1, 2], ...time };
  const result = integrateBatch({ ...mixed, saveEvery: 1, crossing: { when: "z" } });
  export const withRates: true[] = [
    is<{ x: List; z: List }>()(result.x),
    isX(result.p),
    isX(result.samples.p),
    isX(result.crossings.p),
    isX(result.failures.p),
    isX(trajectory(result, 0).p),
    isX(integrate(mixed).p),
    isX(createEnsemble(mixed).p),
    isX(restoreEnsemble<{ x: List; z: List }, { x: List }>(new Uint8Array()).p),
    isX((await integrateParallel(mixed)).p),
    isX((await integrateOnQueue({ ...mixed, redis: "" })).p),
    isX(reference.integrateBatch({ ...mixed, saveAt: [0] }).samples.p),
    isX(integrateBatch({ ...mixed, v0: { x: 0 }, mass: { x: 2 }, force: { x: "-z" } }).p),
    isList(result.energy),
    isList(createEnsemble(mixed).energyError),
    is<{ a: List; b: List }>()(integrateBatch({ ...alone, saveEvery: 1 }).samples.x),
    isNone(integrateBatch({ ...alone, p0: 0 }).p),
    mayLack(integrateBatch(alone).energy),
    mayLack(createEnsemble(alone).energyError),
    mayLack((await integrateParallel(alone)).energy),
    mayLack(reference.integrateBatch(alone).energy),
    isList(integrateBatch(lone).x),
    isNone(integrateBatch(lone).p),
    isNone(integrate({ ...lone, rates: { x: "-x" } }).p),
    mayLack(integrateBatch(lone).energy),
  ];
  describeFailure(integrateBatch(alone), 0);
  createEnsemble(alone).advance(1);

  // Names that are known only when the program runs
  declare const rates: Record<string, string>;
  declare const x0: Record<string, number>;
  export const unknownNames: true[] = [
    isList(integrateBatch({ rates, x0, ...time }).x.any),
    isList(integrateBatch({ ...mixed, x0 }).p.any),
    mayLack(integrateBatch({ rates, x0, ...time }).energy),
    mayLack(integrateBatch({ ...mixed, rates }).p.x),
    mayLack(integrateBatch({ ...mixed, rates }).energy),
  ];

  declare const any: ForAnySystem<BatchOptions>;
  declare const kept: ReturnType<typeof createEnsemble>;
  declare const passed: Parameters<typeof integrate>[0];
  type Plane = { x: List; y: List };
  const plane = { potential: "x*y", x0: { x: 1, y: 0 }, p0: 0, ...time };
  export const withoutRates: true[] = [
    is<BatchResult<Plane>>()(integrateBatch(plane)),
    is<BatchResult<Plane>>()(integrateBatch<{ x: number; y: number }>(plane)),
    is<BatchResult<Plane>>()(integrateBatch({ ...plane, rates: undefined })),
    is<Ensemble<Plane>>()(createEnsemble(plane)),
    is<Trajectory<Plane>>()(integrate(plane)),
    isList(integrateBatch(any).energy),
    isList(kept.energy),
    isList(integrateBatch(passed).energy),
  ];
  export const generic = <X0 extends Record<string, PerMember>>(options: ForAnySystem<BatchOptions, X0>): number =>
    integrateBatch(options).energy[0] + createEnsemble<X0>({ ...options, dt: 1 }).energyError[0];

  // @ts-expect-error
  result.p.z;
  // @ts-expect-error
  integrateBatch({ ...mixed, v0: { x: 0, z: 0 } });
  // @ts-expect-error
  integrateBatch({ ...mixed, mass: { x: 1, z: 1 } });
  // @ts-expect-error
  integrateBatch({ ...mixed, force: { z: "1" } });
  // @ts-expect-error
  integrateBatch({ ...alone, p0: { a: 0, b: 0 } });
  // @ts-expect-error
  integrateBatch({ ...mixed, rates: { z: "1", w: "1" } });
  // @ts-expect-error
  integrateBatch({ ...lone, rates: { y: "1" } });
  // @ts-expect-error
  analyzeOrbits({ rates: "-x", x0: 1 });`;

test("TypeScript leaves the names that have a rate out of p, and promises an energy only with a coordinate", () => {
  expect(typeErrorsOf(CONSUMER)).toBe("");
});
