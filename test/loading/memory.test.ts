import { integrateBatch, Status } from "lexgrad";
import { expect, test, vi } from "vitest";

test("memory that cannot grow is refused with a remedy, and spoils no later call", () => {
  const names = Array.from({ length: 100 }, (_, k) => `q${k}`);
  const job = {
    potential: names.map((name) => `-cos(${name})`).join(" "),
    x0: Object.fromEntries(names.map((name) => [name, 1])),
    p0: 0,
    tolerance: 1e-9,
    tEnd: 1,
  };
  expect(integrateBatch({ ...job, potential: "-cos(x)", x0: 1 }).status[0]).toBe(Status.Ok);
  const grow = vi.spyOn(WebAssembly.Memory.prototype, "grow").mockImplementation(() => {
    throw new RangeError("WebAssembly.Memory.grow(): Unable to grow instance memory");
  });
  expect(() => integrateBatch(job)).toThrow(/needs \d+ MB of WebAssembly memory.*Use fewer/);
  grow.mockRestore();
  expect(integrateBatch(job).status[0]).toBe(Status.Ok);
});
