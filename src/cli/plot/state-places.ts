// Where each kind of variable is among the state's columns, which are all of x and then all of p.
import { isAmong, placeIn } from "../../name-lists.js";
import type { Layout } from "../../options/layout.js";

export interface StatePlaces {
  coordinates: { name: string; position: number; momentum: number }[];
  firstOrder: { name: string; place: number }[];
}

export function statePlaces(layout: Layout): StatePlaces {
  const names = layout.keysOf("x") ?? ["x"];
  const withMomentum = layout.keysOf("p") ?? names;
  return {
    coordinates: withMomentum.map((name, k) => ({
      name,
      position: placeIn(names, name),
      momentum: names.length + k,
    })),
    firstOrder: names.flatMap((name, place) => (isAmong(withMomentum, name) ? [] : { name, place })),
  };
}
