// Checks the options that say what the members are and how they are stepped.
import { MethodCode } from "../kernel/contract.js";
import { type ResolvedPotential, resolvePotential } from "../potentials/resolve.js";
import {
  checkChoice,
  checkKeys,
  checkObject,
  checkPerMember,
  checkPositive,
  type Given,
  mismatch,
} from "./check.js";
import type { Method, PerMember } from "./types.js";

export const METHODS: Readonly<Record<Method, MethodCode>> = {
  "locally-exact": MethodCode.LocallyExact,
  "discrete-gradient": MethodCode.DiscreteGradient,
  "modified-discrete-gradient": MethodCode.ModifiedDiscreteGradient,
  leapfrog: MethodCode.Leapfrog,
  "explicit-predictor": MethodCode.ExplicitPredictor,
  "locally-exact-symmetric": MethodCode.Symmetric,
  "locally-exact-6": MethodCode.Order6,
  "locally-exact-8": MethodCode.Order8,
};

export const SYSTEM_KEYS: readonly string[] = ["potential", "params", "x0", "p0", "mass", "spatialPeriod"];
export const SCHEME_KEYS: readonly string[] = [...SYSTEM_KEYS, "method", "equilibrium"];

export interface System {
  potential: ResolvedPotential;
  members: number;
  x0: PerMember;
  p0: PerMember;
  mass: PerMember;
  equilibrium: PerMember;
  /** 0 if V is not known to repeat. */
  spatialPeriod: number;
  method: Method;
}

export function valueFor(values: PerMember, member: number): number {
  return typeof values === "number" ? values : values[member];
}

/** A NaN or infinite mass in a list is one bad member; a mass that is not positive is a bad call. */
function checkMass(value: unknown): PerMember {
  const mass = checkPerMember("mass", value);
  if (typeof mass === "number") return checkPositive("mass", mass);
  for (let i = 0; i < mass.length; i++) {
    if (mass[i] <= 0) throw new RangeError(mismatch(`mass[${i}]`, "positive", mass[i]));
  }
  return mass;
}

function countMembers(inputs: readonly { name: string; values: PerMember }[]): number {
  let first: { name: string; length: number } | undefined;
  for (const { name, values } of inputs) {
    if (typeof values === "number") continue;
    first ??= { name, length: values.length };
    if (values.length !== first.length) {
      throw new RangeError(
        mismatch(name, `a number, or a list of ${first.length} like ${first.name}`, values),
      );
    }
  }
  return first?.length ?? 1;
}

/** Also refuses any option that is not in `keys`. */
export function checkSystem(options: unknown, keys: readonly string[]): System {
  const given: Given = checkObject("options", options);
  checkKeys("option", given, keys);
  const {
    mass: givenMass = 1,
    equilibrium: givenEquilibrium = 0,
    method = "locally-exact",
    spatialPeriod,
  } = given;
  const mass = checkMass(givenMass);
  const potential = resolvePotential(given.potential, given.params, mass);
  const inputs = {
    x0: checkPerMember("x0", given.x0),
    p0: checkPerMember("p0", given.p0),
    mass,
    equilibrium: checkPerMember("equilibrium", givenEquilibrium),
  };
  const named = Object.entries(inputs).map(([name, values]) => ({ name, values }));
  const ownPeriod = potential.kind === "pendulum" ? 2 * Math.PI : 0;
  return {
    ...inputs,
    potential,
    members: countMembers([...named, ...potential.parameters]),
    spatialPeriod: spatialPeriod === undefined ? ownPeriod : checkPositive("spatialPeriod", spatialPeriod),
    method: checkChoice("method", method, Object.keys(METHODS) as Method[]),
  };
}
