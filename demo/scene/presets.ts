import type { Scene } from "./scene.js";

export interface Preset {
  title: string;
  /** What to look for. */
  note: string;
  scene: Scene;
}

const PENDULUM: Scene = {
  formula: "-k*cos(x)",
  params: { k: 1 },
  methods: ["locally-exact", "leapfrog"],
  launches: [{ x: 0, p: 1.9 }],
  dt: 0.05,
  pace: 1,
  members: 100_000,
  xMin: -Math.PI,
  xMax: Math.PI,
  pMax: 3,
  cloudX: 0,
  cloudP: 1.4,
  cloudSize: 0.36,
};

function preset(title: string, note: string, changes: Partial<Scene>): Preset {
  return { title, note, scene: { ...PENDULUM, ...changes } };
}

/** The first is what the playground opens with. */
export const PRESETS: readonly Preset[] = [
  preset("Pendulum", "Members inside the dashed separatrix swing; those outside go over the top.", {}),
  preset(
    "Separatrix, from the paper",
    "With p₀ = 2 − 10⁻¹⁰ the pendulum just fails to reach the top. At a step of 0.9 the locally exact scheme turns back, as it should. Leapfrog goes over.",
    { dt: 0.9, pace: 0.1, launches: [{ x: 0, p: 1.9999999999 }], cloudP: 1.6, cloudSize: 0.3 },
  ),
  preset("Double well", "The cloud straddles the figure of eight, and is drawn out into both wells.", {
    formula: "b*x^4/4 - a*x^2/2",
    params: { b: 1, a: 1 },
    launches: [{ x: 0, p: 0.15 }],
    xMin: -2,
    xMax: 2,
    pMax: 1.4,
    cloudP: 0,
    cloudSize: 0.4,
  }),
  preset(
    "Harmonic oscillator",
    "Here the locally exact scheme is exact at any step below π/ω. Leapfrog runs ahead of the true motion.",
    {
      formula: "k*x^2/2",
      launches: [{ x: 2, p: 0 }],
      dt: 0.8,
      pace: 0.1,
      cloudP: 1.5,
      cloudSize: 0.25,
    },
  ),
  preset("Morse bond", "The period grows with the energy, until the bond breaks at H = D.", {
    formula: "D*(1 - exp(-a*x))^2",
    params: { D: 1, a: 1 },
    launches: [{ x: 0, p: 1.3 }],
    xMin: -1.2,
    xMax: 4.5,
    pMax: 1.8,
    cloudX: 0.9,
    cloudP: 0,
    cloudSize: 0.4,
  }),
  preset("Lennard-Jones wall", "A steep wall. Raise the step, and see which method still keeps the energy.", {
    formula: "4*ε*((σ/x)^12 - (σ/x)^6)",
    params: { ε: 1, σ: 1 },
    launches: [{ x: 1.8, p: 0 }],
    dt: 0.02,
    xMin: 0.9,
    xMax: 2.3,
    pMax: 1.9,
    cloudX: 1.35,
    cloudP: 0,
    cloudSize: 0.35,
  }),
  preset("Tilted washboard", "Some members stay in a well. The others slide down the slope for good.", {
    formula: "-cos(x) - tilt*x",
    params: { tilt: 0.15 },
    launches: [{ x: -6, p: 1.7 }],
    xMin: -10,
    xMax: 10,
    pMax: 3.6,
    cloudX: -5,
    cloudP: 0.4,
    cloudSize: 0.4,
  }),
  preset("Kink", "The force jumps at x = 0. The discrete gradient keeps the energy across the jump.", {
    formula: "g*abs(x)",
    params: { g: 1 },
    launches: [{ x: 2.5, p: 0 }],
    cloudX: 1.3,
    cloudP: 0,
  }),
];
