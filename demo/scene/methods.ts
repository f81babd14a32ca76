// The methods in a visitor's words, and which of them a system can take.
import type { Method } from "lexgrad";
import { METHODS } from "../../src/options/methods.js";
import { hasForce, uses } from "./formulas.js";
import type { Scene } from "./scene.js";

export const METHOD_TEXTS: Readonly<Record<Method, { label: string; about: string }>> = {
  "locally-exact": {
    label: "Locally exact",
    about: "keeps the energy to rounding error even at long steps, and is exact for small swings.",
  },
  "locally-exact-symmetric": {
    label: "Locally exact, symmetric",
    about: "keeps the energy, is exact for small swings, and retraces its steps when run backward.",
  },
  "locally-exact-6": {
    label: "Locally exact, order 6",
    about: "keeps the energy; half the step makes its error 64 times smaller.",
  },
  "locally-exact-8": {
    label: "Locally exact, order 8",
    about: "keeps the energy; half the step makes its error 256 times smaller.",
  },
  series: {
    label: "Series",
    about:
      "sums a Taylor series, and chooses its own steps to meet the tolerance. Take it as the true motion.",
  },
  "discrete-gradient": {
    label: "Discrete gradient",
    about: "keeps the energy, but falls behind the true motion even in small swings.",
  },
  "modified-discrete-gradient": {
    label: "Modified discrete gradient",
    about: "keeps the energy, and is exact for small swings about zero only.",
  },
  "locally-exact-midpoint": {
    label: "Locally exact midpoint",
    about:
      "is the midpoint rule with its step corrected for the local frequency. It does not keep the energy.",
  },
  "implicit-midpoint": {
    label: "Implicit midpoint",
    about: "is the textbook implicit rule. It keeps areas in phase space, but not the energy.",
  },
  "explicit-predictor": {
    label: "Explicit predictor",
    about: "is the first guess of the locally exact scheme, uncorrected. Its energy drifts.",
  },
  leapfrog: {
    label: "Leapfrog",
    about:
      "is the usual cheap choice. It keeps areas in phase space, but its energy strays as the step grows.",
  },
};

export function isMethod(name: string): name is Method {
  return Object.hasOwn(METHOD_TEXTS, name);
}

/** What keeps the system from being H = p²/2 + V(x), if anything does. */
export function generalityOf(scene: Scene): string | undefined {
  if (scene.coordinates.length > 1) return "two coordinates";
  if (scene.kind === "hamiltonian") return "a Hamiltonian";
  if (hasForce(scene)) return "a force";
  return uses(scene, "time", "formula") ? "a potential that changes with time" : undefined;
}

/** What the method cannot take in this system, if anything. */
export function obstacleTo(method: Method, scene: Scene): string | undefined {
  const { general } = METHODS[method];
  if (general !== "kicks") return general ? undefined : generalityOf(scene);
  if (scene.kind === "hamiltonian") return "a Hamiltonian";
  return uses(scene, "velocity", "force") ? "a force that depends on the velocity" : undefined;
}

/** The method, or the nearest in kind that takes the system. */
export function usableMethod(method: Method, scene: Scene): Method {
  if (!obstacleTo(method, scene)) return method;
  return METHODS[method].keepsEnergy ? "locally-exact-symmetric" : "implicit-midpoint";
}
