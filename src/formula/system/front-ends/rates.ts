// The front end of first-order variables: ż is the formula that was given.
import { type Block, Role } from "../system.js";
import type { SystemReader } from "../system-reader.js";

export function fromRates(reader: SystemReader): Block {
  const { text, firstOrder, switches } = reader;
  return {
    field: "x",
    role: Role.FirstOrder,
    variables: firstOrder.map((symbol, k) => ({
      name: text.firstOrder[k],
      symbol,
      rate: switches.smooth(reader.read(text.rates[k])),
    })),
  };
}
