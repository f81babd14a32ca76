// The time from a formula's text to the end of its first step.
import { integrateBatch } from "lexgrad";
import { table } from "../support/report.mjs";

const PRESETS = {
  morse: ["D*(1 - exp(-a*(x - re)))^2", { D: 1, a: 1, re: 0 }],
  lennardJones: ["4*epsilon*((sigma/x)^12 - (sigma/x)^6)", { epsilon: 1, sigma: 1 }],
  toda: ["a/b*(exp(-b*x) - 1) + a*x", { a: 1, b: 1 }],
  radialKepler: ["L/mass*L/(2*x^2) - k/x", { L: 1, k: 1 }],
};
const REPEATS = 41;

function timeOf(potential, params) {
  const start = performance.now();
  integrateBatch({ potential, params, x0: 1.1, p0: 0, dt: 0.01, steps: 1 });
  return performance.now() - start;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function compileTable() {
  timeOf("x^2");
  const rows = Object.entries(PRESETS).map(([name, [text, params]]) => {
    // Another constant each time defeats both the library's cache and the engine's.
    const fresh = Array.from({ length: REPEATS }, (_, i) => timeOf(`${text} + ${i + 1}`, params));
    const cached = Array.from({ length: REPEATS }, () => timeOf(`${text} + 1`, params));
    return [`\`${name}\``, fresh[0].toFixed(1), median(fresh).toFixed(2), median(cached).toFixed(3)];
  });
  return table(["Preset", "First, ms", "New, median ms", "Cached, median ms"], rows);
}
