// The changes of description that must leave a motion as it is. Each gives a view for write.ts, or none if it
// does not apply. What shapes a formula comes from `form`, and numbers from `random`.
//
// Two fields of a view are for the judge: `keepsBits`, and `slack`, a factor on the error that is allowed.
import { CAREFUL, takesAnySystem } from "./stepping.ts";
import { has, isTagged } from "./terms.ts";
import { anyRotation } from "./vectors.ts";
import { write } from "./write.ts";

const anyUnits = (random) => [1e10, 1e9, 1e25].map((most) => random.magnitude(1 / most, most));
const textOf = (system, view) => JSON.stringify(write(system, view).call);

const takesMomenta = (system) =>
  takesAnySystem(system.stepping) &&
  system.stepping.method !== "leapfrog" &&
  !has(system, "jumping") &&
  !/sign|heaviside/.test(textOf(system, {}));

export const TRANSFORMS = {
  "shorter steps": () => ({ stepping: CAREFUL }),

  "another spelling"(system, { form }) {
    // Neither is a multiple of any number of spellings, so every choice changes.
    const view = { respelling: form.pick([1, 11]) };
    return textOf(system, view) !== textOf(system, {}) && view;
  },

  // Turned friction would be friction between coordinates. A line has one turn: it is mirrored.
  "turned axes": (system, { random }) =>
    !has(system, "sticking") && {
      turn: system.masses.length > 1 ? anyRotation(system.masses.length, random) : [[-1]],
    },

  "shifted axes": ({ masses }, { random }) => ({
    origin: masses.map(() => random.signed(1, 30)),
    epoch: random.signed(1, 30),
  }),

  "other units": (_, { random }) => ({ units: anyUnits(random) }),

  "a unit for each coordinate": ({ masses }, { random }) =>
    masses.length > 1 && { units: anyUnits(random), stretch: masses.map(() => random.magnitude(1e-9, 1e9)) },

  "a decoupled coordinate": ({ stepping }, { form, random }) =>
    takesAnySystem(stepping) && {
      companion: {
        mass: random.magnitude(1e-30, 1e30),
        speed: random.magnitude(1e-10, 1e10),
        frequency: form.chance(0.5) ? random.between(0.3, 2) : 0,
      },
    },

  // So many coordinates are always rolled into loops, and the system's own terms with them.
  "in a crowd": ({ stepping }, { form, random }) =>
    takesAnySystem(stepping) &&
    form.chance(0.25) && {
      companion: {
        count: 133,
        mass: random.magnitude(1e-3, 1e3),
        speed: 1,
        frequency: random.between(0.3, 1),
      },
    },

  "a zero force": (system) =>
    takesAnySystem(system.stepping) && !has(system, "forced") && { hasZeroForce: true },

  "first-order rates"(system) {
    const view = { isFirstOrder: true };
    const { stepping } = system;
    return takesAnySystem(stepping) && stepping.method !== "leapfrog" && write(system, view).call && view;
  },

  "a lagrangian": ({ stepping }) =>
    takesAnySystem(stepping) && stepping.method !== "leapfrog" && { energyAs: "lagrangian" },

  // Only H = Σp²/2m + V says what a jump does.
  "a gauge": (system) => takesMomenta(system) && { energyAs: "gauged lagrangian" },
  "a hamiltonian": (system) => takesMomenta(system) && { energyAs: "hamiltonian" },

  "definitions and sums": () => ({ usesDefinitions: true }),

  "an observer": ({ isWatched }) => ({ isWatched: !isWatched, keepsBits: true }),

  "a start from further away"({ terms, stepping }, { random }) {
    if (!terms.every((term) => isTagged(term, "local"))) return undefined;
    const lead = random.magnitude(1, stepping.tolerance ? 1000 : 5);
    // A step's error is relative to the distance that it covers.
    return { lead, slack: 1 + lead / 30 };
  },

  "a run cut in two": ({ span }, { random }) => ({ cut: span * random.between(0.1, 0.9) }),
};
