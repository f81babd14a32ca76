import { expect, test } from "vitest";
import { expectRefusal, resultOf, TO_1 } from "./models.ts";
import { EXACT, expectClose } from "./systems.ts";

const PUSH = `run --force F(t) --table F=f.csv --x0 0 --v0 0 ${EXACT}`;

test("a table is cubic, unless a flag says otherwise", async () => {
  const files = { "f.csv": "t,F\n0,0\n0.5,0.125\n1,1\n2,8\n" };
  expectClose(await resultOf(files, PUSH), { x: 1 / 20, p: 1 / 4 });
  expectClose(await resultOf(files, `${PUSH} --table F.interpolation=linear`), { p: 5 / 16 });
});

test("a model's table may be points, and a flag changes one of its settings", async () => {
  const files = {
    "m.yaml": `force: F(t)\ntables:\n  F: { at: [0, 1/2], values: [2, 2], outside: hold }\nx0: 0\nv0: 0\n${TO_1}`,
  };
  expectClose(await resultOf(files, "run --model m.yaml"), { p: 2 });
  expectClose(await resultOf(files, "run --model m.yaml --table F.outside=zero"), { p: 1 });
});

test("rows out of order are refused", () =>
  expectRefusal(
    { "f.csv": "t,F\n0,0\n\n2,1\n1,1\n" },
    PUSH,
    'f.csv, line 5: "t" must rise, but is 1 after 2 on line 4',
  ));

test("a time series as the input points to tables", async () => {
  const files = { "f.csv": "t,F\n0,0\n1,2\n" };
  const job = `run -i f.csv --x0 0 --v0 0 ${EXACT} --force`;
  const { x } = await resultOf(files, `${job} -0.6*v+F`, /warning: .*--table F=FILE.*F\(t\)/);
  expect(x).toHaveLength(2);
  await resultOf(files, `${job} -0.6*v+F --keep t`);
  await expectRefusal(files, `${job} -0.6*v+F(t)`, "--table F=FILE");
});
