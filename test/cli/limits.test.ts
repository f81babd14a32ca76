// Jobs that are large, or that would take very long.
import { expect, test } from "vitest";
import { columnsOf, scratch } from "./command.ts";

const upTo = (count, item) => Array.from({ length: count }, (_, k) => item(k));
const LONG = upTo(100, (k) => `cos(${k + 1}*x)`).join(" + ");

/** Preloaded scripts. Each says that a stage has begun, and then holds its thread as an endless compile would. */
const hang = `require("node:fs").writeFileSync("begun", ""); for (;;);`;
const STAGES = {
  // The parser is the first to ask whether 7.25 is finite, and the command does so once before the checks.
  "reads the system": `const { isFinite } = Number; let times = 0;
    Number.isFinite = (value) => { if (value === 7.25 && ++times > 1) { ${hang} } return isFinite(value); };`,
  "makes its WebAssembly": `if (require("node:worker_threads").isMainThread)
    WebAssembly.Module = class { constructor() { ${hang} } };
    process.on("worker", () => require("node:fs").writeFileSync("begun", ""));`,
};

test.each(Object.keys(STAGES).flatMap((stage) => ["SIGINT", "SIGTERM"].map((signal) => [signal, stage])))(
  "%s ends the command while it %s",
  async (signal, stage) => {
    const folder = scratch({ "hang.cjs": STAGES[stage] });
    const flags = "--x0 1 --p0 0 --tolerance 1e-9 --t-end 1e5 -o out.csv".split(" ");
    const { child, ended, until } = folder.start(
      ["run", "--potential", `7.25*x^2 + ${LONG}`, ...flags],
      ["--require", "./hang.cjs"],
    );
    expect(await until(() => folder.list().includes("begun"))).toBe(true);
    child.kill(signal);
    expect([(await ended).signal, folder.list()]).toEqual([signal, ["begun", "hang.cjs"]]);
  },
);

test("a member that is heading for --max-steps is warned of while it runs", async () => {
  const { until, output } = scratch().start(
    "run --potential x^2/2 --mass 1e-27 --x0 1 --p0 0 --tolerance 1e-9 --t-end 1 --max-steps 1e11",
  );
  expect(await until(() => output.stderr.includes("\n"))).toBe(true);
  expect(output.stderr).toMatch(
    /warning: .* about [\d.]+e1[23] steps, and --max-steps is 1e11.*units.*stiff/,
  );
});

test("a file gives each of many coordinates its own start", async () => {
  const names = upTo(120, (k) => `q${k}`);
  const header = [...names, ...names.map((name) => `v_${name}`), ...names.map((name) => `note${name}`)];
  const folder = scratch({ "in.csv": `${header}\n${header.map((_, k) => k)}\n` });
  const potential = names.map((name) => `${name}^2/2`).join("+");
  const { status, stdout } = await folder.run(
    `run --potential ${potential} --coordinates ${names} -i in.csv --tolerance 1e-12 --t-end 1`,
  );
  expect(status).toBe(0);
  const columns = columnsOf(stdout);
  for (const [k, name] of names.entries())
    expect(Number(columns[name][0])).toBeCloseTo(k * Math.cos(1) + (120 + k) * Math.sin(1), 8);
});
