// The rows of the table, by the names that select them.
import { ORBITS, TEXTBOOK } from "../models/few-coordinates.ts";
import { cubicChain, morseChain, sineGordonRing, springNet } from "../models/lattices.ts";
import type { Model } from "../models/model.ts";
import { ionString, outerPlanets, starWithBodies } from "../models/particles.ts";

export const MODELS: Record<string, Model> = {
  ...TEXTBOOK,
  ...ORBITS,
  planets: { title: "The Sun and the outer planets", system: outerPlanets(16), tEnd: 2e5 },
  "planets-lone": { title: "The Sun and the outer planets", system: outerPlanets(1), tEnd: 2e5 },
  bodies: { title: "A star and 17 bodies", system: starWithBodies(18), tEnd: 100 },
  ions: { title: "Four ions in a Paul trap", system: ionString(16), tEnd: 200 },
  chain: { title: "Fermi–Pasta–Ulam–Tsingou chain", system: cubicChain(32, 16), tEnd: 500 },
  "chain-lone": { title: "Fermi–Pasta–Ulam–Tsingou chain", system: cubicChain(32, 1), tEnd: 500 },
  "morse-chain": { title: "Morse chain", system: morseChain(24), tEnd: 200 },
  "sine-gordon": { title: "Sine-Gordon ring", system: sineGordonRing(20, 16), tEnd: 60 },
  net: { title: "Net of 60 springs", system: springNet(5), tEnd: 100 },
};
