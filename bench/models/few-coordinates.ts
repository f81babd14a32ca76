// Models of up to three coordinates, each with 64 members.
import { type Model, spread } from "./model.ts";

const across = (first: number, last: number): number[] => spread(first, last, 64);

const eccentricities = across(0.05, 0.9);

export const TEXTBOOK: Record<string, Model> = {
  pendulum: {
    title: "Pendulum",
    system: { potential: "-cos(x)", x0: { x: 0 }, p0: { x: across(0.1, 1.9) } },
    tEnd: 1000,
  },
  duffing: {
    title: "Driven Duffing",
    system: {
      potential: "x^2/2 + x^4/4",
      force: { x: "0.3*cos(w*t) - 0.1*v_x" },
      params: { w: across(0.5, 2) },
      x0: { x: 0 },
      p0: { x: 0 },
    },
    tEnd: 100,
  },
  "henon-heiles": {
    title: "Hénon–Heiles",
    system: {
      potential: "(x^2 + y^2)/2 + x^2*y - y^3/3",
      x0: { x: 0, y: 0.1 },
      p0: { x: across(0.05, 0.38), y: 0 },
    },
    tEnd: 200,
  },
  kepler: {
    title: "Kepler in the plane",
    system: {
      potential: "-1/sqrt(x^2 + y^2)",
      x0: { x: eccentricities.map((e) => 1 - e), y: 0 },
      p0: { x: 0, y: eccentricities.map((e) => Math.sqrt((1 + e) / (1 - e))) },
    },
    tEnd: 50,
  },
  "double-pendulum": {
    title: "Double pendulum",
    system: {
      hamiltonian: "(p_a^2/2 + p_b^2 - p_a*p_b*cos(a - b))/(1 + sin(a - b)^2) - 2*cos(a) - cos(b)",
      x0: { a: across(0.1, 0.9), b: 0.5 },
      p0: { a: 0, b: 0 },
    },
    tEnd: 20,
  },
};

const R2 = "(x^2 + y^2 + z^2)";

/** A Miyamoto–Nagai disc, a Hernquist bulge and a Navarro–Frenk–White halo. */
function galaxy(): Model {
  const disc = "-1/sqrt(x^2 + y^2 + (3.5 + sqrt(z^2 + 0.09))^2)";
  const bulge = `-0.15/(0.8 + sqrt${R2})`;
  const halo = `-9*log(1 + sqrt${R2}/18)/sqrt${R2}`;
  return {
    title: "Stars in a galaxy: disc, bulge and halo",
    system: {
      potential: [disc, bulge, halo].join(" "),
      x0: { x: across(4, 14), y: 0, z: 0.15 },
      p0: { x: 0.04, y: 0.4, z: 0.03 },
    },
    tEnd: 1000,
  };
}

/** In the Earth's radius and mass. */
function satellites(): Model {
  const [J2, J3] = [1.08262e-3, -2.53266e-6];
  const inclinations = across(0.1, 1.7);
  return {
    title: "Satellites, with J₂ and J₃",
    system: {
      potential: `-1/sqrt${R2} + ${J2 / 2}*(3*z^2/${R2} - 1)/${R2}^1.5 + ${J3 / 2}*z*(5*z^2/${R2} - 3)/${R2}^2.5`,
      x0: { x: 1.1, y: 0, z: 0 },
      p0: {
        x: 0.01,
        y: inclinations.map((angle) => 0.98 * Math.cos(angle)),
        z: inclinations.map((angle) => 0.98 * Math.sin(angle)),
      },
    },
    tEnd: 300,
  };
}

export const ORBITS: Record<string, Model> = {
  galaxy: galaxy(),
  "barred-halo": {
    title: "Stars in a turning logarithmic bar",
    system: {
      hamiltonian:
        "(p_x^2 + p_y^2 + p_z^2)/2 - 0.1*(x*p_y - y*p_x) + 0.5*log(0.04 + x^2 + y^2/0.81 + z^2/0.64)",
      x0: { x: across(0.8, 2), y: 0, z: 0.05 },
      p0: { x: 0, y: 0.9, z: 0.05 },
    },
    tEnd: 100,
  },
  satellites: satellites(),
};
