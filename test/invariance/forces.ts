// The kinds of term that give a force. See terms.ts for what a kind has.
import { FORCE, LENGTH, PURE, RATE, SPEED, stiffness, TIME } from "./pen.ts";
import { drawHump, HUMPS } from "./potentials.ts";
import { listOf } from "./vectors.ts";

const onAxis = (axis, text) => listOf(axis + 1, (i) => (i === axis ? text : undefined));

/** A force of one direction, whose size is the term's strength times a function of time. */
const driven = ({ strength, direction }, pen, profile) => ({
  force: direction.map((value) => `${pen.number(strength * value, FORCE)}*${profile}`),
});

const drawWave = (scene) => ({
  strength: scene.random.between(0.2, 0.8),
  direction: scene.direction(),
  frequency: scene.random.between(0.8, 3),
  phase: scene.random.pick([0, scene.random.between(0, 6)]),
});
const phaseOf = ({ frequency, phase }, pen) =>
  `(${pen.number(frequency, RATE)}*${pen.t} + ${pen.number(phase, PURE)})`;

/** A brief force with an impulse of about 1. */
const drawKick = (scene, width) => ({
  strength: scene.random.between(0.2, 0.6) / width,
  direction: scene.direction(),
  middle: scene.random.between(0.7, 2.5),
  width,
});
const sinceMiddle = ({ middle }, pen) => `(${pen.t} - ${pen.number(middle, TIME)})`;

export const FORCES = {
  gate: {
    tags: ["local", "forced"],
    draw: (scene) => drawKick(scene, scene.random.magnitude(scene.finest / 4, 0.3)),
    write(term, pen) {
      const [since, width] = [sinceMiddle(term, pen), pen.number(term.width, TIME)];
      const edges = `${pen.step(`(${width} + ${since})`)}*${pen.step(`(${width} - ${since})`)}`;
      return driven(term, pen, pen.oneOf(pen.within([since], width), edges));
    },
  },

  pulse: {
    tags: ["local", "forced", "rough"],
    draw(scene) {
      const { hump, width } = drawHump(scene);
      return { hump, ...drawKick(scene, width) };
    },
    write(term, pen) {
      const u = `(${sinceMiddle(term, pen)}/${pen.number(term.width, TIME)})`;
      return driven(term, pen, HUMPS[term.hump](u, pen)[0]);
    },
  },

  "pulse train": {
    tags: ["forced", "pushing"],
    draw(scene) {
      const duty = scene.random.magnitude(0.01, 0.5);
      return { ...drawWave(scene), strength: scene.random.between(0.1, 0.3) / duty, duty };
    },
    write(term, pen) {
      const [u, edge] = [phaseOf(term, pen), pen.number(Math.PI * (0.5 - term.duty), PURE)];
      const open = pen.oneOf(
        `(atan(tan(${u})) - ${edge})`,
        `(atan2(sin(2*${u}), cos(2*${u}))/2 - ${edge})`,
        `(${u} - pi*round(${u}/pi) - ${edge})`,
      );
      return driven(term, pen, `heaviside(${open})`);
    },
  },

  sawtooth: {
    tags: ["forced", "pushing"],
    draw: drawWave,
    write(term, pen) {
      const u = phaseOf(term, pen);
      return driven(
        term,
        pen,
        pen.oneOf(
          `atan(tan(${u}))`,
          `atan2(sin(2*${u}), cos(2*${u}))/2`,
          `(mod(${u} + pi/2, pi) - pi/2)`,
          `saw(${u})`,
        ),
      );
    },
  },

  triangle: {
    tags: ["forced", "pushing"],
    draw: drawWave,
    write(term, pen) {
      const u = phaseOf(term, pen);
      const folded = `(abs(atan2(cos(${u}), -sin(${u}))) - pi/2)`;
      return driven(
        term,
        pen,
        pen.oneOf(`asin(sin(${u}))`, `(pi/2 - acos(sin(${u})))`, folded, `zigzag(${u})`),
      );
    },
  },

  // A force that grows with the bearing from a point, and so jumps on the cut of atan2.
  vane: {
    tags: ["forced", "pushing", "sharp", "rough"],
    leastSize: 2,
    draw: ({ random, start, direction }) => ({
      strength: random.between(0.1, 0.4),
      direction: direction(),
      centre: [start[0] + random.between(0.5, 2), start[1] + random.signed(0.2, 0.6)],
    }),
    write(term, pen) {
      const [a, b] = pen.from(term.centre);
      return driven(term, pen, `atan2(${b}, ${a})`);
    },
  },

  "linear drag": {
    tags: ["forced", "damping"],
    draw: ({ random, form, size }) => ({ strength: random.between(0.05, 0.3), axis: form.below(size) }),
    write: ({ strength, axis }, pen) => ({
      force: onAxis(axis, `(-${pen.number(strength, [0, -1, 1])}*${pen.v[axis]})`),
    }),
  },

  "air drag": {
    tags: ["forced", "damping", "rough"],
    draw: ({ random }) => ({ strength: random.between(0.03, 0.2) }),
    write({ strength }, pen) {
      const [c, speed] = [pen.number(strength, [-1, 0, 1]), pen.radius(pen.v)];
      return { force: pen.v.map((v) => `(-${c}*${speed}*${v})`) };
    },
  },

  // At a sharp feature, it would end in ever-faster bounces.
  "dry friction": {
    tags: ["forced", "damping", "pushing", "sticking"],
    shuns: ["sharp"],
    weight: 4,
    draw: ({ random, form, size }) => ({
      strength: random.between(0.1, 0.8),
      axis: form.below(size),
      belt: form.chance(0.3) ? random.signed(0.2, 0.8) : undefined,
    }),
    write({ strength, axis, belt }, pen) {
      const slip = belt === undefined ? pen.v[axis] : `(${pen.v[axis]} - ${pen.number(belt, SPEED)})`;
      return { force: onAxis(axis, `(-${pen.number(strength, FORCE)}*${pen.sign(slip)})`) };
    },
  },

  // A spring whose stretch z follows a law of its own: Maxwell's, Dahl's, or that of a thermostat.
  "inner spring": {
    tags: ["forced", "damping", "first-order"],
    weight: 2,
    draw: (scene) => ({
      strength: scene.random.between(0.3, 1.5),
      law: scene.form.pick(["Maxwell", "Dahl", "thermostat"]),
      axis: scene.form.below(scene.size),
      scale: scene.random.between(0.5, 2),
      level: scene.random.signed(0.2, 1),
    }),
    write({ strength, law, axis, scale, level }, pen) {
      const [z, v, rate] = [pen.firstOrder(), pen.v[axis], pen.number(scale, RATE)];
      const [length, above] = [pen.number(scale, LENGTH), `(${pen.q[axis]} - ${pen.number(level, LENGTH)})`];
      const laws = {
        Maxwell: `${v} - ${rate}*${z}`,
        Dahl: `${v} - ${pen.abs(v)}*${z}/${length}`,
        thermostat: `${rate}*(${length}*${pen.step(above)} - ${z})`,
      };
      return {
        force: onAxis(axis, `(-${pen.number(strength, stiffness(2))}*${z})`),
        rates: { [z]: laws[law] },
      };
    },
  },
};
