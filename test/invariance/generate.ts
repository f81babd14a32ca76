// Draws a physical system, as plain data, in units in which its lengths, times and masses are about 1.
// Its motion exists and is unique over the whole run, and it uses nothing that the manual rules out.
import { drawObserver } from "./observers.ts";
import { randomFor } from "./random.ts";
import { drawStepping, drawStyle, FINEST } from "./stepping.ts";
import { isTagged, KINDS } from "./terms.ts";
import { anyDirection, listOf, moved, normalized, scaled } from "./vectors.ts";

/** So many seeds in a row differ only in their numbers, which are parameters. They share their compiled formulas. */
export const FAMILY = 20;

/** The draws that may shape a formula. */
export const formFor = (seed, purpose) => randomFor(Math.floor(seed / FAMILY), `form of ${purpose}`);

const STARTS = {
  "in flight": { isMoving: true, isFree: true },
  "in flight along an axis": { isMoving: true, isFree: true, isOnAxis: true },
  anywhere: { isMoving: true },
  "at rest": {},
  "on an axis": { isMoving: true, isOnAxis: true },
  "at rest on an axis": { isOnAxis: true },
  "thrown from the origin": { isMoving: true, isAtOrigin: true },
  "at rest at the origin": { isAtOrigin: true },
};
const OFTENER = ["in flight", "anywhere"];

function drawKinds(form, size, { isFree, isMoving, isAtOrigin }) {
  const chosen = [];
  const shuns = (kind, other) => KINDS[kind].shuns?.some((tag) => isTagged({ kind: other }, tag));
  function add(isWanted) {
    const fitting = Object.keys(KINDS).filter(
      (kind) =>
        isWanted({ kind }) &&
        size >= (KINDS[kind].leastSize ?? 1) &&
        !chosen.some((other) => other === kind || shuns(kind, other) || shuns(other, kind)),
    );
    chosen.push(form.pick(fitting.flatMap((kind) => Array(KINDS[kind].weight ?? 1).fill(kind))));
  }

  // Something must set the member going.
  if (isAtOrigin && !isMoving) chosen.push(form.pick(["gravity", "gravity", "cone"]));
  if (!isFree) add((term) => isTagged(term, "background"));
  for (let left = form.pick([1, 1, 2, 2, 3]); left > 0; left--)
    add((term) => !isFree || isTagged(term, "local"));
  return chosen;
}

/** Where the terms that can `steer` take the member in the given time, by leapfrog. */
function positionAfter(time, { masses, start, velocity, terms }) {
  const steps = 100;
  let [q, v] = [start, velocity];
  for (let k = 0; k < steps; k++) {
    q = moved(q, v, time / steps / 2);
    for (const term of terms) {
      const acceleration = KINDS[term.kind].steer?.(term, q).map((force, i) => force / masses[i]);
      if (acceleration) v = moved(v, acceleration, time / steps);
    }
    q = moved(q, v, time / steps / 2);
  }
  return q;
}

export function systemOf(seed) {
  const [form, random] = [formFor(seed, "system"), randomFor(seed, "system")];
  const [size, style] = [form.pick([1, 2, 2, 3]), drawStyle(form)];
  const startKind = form.pick([...Object.keys(STARTS), ...OFTENER]);
  const { isMoving, isFree, isOnAxis, isAtOrigin } = STARTS[startKind];
  const direction = () =>
    isOnAxis ? listOf(size, (i) => (i ? 0 : random.pick([-1, 1]))) : anyDirection(size, random);

  const hasMasses = form.chance(0.6);
  const system = {
    seed,
    startKind,
    masses: listOf(size, () => (hasMasses ? random.magnitude(0.5, 2) : 1)),
    start: isAtOrigin ? Array(size).fill(0) : scaled(direction(), random.between(0.7, 2)),
    velocity: isMoving ? scaled(direction(), random.between(1, 1.8)) : Array(size).fill(0),
    span: random.between(3, 4.5),
    terms: [],
  };

  /** A point on the member's way, and a normal that faces away from the start, which is well clear of both. */
  function ahead() {
    const way = moved(positionAfter(random.between(isFree ? 1 : 0.5, 2), system), system.start, -1);
    const distance = Math.hypot(...way);
    const heading = distance > 0 ? normalized(way) : direction();
    return {
      point: moved(system.start, heading, Math.max(distance, 0.4)),
      normal: normalized(moved(heading, direction(), 0.7)),
    };
  }

  const [finest, isFixed] = [FINEST[style], style === "fixed"];
  const scene = { form, random, size, finest, isFixed, start: system.start, direction, ahead };
  for (const kind of drawKinds(form, size, STARTS[startKind]))
    system.terms.push({ kind, ...KINDS[kind].draw(scene) });
  return {
    ...system,
    stepping: drawStepping(style, system, form),
    observer: drawObserver(scene),
    isWatched: form.chance(0.4),
  };
}
