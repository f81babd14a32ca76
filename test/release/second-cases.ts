// What was run on the second release, commit dceee99, to make its fixtures. Add no case that the release cannot run.
//
// The motions are short, regular and in reduced units, and the release gets them right, so they can be held for ever.
// A fixed step of a method of low order crosses only switches that are written out: where a function hides one, cutting
// the step there or not would change the result by the method's error.

export const FOLDER = "release-2";

const IMPLICIT = [
  ...["locally-exact", "locally-exact-symmetric", "discrete-gradient"],
  ...["locally-exact-midpoint", "implicit-midpoint"],
];

const coupled = {
  potential: "-cos(a) + k*(a - b)^2/2 + b^4/4",
  params: { k: [0.5, 2] },
  ...{ x0: { a: 1, b: -0.2 }, p0: { a: 0, b: 0.4 }, mass: { a: 1, b: 2 } },
};
const driven = { potential: "x^2/2 + x^4/4", force: "F*cos(1.2*t)", params: { F: [0.2, 0.5] }, x0: 1, p0: 0 };
const damped = { potential: "-cos(x)", force: "-c*v", params: { c: [0.1, 0.6] }, x0: 2, v0: 0.2, mass: 1.5 };
const doublePendulum = {
  hamiltonian: "(p_a^2 + 2*p_b^2 - 2*p_a*p_b*cos(a - b))/(2*(1 + sin(a - b)^2)) - 2*cos(a) - cos(b)",
  ...{ x0: { a: [0.3, 0.6], b: 0.2 }, p0: 0 },
};
const kepler = { potential: "-1/sqrt(x^2 + y^2)", x0: { x: 1, y: 0 }, p0: { x: 0.1, y: [0.8, 1.1] } };
const sliding = { potential: "x^2/2", force: "-mu*sign(v)", params: { mu: [0.1, 0.7, 3] }, x0: 2, v0: 0 };
const stepped = { potential: "x^2/2 + heaviside(x)", x0: [-2, -1, 1], p0: 0 };
const bouncing = { potential: "x + 50*max(-x, 0)^2", x0: [0.5, 1], p0: 0 };

const batch = (...parts) => ["integrateBatch", Object.assign({}, ...parts)];
const byMethod = (methods, name, ...parts) =>
  Object.fromEntries(methods.map((method) => [`${method}, ${name}`, batch(...parts, { method })]));

const FIXED = { dt: 0.05, tEnd: 4.02 };
const VARIABLE = { tolerance: 1e-11, tEnd: 4 };

/** Each system with fixed steps, and with the series and a tolerance. */
const bothWays = (cases) =>
  Object.fromEntries(
    Object.entries(cases).flatMap(([name, system]) => [
      [`${name}, fixed steps`, batch(FIXED, system)],
      [`${name}, tolerance`, batch(VARIABLE, system)],
    ]),
  );

/** By name: the function, and its options. */
export const CALLS = {
  ...byMethod([...IMPLICIT, "series", "leapfrog"], "two masses", coupled, FIXED),
  ...byMethod([...IMPLICIT, "series", "leapfrog"], "driven", driven, FIXED),
  ...byMethod([...IMPLICIT, "series"], "hamiltonian", doublePendulum, FIXED),
  ...byMethod([...IMPLICIT, "series"], "friction", sliding, FIXED, { tEnd: 7 }),
  ...byMethod([...IMPLICIT, "series"], "jump", stepped, FIXED),
  ...byMethod([...IMPLICIT, "series"], "two masses, tolerance", coupled, { tolerance: 1e-5, tEnd: 2 }),
  ...byMethod([...IMPLICIT, "series"], "damped, tolerance", damped, { tolerance: 1e-5, tEnd: 2 }),
  ...bothWays({
    damped,
    "a built-in with a force": { ...damped, potential: { kind: "pendulum", params: {} } },
    "a force alone": { force: "mu*(1 - x^2)*v - x", params: { mu: [0.5, 1] }, x0: 2, p0: 0, mass: 2 },
    "time in V": { potential: "(1 - 0.4*cos(2*t))*x^2/2", x0: 1, p0: [0, 0.5], t0: 0.3 },
    "masses in the formulas": {
      potential: "m_y*y + (x^2 + y^2 + z^2)^2/4",
      force: { x: "v_y", y: "-v_x", z: "-0.1*m_z*v_z" },
      ...{ x0: { x: 1, y: 0, z: 0.5 }, v0: 0.2, mass: { x: 1, y: [1, 2], z: 3 } },
    },
    relativistic: { hamiltonian: "sqrt(1 + p^2) + x^2/2", x0: [0.5, 2], p0: 0 },
    "time in H": { hamiltonian: "exp(-0.2*t)*p^2/2 + exp(0.2*t)*x^2/2", x0: 1, p0: [0, 1] },
    "crossings of a level": { ...damped, crossing: { x: 1 } },
    "turning points": { ...driven, crossing: { p: 0, direction: "up" } },
    "a section": { ...coupled, crossing: { when: "a - b" } },
    "a stroboscope after a time": { ...driven, crossing: { when: "sin(5*t)", direction: "up", after: 2 } },
    "a stop": { ...kepler, crossing: { when: "x + 0.3", stop: true, direction: "down" }, saveAt: [1, 3.9] },
    samples: { ...coupled, saveAt: [0, 0.777, 2, 4] },
    backward: { ...damped, t0: 1, tEnd: -2, saveAt: [0.31, -2], crossing: { p: 0.5 } },
    "a belt": { ...sliding, force: "-mu*sign(v - 0.5)", x0: 0, params: { mu: [0.2, 1] } },
    "friction in two coordinates": {
      potential: "x^2/2 + y^2 + 0.2*x*y",
      force: { x: "-0.3*sign(v_x)", y: "-0.8*sign(v_y)" },
      ...{ x0: { x: [1.5, 0.1], y: 1 }, v0: 0 },
    },
    "a slanted jump": {
      potential: "(x^2 + y^2)/2 + h*heaviside(x + 2*y - 0.5)",
      ...{ params: { h: [0.2, 5] }, x0: { x: -1, y: -0.5 }, p0: { x: 0.3, y: 0 }, mass: { x: 1, y: 2 } },
    },
    "a force that is switched on": { ...driven, force: "F*heaviside(t - 1.234)" },
    "a damped contact": { ...bouncing, force: "-2*v*max(-x, 0)" },
    kinks: { potential: "abs(x) + min(y^2, 0.5 + y^2/4)", x0: { x: 0.7, y: [0.5, 1.5] }, p0: 0.1 },
    "an estimate of the error": { ...coupled, estimateError: true },
  }),
  "one coordinate by the series": batch({ potential: "(1 - exp(-x))^2", x0: 0, p0: [0.5, 1.2] }, VARIABLE),
  "an orbit, loosely": batch(kepler, { tolerance: 1e-6, tEnd: 4 }),
  "an orbit, tightly": batch(kepler, { tolerance: 1e-14, tEnd: 4 }),
  "a largest step": batch(doublePendulum, VARIABLE, { dt: 0.1 }),
  "friction, tolerance": batch(sliding, VARIABLE, { tEnd: 7 }),
  "jump, tolerance": batch(stepped, VARIABLE),
  "a contact of Hertz": batch(bouncing, VARIABLE, { potential: "x + 50*max(-x, 0)^2.5" }),
  "every seventh step, backward": batch(coupled, { dt: -0.05, steps: 20, saveEvery: 7 }),
  "one trajectory": ["integrate", { ...kepler, p0: { x: 0.1, y: 1 }, dt: 0.1, tEnd: 0.55 }],
  "one trajectory, tolerance": [
    "integrate",
    { ...damped, params: { c: 0.1 }, ...VARIABLE, saveAt: [0, 1.5, 4], crossing: { x: 0 } },
  ],
  "failures, fixed steps": batch(
    { potential: "k*(x^2 + y^2)/2 + sqrt(y + 2)", params: { k: [1, 1e4, 1, 1] } },
    { x0: { x: [1, 1, Number.NaN, 1], y: [0, 0, 0, -3] }, p0: 0, dt: 0.1, tEnd: 1 },
  ),
  "a fall into a pole": batch({ potential: "y^2/2 - 1/x", x0: { x: [1, 5], y: 1 }, p0: 0 }, VARIABLE),
  "an escape in finite time": batch({ force: "x^3", x0: [1, 0.1], p0: 0 }, VARIABLE),
  "too many steps": batch(driven, VARIABLE, {
    potential: "k*x^2/2",
    params: { F: 0.2, k: [1, 1e8] },
    maxSteps: 500,
  }),
};

/** Members at each of these places, that move one way and the other. A wrong branch may right itself in one of the two. */
const toAndFro = (places, speed) => ({
  x0: places.flatMap((x) => [x, x]),
  p0: places.flatMap(() => [speed, -speed]),
});

/** Likewise in each quadrant, about the origin. */
function circling(radius, speed) {
  const angles = [0.7, 2.3, -2.4, -0.9].flatMap((angle) => [angle, angle]);
  const turns = angles.map((_, k) => (k % 2 ? -speed : speed));
  const rounded = (value) => Math.round(100 * value) / 100;
  return {
    x0: {
      x: angles.map((a) => rounded(radius * Math.cos(a))),
      y: angles.map((a) => rounded(radius * Math.sin(a))),
    },
    p0: {
      x: angles.map((a, k) => rounded(-turns[k] * Math.sin(a))),
      y: angles.map((a, k) => rounded(turns[k] * Math.cos(a))),
    },
  };
}

/** Adds a coordinate z with friction to eight members: held for good, held until the drive grows, or sliding either way. */
const withFriction = ({ potential, x0, p0 }) => ({
  potential: `${potential} + z^2/2`,
  force: { z: "0.3*t - mu*sign(v_z)" },
  params: { mu: [3, 0.4, 0.4, 0.4, 0.4, 0.4, 3, 0.4] },
  x0: { ...(Array.isArray(x0) ? { x: x0 } : x0), z: [1, 0, 1.5, -1.5, 1.5, -1.5, -1, 0.1] },
  p0: { ...(Array.isArray(p0) ? { x: p0 } : p0), z: [0, 0, -0.5, 0.5, 0.8, -0.8, 0.1, 0] },
});

const SERIES = { dt: 0.02, tolerance: 1e-11 };
const RING = "2*(hypot(x, y) - 1)^2";
const TWISTED = `0.05*atan2(y, x)^2 + ${RING}`;
/** Either branch at x = 0 gives the right angle, except on the x axis. The last two cross that on their way inwards. */
function aboutTheAxes() {
  const { x0, p0 } = circling(1.1, 1);
  return {
    x0: { x: [...x0.x, 1.5, -1.5], y: [...x0.y, 0.15, 0.15] },
    p0: { x: [...p0.x, 0, 0], y: [...p0.y, -0.5, -0.5] },
  };
}
const rubbing = {
  potential: "x^2/2",
  force: "0.3*t - mu*sign(v)",
  params: { mu: [3, 3, 0.4, 0.4, 0.4, 0.4, 0.4] },
  ...{ x0: [1, 1, 0, 1.5, -1.5, 1.5, -1.5], p0: [0, 0.1, 0, -0.5, 0.5, 0.8, -0.8] },
};
const stairs = {
  potential: "x^2/2 + 0.5*heaviside(x) + 0.4*sign(x - 1)",
  ...toAndFro([-1.8, -0.5, 0.5, 1.4], 0.7),
};
/** With steps of 1/64 the first two meet a wall at the moment of the snapshot, and the others a little before it. */
const box = {
  potential: "5*heaviside(x - 1) + 5*heaviside(-1 - x)",
  ...{ x0: [54 / 64, -54 / 64, 0.85, -0.85], p0: [1, -1, 1, -1] },
};
/** Its wells are harmonic, so every engine steps them exactly. */
const TWO_WELLS = "(x - 2*x/abs(x))^2/2 + 0.3*x/abs(x)";

/** Each is saved after `STEPS_SAVED` steps, and then takes `STEPS_AFTER` more. */
export const ENSEMBLES = {
  friction: { ...rubbing, ...SERIES },
  "friction-fixed": { ...rubbing, dt: 0.02 },
  jumps: { ...stairs, ...SERIES },
  "jumps-fixed": { ...stairs, dt: 0.02 },
  bounce: { ...box, ...SERIES, dt: 1 / 64 },
  "bounce-fixed": { ...box, dt: 1 / 64 },
  "failed-member": { ...damped, x0: [2, Number.NaN], dt: 0.02, t0: 3, method: "implicit-midpoint" },
  hypot: { potential: RING, ...circling(1.2, 0.8), ...SERIES },
  atan2: { potential: TWISTED, ...aboutTheAxes(), ...SERIES },
  "atan2-fixed": { potential: TWISTED, ...aboutTheAxes(), dt: 0.02, method: "series" },
  "atan2-periodic": { potential: `0.1*cos(3*atan2(y, x)) + ${RING}`, ...aboutTheAxes(), ...SERIES },
  "atan2-cut": { potential: `0.1*atan2(y, x) + ${RING}`, ...aboutTheAxes(), ...SERIES },
  acos: { potential: "(acos(x/2) - 1.4)^2", ...toAndFro([-0.6, 0.9], 0.4), ...SERIES },
  cbrt: { potential: "cbrt(x)^5/3 + x^2", ...toAndFro([-0.8, 0.6], 0.5), ...SERIES },
  sinc: { potential: "-3*sin(x)/x", ...toAndFro([-3.2, -1.3, -0.3, 0.3, 1.3, 3.2], 0.8), ...SERIES },
  "log-over-r": {
    potential: "3*r^2 - log(1 + r)/r",
    x0: { r: [-0.55, -0.3, -0.06, 0.06, 0.3, 0.3] },
    p0: { r: [0.1, -0.6, 0.4, -0.4, 0.6, -0.1] },
    ...SERIES,
  },
  "hypot-then-abs": {
    ...withFriction({ potential: `${RING} + 0.2*abs(y - 0.1)`, ...circling(1.2, 0.8) }),
    ...SERIES,
  },
  "hypot-in-max": {
    potential: "4*max(hypot(x - 0.3, y) - 1, 0)^2 + 0.3*abs(x)",
    ...circling(1, 0.6),
    ...SERIES,
  },
  "atan2-then-max": {
    ...withFriction({ potential: `${TWISTED} + max(x - 0.2, 0)^2 + 0.2*abs(y)`, ...circling(1.1, 1) }),
    ...SERIES,
  },
  "atan2-then-bounce": {
    potential: `${TWISTED} + 5*heaviside(z - 1) + 0.2*abs(x - 0.1)`,
    x0: { ...circling(1.1, 1).x0, z: [0.801, 0.81, 0.5, 1.5, 0.801, 0.81, 1.5, 0.5] },
    p0: { ...circling(1.1, 1).p0, z: [1, 1, 1, -1, 1, 1, 1, -1] },
    ...SERIES,
  },
  "acos-then-abs": {
    ...withFriction({
      potential: "(acos(x/2) - 1.4)^2 + 0.3*abs(x)",
      ...toAndFro([-0.7, -0.3, 0.4, 0.9], 0.4),
    }),
    ...SERIES,
  },
  "cbrt-then-sign": {
    ...withFriction({
      potential: "cbrt(x)^5/3 + x^2 + 0.1*sign(x - 0.7)",
      ...toAndFro([-0.8, -0.4, 0.35, 1.1], 0.5),
    }),
    ...SERIES,
  },
  "sinc-then-abs": {
    ...withFriction({
      potential: "-3*sin(x)/x + 0.3*abs(x - 0.1)",
      ...toAndFro([-1.6, -0.3, 0.5, 1.6], 0.8),
    }),
    ...SERIES,
  },
  "quotient-sign": { potential: TWO_WELLS, ...toAndFro([-2.5, 1.3], 0.5), dt: 0.02 },
  "quotient-sign-met": { potential: TWO_WELLS, x0: [-0.05, -0.03, 0.05], p0: [2, 0.8, -1], dt: 0.001 },
};
export const STEPS_SAVED = 10;
export const STEPS_AFTER = 150;

export const INPUT = "id,x0,y0,p0_x,p0_y,mass_y\na,1,0,0,0.9,1\nb,0.8,0.3,-0.2,1.5,2\n";

/** `INPUT` is their standard input. */
export const COMMANDS = [
  "run --potential -cos(x) --force -c*v+0.3*cos(t) --param c=0.1,0.5 --x0 1 --v0 0 --dt 0.05 --t-end 3",
  "run --potential -1/sqrt(x^2+y^2) --coordinates x,y -i - --tolerance 1e-11 --t-end 3",
  "run --hamiltonian sqrt(1+p^2)+x^2/2 --x0 1,NaN --p0 0 --method implicit-midpoint --dt 0.1 --steps 30 --estimate-error",
  "run --force x=v_y --force y=-v_x --x0 x=0 --x0 y=0 --v0 1 --mass y=1,2 --dt 0.1 --t-end 2 --save-every 10",
  "run --potential x^2/2 --force -0.3*sign(v) --x0 2,3 --p0 0 --tolerance 1e-11 --t-end 9 --crossing-when x-0.5 --crossing-after 2",
  "run --potential x^2/2+heaviside(x) --x0 -2,-1 --p0 0 --method series --dt 0.1 --t-end 3 --crossing x=0.5 --crossing-stop",
];

/**
 * Interrupted with the first 64 members written, and others halfway: those are driven faster, and so take longer.
 * The damping keeps errors from growing.
 */
export const CHECKPOINTED =
  "run --potential x^2/2+max(x,0)^2/9 --force w*cos(w*t)-v --param w=1:20:130 --x0 0 --p0 0 --tolerance 1e-12 --t-end 300 --save-at 299 --samples samples.csv -o final.csv --plot plot.svg --workers 1 --checkpoint job";
