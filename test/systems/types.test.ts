import { expect, test } from "vitest";
import { typeErrorsOf } from "../support/type-errors.ts";

const CONSUMER = `
  import { createEnsemble, integrate, integrateBatch } from "lexgrad";
  import { integrateParallel } from "lexgrad/parallel";
  import * as reference from "lexgrad/reference";

  const isPlane = <State>(_: State): Same<State, { x: Float64Array; y: Float64Array }> => null!;
  const isLine = <State>(_: State): Same<State, Float64Array> => null!;

  const plane = { potential: "x^2 + y^2", x0: { x: 1, y: [1, 2] }, p0: 0, dt: 0.1 };
  const line = { force: "-x - v", x0: [1, 2], v0: 0, tEnd: 1, tolerance: 1e-9 };
  const result = integrateBatch({ ...plane, steps: 1, saveEvery: 1, crossing: { when: "x", after: 1 } });
  export const shapes: true[] = [
    isPlane(result.x),
    isPlane(result.samples.p),
    isPlane(result.crossings.x),
    isPlane(result.failures.p),
    isPlane(integrate({ ...plane, steps: 1 }).x),
    isPlane(createEnsemble(plane).p),
    isPlane((await integrateParallel({ ...plane, steps: 1 })).x),
    isPlane(reference.integrateBatch({ ...plane, steps: 1, saveAt: [0] }).samples.x),
    isLine(integrateBatch(line).x),
    isLine(integrateBatch({ ...line, x0: new Float64Array(2) }).x),
    isLine(reference.integrateBatch(line).p),
  ];

  const released: reference.ReferenceOptions = { potential: "x^2", x0: 1, p0: 0, dt: 0.1, steps: 1 };
  export const shape: true = isLine(reference.integrateBatch(released).x);

  // @ts-expect-error
  result.x.z;
  // @ts-expect-error
  integrateBatch({ ...plane, steps: 1, p0: { x: 0 } });
  // @ts-expect-error
  integrateBatch({ ...plane, steps: 1, force: { z: "1" } });
  // @ts-expect-error
  reference.integrateBatch({ ...line, crossing: { x: 0 } });`;

test("TypeScript infers a result's shape from x0", () => {
  expect(typeErrorsOf(CONSUMER)).toBe("");
});
