// What was run on the first release, commit 2fa61c5, to make its fixtures. Add no case that the release cannot run.

export const FOLDER = "release";

const ramp = (count, from, to) => Array.from({ length: count }, (_, i) => from + ((to - from) * i) / count);
const builtIn = (kind, params = {}) => ({ kind, params });

const swings = { potential: builtIn("pendulum"), x0: 0, p0: [0.3, 1.5, 2.5] };
const wells = { potential: "D*(1 - exp(-a*x))^2", params: { D: 2, a: [0.5, 1, 2] }, x0: 0, p0: 1.5 };
const METHODS = [
  ...["locally-exact", "discrete-gradient", "modified-discrete-gradient", "leapfrog"],
  ...["explicit-predictor", "locally-exact-symmetric", "locally-exact-6", "locally-exact-8"],
];

/** One for each function and each rewriting of the formula compiler. */
const FORMULAS = [
  ...["x^2/2 + x^4/4", "sin(x) + tan(x/4)^2", "atan(x)^2", "sqrt(1 + x^2)", "abs(x) + max(x - 1, 0)^2.5"],
  ...["log(cosh(x))", "-1/cosh(x)^2", "tanh(x)^2 + sinh(x/2)^2", "x^2 - 1/(1 + exp(3*x))", "2^x - x"],
  ...["x^2/2 - log(x + 3)", "(x + 3)^-2.7 + x^2", "1/(2*exp(x)) + x", "sqrt(x^2)^3", "min(x^2, 1 + x^4/9)"],
  ...["x^2 + 1/(3*(x + 4)^2)", "-(exp(-x^2) - 1)*4", "log(exp(x^2)) + log(1 + x^2)", "(x + 3)^(x/4) + x^2"],
];

/** By name: the function, and its options. */
export const CALLS = {
  ...Object.fromEntries(
    METHODS.flatMap((method) => [
      [`${method}, pendulum`, ["integrateBatch", { ...swings, method, dt: 0.02, steps: 500 }]],
      [`${method}, formula`, ["integrateBatch", { ...wells, method, mass: 2, dt: 0.1, tEnd: 7.03 }]],
    ]),
  ),
  ...Object.fromEntries(
    FORMULAS.map((potential) => [
      potential,
      ["integrateBatch", { potential, x0: [0.4, -0.9], p0: 0.7, dt: 0.01, steps: 400 }],
    ]),
  ),
  ...Object.fromEntries(
    ["harmonic", "duffing", "morse", "lennardJones", "toda", "radialKepler"].map((kind) => [
      kind,
      ["integrateBatch", { potential: builtIn(kind), x0: 1.2, p0: 0.1, mass: [1, 3], dt: 0.005, tEnd: 3 }],
    ]),
  ),
  "parameters named t, v, p, m and y": [
    "integrateBatch",
    {
      potential: "t*x^2 + v*x^4 + p*x + m*cos(y*x) + mass*x/9",
      params: { t: [1, 2], v: 0.25, p: 0.1, m: 3, y: 0.5 },
      ...{ x0: 1, p0: 0, mass: 2, dt: 0.01, tEnd: 2 },
    },
  ],
  "samples, backward": ["integrateBatch", { ...swings, dt: 0.02, t0: 1, tEnd: -4, saveAt: [1, 0.333, -4] }],
  "stops and samples": [
    "integrateBatch",
    { ...swings, dt: 0.02, steps: 200, saveEvery: 70, crossing: { x: 1, direction: "up", stop: true } },
  ],
  failures: [
    "integrateBatch",
    { potential: "k*x^2 - 1/x", params: { k: [0, 1e5, 1] }, x0: [1, 1, 0], p0: 0, dt: 0.01, tEnd: 3 },
  ],
  "tolerance with a method": [
    "integrateBatch",
    { ...wells, method: "locally-exact-8", tolerance: 1e-9, tEnd: 9, saveAt: [2], crossing: { p: 0 } },
  ],
  "tolerance alone": [
    "integrateBatch",
    { ...wells, tolerance: 1e-11, tEnd: 9, saveAt: [2], crossing: { p: 0 } },
  ],
  "skipped periods": ["integrateBatch", { ...swings, dt: 0.01, tEnd: 1e5, skipPeriods: true, saveAt: [777] }],
  "one trajectory": ["integrate", { ...swings, p0: 1, dt: 0.02, tEnd: 0.11, crossing: { x: 0.05 } }],
  orbits: ["analyzeOrbits", wells],
  "orbits of the pendulum": ["analyzeOrbits", { ...swings, p0: [0, 1, 2, 3] }],
  periods: ["measurePeriod", { ...swings, dt: 0.02, periods: 3 }],
};

/** Each is saved after `STEPS_SAVED` steps, and then takes `STEPS_AFTER` more. */
export const ENSEMBLES = {
  // Not a multiple of 8 steps, so that the force is one that was carried.
  "carried-force": { potential: builtIn("pendulum"), x0: 0, p0: ramp(67, 0.1, 3), dt: 0.02 },
  "failed-member": {
    potential: "L^2/(2*x^2) - t/x",
    params: { L: [0.8, 0, 1.1], t: [1, 2, 1.5] },
    ...{ x0: [1, 0.3, 2], p0: 0, mass: [1, 1, 2], dt: 0.005, t0: 3 },
  },
  "modified-scheme": {
    potential: "-cos(x)",
    method: "modified-discrete-gradient",
    ...{ x0: 6, p0: [0.2, 1], equilibrium: [6.2, 6.3], dt: 0.02 },
  },
};
export const STEPS_SAVED = 101;
export const STEPS_AFTER = 50;

export const INPUT = "id,x0,p0,m,v,y\na,1,0,2,0.25,7\nb,-0.5,0.3,1,0.5,8\n";

/** `INPUT` is their standard input. */
export const COMMANDS = [
  "run --potential pendulum --x0 0 --p0 0.5:2.5:3 --dt 0.02 --t-end 5",
  "run --potential m*x^2+v*x^4+t*x+p*x^3 --param t=0.1 --param p=0,0.1 -i - --dt 0.01 --steps 300",
  "run --potential x^2/2 -i - --keep m --keep v --dt 0.01 --t-end 1 --save-every 50",
  "run --potential y*x^2 -i - --mass 2 --dt 0.01 --t-end 3 --crossing x=0 --crossing-direction down",
  "run --potential morse --param D=2 --x0 0 --p0 1,NaN --tolerance 1e-8 --method locally-exact-8 --t-end 4",
  "orbits --potential -cos(x) --spatial-period 2*pi --x0 0 --p0 1,3",
  "period --potential duffing --x0 1,2 --p0 0 --dt 0.01 --periods 2",
];

/** Interrupted with the first 64 members written, and others halfway. */
export const CHECKPOINTED =
  "run --potential pendulum --x0 0 --p0 0.1:1.9:130 --dt 0.02 --t-end 3e4 --save-at 1,2.9e4 --samples samples.csv -o final.csv --workers 1 --checkpoint job";
