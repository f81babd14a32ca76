// The quantities whose zeros a system may record. Their levels are arbitrary, so that no motion stays on one.
import { LENGTH, PURE, RATE, SPEED } from "./pen.ts";

const across = ({ point }, pen) => pen.from(point)[0];
const gapOf = ({ gap }, pen) => pen.number(gap, LENGTH);

export const OBSERVERS = {
  section: across,
  speed: ({ level }, pen) => `${pen.v[0]} - ${pen.number(level, SPEED)}`,
  sphere: ({ point, level }, pen) =>
    `${pen.radius(pen.from(point))} - ${pen.number(Math.abs(level), LENGTH)}`,
  window: (data, pen) => `${pen.abs(across(data, pen))} - ${gapOf(data, pen)}`,
  peak: (data, pen) => `exp(-(${across(data, pen)}/${gapOf(data, pen)})^2) - 0.5`,
  pole: (data, pen) => `${gapOf(data, pen)}/${across(data, pen)} - 1`,
  jump: (data, pen) => `${across(data, pen)} - ${gapOf(data, pen)}*${pen.sign(across(data, pen))}`,
  "edge of a domain": (data, pen) => `sqrt(${across(data, pen)}/${gapOf(data, pen)}) - 1`,
  "phase angle": (data, pen) => {
    const velocity = `(${pen.v[0]} - ${pen.number(data.level, SPEED)})/${pen.number(1, RATE)}`;
    return `atan2(${velocity}, ${across(data, pen)}) - ${pen.number(2.5 * data.level, PURE)}`;
  },
  clock: ({ level }, pen) => {
    const tangent = `tan(${pen.number(2, RATE)}*${pen.t})`;
    const angle = pen.number(1.5 * level, PURE);
    return pen.oneOf(`${tangent} - tan(${angle})`, `atan(${tangent}) - ${angle}`);
  },
};

export function drawObserver({ form, random, ahead, finest }) {
  return {
    kind: form.pick(Object.keys(OBSERVERS)),
    // Off the path, which may end at a wall or stay on an axis.
    point: ahead().point.map((value) => value + random.signed(0.02, 0.2)),
    gap: random.magnitude(finest / 10, 0.3),
    level: random.signed(0.2, 1),
    direction: form.pick(["both", "both", "up", "down"]),
  };
}
