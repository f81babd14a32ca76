import { integrateBatch } from "lexgrad";
import { integrateOnQueue } from "lexgrad/queue";
import { expect, test } from "vitest";
import { scratch } from "../cli/command.ts";
import { expectSameBits, spread } from "../support/remote-jobs.ts";
import { succeeded } from "../systems/support.ts";
import { setUpQueue } from "./support/queue.ts";

test("rates give the bits of a local run, from the library and from the command", async () => {
  const { redis, addWorker } = await setUpQueue();
  const { errors } = await addWorker();
  const starts = spread(100, 0.1, 2);
  for (const system of [
    { rates: "sin(t) - x^3", x0: starts },
    { potential: "x^2*(1 + z^2)", rates: { z: "v - z" }, x0: { z: starts, x: 1 }, v0: 0 },
  ]) {
    const job = {
      ...system,
      tolerance: 1e-9,
      tEnd: 9,
      saveAt: [1, 2],
      crossing: { when: "x" },
      estimateError: true,
    };
    expectSameBits(await integrateOnQueue({ ...job, redis }), succeeded(integrateBatch(job)));
  }
  const [folder, words] = [
    scratch(),
    "run --rates a=-b --rates b=a --x0 a=1:2:100 --x0 b=0 --dt 0.1 --t-end 9",
  ];
  const { stdout } = await folder.run(words);
  expect(await folder.run(`${words} --redis ${redis}`)).toMatchObject({ status: 0, stdout });
  expect(errors).toEqual([]);
});
