// A model as plain data, which lexgrad takes as options and another program as JSON; and what writing one needs.

export type Values = number | number[];

export interface System {
  potential?: string;
  hamiltonian?: string;
  force?: Record<string, string>;
  params?: Record<string, Values>;
  mass?: Record<string, number>;
  x0: Record<string, Values>;
  p0: Record<string, Values>;
}

export interface Model {
  title: string;
  system: System;
  tEnd: number;
}

export function times<Item>(count: number, item: (k: number) => Item): Item[] {
  return Array.from({ length: count }, (_, k) => item(k));
}

/** Even steps from `first` to `last`. A lone member has `first`. */
export function spread(first: number, last: number, members: number): number[] {
  return times(members, (k) => first + ((last - first) * k) / Math.max(members - 1, 1));
}

/** Each (i, j) with j < i < count. */
export function pairsAmong(count: number): [number, number][] {
  return times(count, (i) => times(i, (j): [number, number] => [i, j])).flat();
}

export function atRest(potential: string, starts: [name: string, x0: Values][]): System {
  return {
    potential,
    x0: Object.fromEntries(starts),
    p0: Object.fromEntries(starts.map(([name]) => [name, 0])),
  };
}

export function membersOf({ x0, p0, params }: System): number {
  return Object.values({ ...params, ...x0 })
    .concat(Object.values(p0))
    .reduce((most: number, values) => (typeof values === "number" ? most : Math.max(most, values.length)), 1);
}
