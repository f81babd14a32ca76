// How the energy error grows with the number of steps.
import { createEnsemble, pendulum } from "lexgrad";
import { fittedSlope } from "../../test/support/slope.ts";
import { type Row, scientific, table } from "../support/report.ts";

const STEPS = [1e4, 1e5, 1e6, 1e7];
const P0 = Array.from({ length: 64 }, (_, i) => 0.1 + (1.8 * i) / 63);

function driftRow(dt: number): Row {
  const ensemble = createEnsemble({ potential: pendulum(), x0: 0, p0: P0, dt });
  const errors = STEPS.map((steps, k) => {
    ensemble.advance(steps - (STEPS[k - 1] ?? 0));
    // The energy above the floor of the well, worked out here and not by the library.
    return P0.map((p0, i) =>
      Math.abs((ensemble.p[i] ** 2 + 4 * Math.sin(ensemble.x[i] / 2) ** 2) / p0 ** 2 - 1),
    );
  });
  const typical = errors.map((values) => Math.hypot(...values) / Math.sqrt(values.length));
  return [
    dt,
    ...typical.map(scientific),
    scientific(Math.max(...errors[errors.length - 1])),
    fittedSlope(STEPS, typical).toFixed(2),
  ];
}

export function driftTable(): string {
  return table(
    ["Step", "10⁴ steps", "10⁵", "10⁶", "10⁷", "Worst member at 10⁷", "Fitted exponent"],
    [0.02, 0.1].map(driftRow),
  );
}
