// The kinds of term in V. See terms.ts for what a kind has.
import { ENERGY, FORCE, LENGTH, PURE, squares, stiffness, sum } from "./pen.ts";
import { moved, scaled } from "./vectors.ts";

/** Far above any energy that a member can have. */
const HARD = 1e3;

/** Humps of height 1 about u = 0, and their slopes. Only the first is exactly 0 beyond |u| = 1. */
export const HUMPS = {
  "flat-topped": (u, pen) => {
    const top = pen.ramp(`(1 - ${u}^4)`);
    return [`${top}^3`, `(-12*${u}^3*${top}^2)`];
  },
  Gaussian: (u) => [`exp(-${u}^2)`, `(-2*${u}*exp(-${u}^2))`],
  square: (u) => [`exp(-${u}^6)`, `(-6*${u}^5*exp(-${u}^6))`],
  overflowing: (u) => [`exp(1 - cosh(2*${u}))`, `(-2*sinh(2*${u})*exp(1 - cosh(2*${u})))`],
};

/** Eight widths from its middle, any hump is below rounding error. One that a fixed step must resolve is wider. */
export function drawHump({ form, random, finest, isFixed }) {
  if (isFixed) return { hump: "flat-topped", width: random.between(0.3, 0.5) };
  return { hump: form.pick(Object.keys(HUMPS)), width: random.magnitude(finest, 0.075) };
}

/** The depth behind a plane, and its gradient. */
function depthBehind({ point, normal }, pen) {
  const slopes = normal.map((value) => pen.number(value, PURE));
  return [sum(pen.from(point).map((side, i) => `${slopes[i]}*${side}`)), slopes];
}

/** A round obstacle that touches the path from the far side, so that the start is outside it. */
function drawObstacle(scene, reach) {
  const { point, normal } = scene.ahead();
  return { centre: moved(point, normal, reach), reach };
}

/** About the origin or, in space, about the first axis. */
const drawAxes = ({ form, size }) => (size === 3 && form.chance(0.4) ? [1, 2] : [0, 1, 2].slice(0, size));
const onAxes = (axes, pen, entry) => pen.q.map((side, i) => (axes.includes(i) ? entry(side) : undefined));

/** A pull towards 0 on those axes, whose size depends on their radius. */
function inward(axes, position, sizeAt) {
  const sides = position.map((value, i) => (axes.includes(i) ? value : 0));
  const r = Math.hypot(...sides);
  return scaled(sides, r > 0 ? -sizeAt(r) / r : 0);
}

export const POTENTIALS = {
  well: {
    tags: ["background"],
    draw: ({ random }) => ({ strength: random.between(0.3, 2) }),
    steer: ({ strength }, position) => scaled(position, -strength),
    write({ strength }, pen) {
      const k = pen.number(strength, stiffness(2));
      const square = pen.oneOf(squares(pen.q), `${pen.radius(pen.q)}^2`);
      return { energy: `${k}*${square}/2`, gradient: pen.q.map((side) => `${k}*${side}`) };
    },
  },

  gravity: {
    tags: ["background", "pushing"],
    draw: (scene) => ({ strength: scene.random.between(0.4, 1.5), down: scene.direction() }),
    steer: ({ strength, down }) => scaled(down, strength),
    write({ strength, down }, pen) {
      const gradient = down.map((value) => pen.number(-strength * value, FORCE));
      return { energy: sum(gradient.map((slope, i) => `${slope}*${pen.q[i]}`)), gradient };
    },
  },

  bowl: {
    tags: ["background", "rough"],
    draw: (scene) => ({
      strength: scene.random.between(0.1, 0.6),
      power: scene.form.pick([2.5, 3]),
      axes: drawAxes(scene),
    }),
    steer: ({ strength, power, axes }, position) =>
      inward(axes, position, (r) => strength * power * r ** (power - 1)),
    write({ strength, power, axes }, pen) {
      const [k, r] = [pen.number(strength, stiffness(power)), pen.radius(axes.map((i) => pen.q[i]))];
      const gradient = onAxes(axes, pen, (side) => `${power}*${k}*${r}^${power - 2}*${side}`);
      return { energy: `${k}*${r}^${power}`, gradient };
    },
  },

  tether: {
    tags: ["background", "rough"],
    draw: (scene) => ({
      strength: scene.random.between(2, 10),
      length: scene.random.between(0.8, 1.6),
      axes: drawAxes(scene),
    }),
    steer: ({ strength, length, axes }, position) =>
      inward(axes, position, (r) => strength * Math.max(0, r - length)),
    write({ strength, length, axes }, pen) {
      const [k, slack] = [pen.number(strength, stiffness(2)), pen.number(length, LENGTH)];
      const r = pen.radius(axes.map((i) => pen.q[i]));
      const stretch = pen.ramp(`(${r} - ${slack})`);
      const gradient = onAxes(axes, pen, (side) => `${k}*${stretch}*${side}/max(${r}, ${slack})`);
      return { energy: `${k}*${stretch}^2/2`, gradient };
    },
  },

  // Tilted so far that its tip holds nothing, as long as no other term pushes back.
  cone: {
    tags: ["background", "rough", "sharp"],
    shuns: ["pushing"],
    draw: (scene) => ({
      strength: scene.random.between(0.3, 0.8),
      tilt: scaled(scene.direction(), scene.random.between(1.5, 2.5)),
    }),
    steer: ({ strength, tilt }, position) =>
      moved(
        inward([...position.keys()], position, () => strength),
        tilt,
        -strength,
      ),
    write({ strength, tilt }, pen) {
      const slope = sum(tilt.map((value, i) => `${pen.number(value, PURE)}*${pen.q[i]}`));
      return { energy: `${pen.number(strength, FORCE)}*(${pen.radius(pen.q)} + ${slope})` };
    },
  },

  // A spring to a pivot on the first axis, and one on its angle. It is too stiff for the pivot to be reached.
  bond: {
    tags: ["background", "pushing", "rough"],
    leastSize: 2,
    draw: ({ random, start }) => ({
      strength: random.between(5, 10),
      pivot: start[0] - random.between(3.6, 4.4),
      length: 4,
      bending: random.between(1, 4),
    }),
    write({ strength, pivot, length, bending }, pen) {
      const [a, b] = [`(${pen.q[0]} - ${pen.number(pivot, LENGTH)})`, pen.q[1]];
      const [k, rest] = [pen.number(strength, stiffness(2)), pen.number(length, LENGTH)];
      const [c, r, angle] = [pen.number(strength * bending, ENERGY), pen.radius([a, b]), `atan2(${b}, ${a})`];
      const bend = pen.oneOf(angle, `acos(${a}/${r})`, `(acos(-${a}/${r}) - pi)`);
      const [along, around] = [`${k}*(1 - ${rest}/${r})`, `${c}*${angle}/${r}^2`];
      return {
        energy: `${k}*(${r} - ${rest})^2/2 + ${c}*${bend}^2/2`,
        gradient: [`(${along}*${a} - ${around}*${b})`, `(${along}*${b} + ${around}*${a})`],
      };
    },
  },

  groove: {
    tags: ["pushing", "sharp"],
    draw: (scene) => ({ strength: scene.random.between(0.3, 1.5), ...scene.ahead() }),
    write(term, pen) {
      const [k, [depth, slopes]] = [pen.number(term.strength, FORCE), depthBehind(term, pen)];
      const side = pen.sign(depth);
      return { energy: `${k}*${pen.abs(depth)}`, gradient: slopes.map((slope) => `${k}*${slope}*${side}`) };
    },
  },

  terraces: {
    tags: ["sharp", "jumping"],
    draw: (scene) => ({
      strength: scene.random.signed(0.05, 0.4),
      width: scene.random.between(0.5, 1.5),
      ...scene.ahead(),
    }),
    write(term, pen) {
      const u = `(${depthBehind(term, pen)[0]}/${pen.number(term.width, LENGTH)})`;
      const level = pen.oneOf(
        `floor(${u})`,
        `(ceil(${u}) - 1)`,
        `round(${u} - 0.5)`,
        `(${u} - mod(${u}, 1))`,
      );
      return { energy: `${pen.number(term.strength, ENERGY)}*${level}` };
    },
  },

  corrugation: {
    tags: ["pushing", "sharp"],
    draw: (scene) => ({
      strength: scene.random.between(0.1, 0.5),
      width: scene.random.between(0.2, 0.6),
      ...scene.ahead(),
    }),
    write(term, pen) {
      const u = `(${depthBehind(term, pen)[0]}/${pen.number(term.width, LENGTH)})`;
      return {
        energy: `${pen.number(term.strength, ENERGY)}*${pen.oneOf(`zigzag(${u})`, `(${pen.abs(`(mod(${u} - pi/2, 2*pi) - pi)`)} - pi/2)`)}`,
      };
    },
  },

  "soft wall": {
    tags: ["local", "rough"],
    draw: (scene) => ({
      strength: scene.random.magnitude(3, 1 / scene.finest),
      power: scene.form.pick([2, 2.5]),
      ...scene.ahead(),
    }),
    write(term, pen) {
      const { strength, power } = term;
      const [k, [depth, slopes]] = [pen.number(strength, stiffness(power)), depthBehind(term, pen)];
      const dent = pen.ramp(depth);
      const gradient = slopes.map((slope) => `${power}*${k}*${dent}^${power - 1}*${slope}`);
      return { energy: `${k}*${dent}^${power}`, gradient };
    },
  },

  "Hertz ball": {
    tags: ["local", "rough"],
    draw(scene) {
      const reach = scene.random.magnitude(Math.min(5 * scene.finest, 0.9), 1);
      // Its middle is higher than any member can climb.
      return { strength: scene.random.between(50, 100) / reach ** 2.5, ...drawObstacle(scene, reach) };
    },
    write({ strength, centre, reach }, pen) {
      const [k, sides] = [pen.number(strength, stiffness(2.5)), pen.from(centre)];
      const r = pen.radius(sides);
      const dent = pen.ramp(`(${pen.number(reach, LENGTH)} - ${r})`);
      const gradient = sides.map((side) => `(-2.5*${k}*${dent}^1.5*${side}/${r})`);
      return { energy: `${k}*${dent}^2.5`, gradient };
    },
  },

  ridge: {
    tags: ["local", "rough"],
    draw(scene) {
      const [hump, { point, normal }] = [drawHump(scene), scene.ahead()];
      const strength = scene.random.magnitude(0.2, 4) * scene.random.pick([1, 1, -0.5]);
      return { strength, ...hump, point: moved(point, normal, hump.width), normal };
    },
    write(term, pen) {
      const [height, width] = [pen.number(term.strength, ENERGY), pen.number(term.width, LENGTH)];
      const [depth, slopes] = depthBehind(term, pen);
      const [value, slope] = HUMPS[term.hump](`(${depth}/${width})`, pen);
      return {
        energy: `${height}*${value}`,
        gradient: slopes.map((n) => `${height}/${width}*${slope}*${n}`),
      };
    },
  },

  "hard wall": {
    tags: ["local", "jumping", "sharp"],
    draw: (scene) => ({ strength: HARD, ...scene.ahead() }),
    write: (term, pen) => ({
      energy: `${pen.number(term.strength, ENERGY)}*${pen.step(depthBehind(term, pen)[0])}`,
    }),
  },

  "step in V": {
    tags: ["local", "jumping", "sharp"],
    draw: (scene) => ({ strength: scene.random.signed(0.1, 1.5), ...scene.ahead() }),
    write: (term, pen) => POTENTIALS["hard wall"].write(term, pen),
  },

  "thin wall": {
    tags: ["local", "jumping", "sharp"],
    draw: (scene) => ({
      strength: scene.random.magnitude(0.3, 30),
      width: scene.random.magnitude(1e-4, 0.1),
      ...scene.ahead(),
    }),
    write(term, pen) {
      const inside = pen.within([depthBehind(term, pen)[0]], pen.number(term.width, LENGTH));
      return { energy: `${pen.number(term.strength, ENERGY)}*${inside}` };
    },
  },

  "hard disc": {
    tags: ["local", "jumping", "sharp"],
    draw: (scene) => ({ strength: HARD, ...drawObstacle(scene, scene.random.magnitude(scene.finest, 1)) }),
    write: ({ strength, centre, reach }, pen) => ({
      energy: `${pen.number(strength, ENERGY)}*${pen.within(pen.from(centre), pen.number(reach, LENGTH))}`,
    }),
  },

  "hard container": {
    tags: ["jumping", "sharp"],
    draw: ({ start, ahead }) => ({
      strength: HARD,
      centre: start,
      reach: Math.hypot(...moved(ahead().point, start, -1)),
    }),
    write({ strength, centre, reach }, pen) {
      const outside = pen.step(`(${pen.radius(pen.from(centre))} - ${pen.number(reach, LENGTH)})`);
      return { energy: `${pen.number(strength, ENERGY)}*${outside}` };
    },
  },
};
