// Reaches every per-member list in a set of options, to copy or cut them all alike.
import type { PerMember, SchemeOptions } from "./types.js";

/** New options with `change` applied to each list. The options must have passed their check. */
export function mapPerMember<Options extends SchemeOptions>(
  options: Options,
  change: (values: ArrayLike<number>) => ArrayLike<number>,
): Options {
  const changed = <Value extends PerMember | undefined>(values: Value): PerMember | Value =>
    typeof values === "object" ? change(values) : values;
  const allChanged = (params: Readonly<Record<string, PerMember>> = {}): Record<string, PerMember> =>
    Object.fromEntries(Object.entries(params).map(([name, values]) => [name, changed(values)]));
  const { potential, params, x0, p0, mass, equilibrium } = options;
  return {
    ...options,
    potential:
      typeof potential === "string" || "V" in potential
        ? potential
        : { kind: potential.kind, params: allChanged(potential.params) },
    params: params && allChanged(params),
    x0: changed(x0),
    p0: changed(p0),
    mass: changed(mass),
    equilibrium: changed(equilibrium),
  };
}
