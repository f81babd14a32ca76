// Adds what is read from a state to a table of states: the velocities of a lagrangian, and `outputs`.
import type { Input } from "../formula/calculations/calculation.js";
import type { Job } from "../options/job.js";
import type { Shaped } from "../options/layout.js";
import { arraysIn, objectOf } from "../trees.js";

export interface States {
  x: Shaped<Float64Array>;
  p: Shaped<Float64Array>;
}

/** Whose each of `count` states is, and when. */
export interface Places {
  count: number;
  memberAt(index: number): number;
  timeAt: Input;
}

/** Changes `states`, and returns it. */
export function withReadouts<Table extends States>(
  { readouts, layout, tables }: Job,
  states: Table,
  { count, memberAt, timeAt }: Places,
): Table {
  if (!readouts) return states;
  const { calculation, velocities, outputs: names, valuesOf, calculate } = readouts;
  const inputs = calculation.inputs.map((row): Input => {
    const { owner, name } = row as { owner?: string; name: string };
    if (owner === "t") return timeAt;
    if (owner === "x" || owner === "p") {
      const list = (
        layout.keysOf("x") ? (states[owner] as Record<string, Float64Array>)[name] : states[owner]
      ) as Float64Array;
      return (index) => list[index];
    }
    const { values } = valuesOf(row);
    return typeof values === "number" ? values : (index) => values[memberAt(index)];
  });
  const lists = calculation.outputs.map(() => new Float64Array(count));
  calculate(calculation, inputs, lists, tables);
  // Where there is no state, nothing is read from it: not even the time.
  const [first] = arraysIn(states.x);
  for (let i = 0; i < count; i++) if (Number.isNaN(first[i])) for (const list of lists) list[i] = Number.NaN;
  let next = 0;
  const take = (): Float64Array => lists[next++];
  return Object.assign(
    states,
    velocities.length > 0 && { v: layout.shaped("p", take) },
    names.length > 0 && { outputs: objectOf(names, take) },
  );
}

export function placesOfMembers(count: number, timeAt: Input): Places {
  return { count, memberAt: (index) => index, timeAt };
}

/** For lists by time and then by member. */
export function placesOfSamples(times: Float64Array, members: number): Places {
  return {
    count: times.length * members,
    memberAt: (index) => index % members,
    timeAt: (index) => times[Math.floor(index / members)],
  };
}

export function placesOfEvents(owners: Uint32Array, times: Float64Array): Places {
  return { count: owners.length, memberAt: (index) => owners[index], timeAt: (index) => times[index] };
}

/** The fields that `withReadouts` adds. */
export function readoutNames({ readouts }: Job): string[] {
  return [...(readouts?.velocities.length ? ["v"] : []), ...(readouts?.outputs.length ? ["outputs"] : [])];
}
