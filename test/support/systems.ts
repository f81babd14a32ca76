// What tests and benchmarks both run on.
import type { FunctionPotential, Method } from "lexgrad";

export const ORDERS = {
  leapfrog: 2,
  "discrete-gradient": 2,
  "modified-discrete-gradient": 2,
  "locally-exact": 3,
  "explicit-predictor": 3,
  "locally-exact-symmetric": 4,
  "locally-exact-6": 6,
  "locally-exact-8": 8,
} satisfies Partial<Record<Method, number>>;
export const METHODS = Object.keys(ORDERS) as Method[];
export const CONSERVING = METHODS.filter(
  (method) => method !== "leapfrog" && method !== "explicit-predictor",
);

export const PENDULUM_FUNCTIONS: FunctionPotential = { V: (x) => -Math.cos(x), dV: Math.sin, d2V: Math.cos };

/** The methods that only the general engine has, and so are not in `METHODS`. */
export const GENERAL_ONLY_METHODS: Method[] = ["implicit-midpoint", "locally-exact-midpoint", "series"];
