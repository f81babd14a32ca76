// What the short ways to write a model cost: a Lagrangian against its Hamiltonian, and a sum against its terms.
import { type BatchOptions, type ForAnySystem, integrateBatch } from "lexgrad";
import { spread, times } from "../models/model.ts";
import { rounded, scientific, table } from "../support/report.ts";
import { bestTime, bestTimesInTurns } from "../support/timing.ts";
import { completed } from "./completed.ts";
import { inFreshProcess } from "./fresh-process.ts";

type Job = ForAnySystem<BatchOptions>;

/** Two forms of one motion differ by no more than this, in any x at the end. */
const AGREEMENT = 1e-6;

function firstCallTime(job: Job): number {
  return Math.min(...times(3, () => inFreshProcess<number>("first-call.ts", job)));
}

/** The warm time of each form, and the second against the first. */
function compared(forms: [Job, Job]): string[] {
  const [first, second] = forms.map((job) =>
    Object.values(completed(integrateBatch(job)).x as Record<string, Float64Array>).flatMap((x) => [...x]),
  );
  if (!first.every((x, i) => Math.abs(x - second[i]) <= AGREEMENT))
    throw new Error("The two forms of the benchmark give different motions");
  const ms = bestTimesInTurns(
    forms.map((job) => () => integrateBatch(job)),
    { rounds: 15 },
  );
  return [...ms.map((one) => rounded(one)), (ms[1] / ms[0]).toFixed(2)];
}

export function lagrangianTable(): string {
  const hamiltonian = "(p_a^2 + 2*p_b^2 - 2*p_a*p_b*cos(a - b))/(2*(1 + sin(a - b)^2)) - 2*cos(a) - cos(b)";
  const lagrangian = "v_a^2 + v_b^2/2 + v_a*v_b*cos(a - b) + 2*cos(a) + cos(b)";
  const run = { x0: { a: spread(0.1, 0.9, 64), b: 0.5 }, p0: 0, tEnd: 50 };
  const steppings = {
    "`series`, `tolerance: 1e-9`": { tolerance: 1e-9 },
    "`locally-exact`, `dt: 0.05`": { dt: 0.05 },
  };
  return table(
    ["Method", "`hamiltonian`, ms", "`lagrangian`, ms", "Against the Hamiltonian"],
    Object.entries(steppings).map(([title, stepping]) => [
      title,
      ...compared([
        { ...run, ...stepping, hamiltonian },
        { ...run, ...stepping, lagrangian },
      ]),
    ]),
  );
}

export function linksTable(): string {
  const [dt, steps] = [0.005, 100_000];
  const links = {
    define: { N: 8, "X(i)": "sum(cos(a[j])*v_a[j], j, 1, i)", "Y(i)": "sum(sin(a[j])*v_a[j], j, 1, i)" },
    lagrangian: "sum((X(i)^2 + Y(i)^2)/2 + (N + 1 - i)*cos(a[i]), i, 1, N)",
    x0: { "a[i = 1..N]": "0.5 + i/10" },
    v0: 0,
  };
  // The span of the series is the one that takes it about as many steps.
  const runs = {
    [`\`locally-exact\`, \`dt: ${dt}\``]: { dt, tEnd: dt * steps },
    "`series`, `tolerance: 1e-10`": { tolerance: 1e-10, tEnd: 15_000 },
  };
  const rows = Object.entries(runs).map(([title, run]) => {
    const firstMs = firstCallTime({ ...links, ...run, tEnd: dt });
    integrateBatch({ ...links, ...run, tEnd: dt });
    const { ms, value } = bestTime(() => completed(integrateBatch({ ...links, ...run })), 0);
    const taken = value.stepCounts?.[0] ?? steps;
    return [
      title,
      rounded(firstMs, 2),
      rounded(taken, 6),
      rounded((1000 * ms) / taken, 2),
      scientific(Math.abs(value.energyError[0])),
      scientific(Math.abs(value.energyError[0] / value.energy[0])),
    ];
  });
  return table(
    [
      "Method",
      "To the first step, ms",
      "Steps",
      "A step, µs",
      "Error of the energy",
      "Relative to the energy",
    ],
    rows,
  );
}

/** A Fermi–Pasta–Ulam–Tsingou chain with fixed ends: term by term, and as a sum. */
function chainForms(length: number): [Job, Job] {
  const q = (i: number): string => (i >= 1 && i <= length ? `q${i}` : "0");
  const bond = (d: string): string => `(${d})^2/2 + (${d})^3/12`;
  const run = { p0: 0, tolerance: 1e-10, tEnd: 1000 };
  return [
    {
      ...run,
      potential: times(length + 1, (i) => bond(`${q(i + 1)} - ${q(i)}`)).join(" + "),
      x0: Object.fromEntries(times(length, (k) => [q(k + 1), Math.sin(k + 1) / 4])),
    },
    {
      ...run,
      define: { N: length, "q[0]": 0, "q[N + 1]": 0, "bond(d)": bond("d") },
      potential: "sum(bond(q[i + 1] - q[i]), i, 0, N)",
      x0: { "q[i = 1..N]": "sin(i)/4" },
    },
  ];
}

export function sumTable(): string {
  const rows = [32, 1000].map((length) => {
    const forms = chainForms(length);
    const firstMs = forms.map((job) => firstCallTime({ ...job, tEnd: 0.01 }));
    return [rounded(length), ...compared(forms), ...firstMs.map((ms) => rounded(ms, 2))];
  });
  return table(
    [
      "Coordinates",
      "Written out, ms",
      "`sum`, ms",
      "Against written out",
      "First step: written out, ms",
      "First step: `sum`, ms",
    ],
    rows,
  );
}
