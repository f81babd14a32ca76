// A formula's `enclose` entry, compiled and run on the kernel's vector math as the search runs it.
import { Algebra } from "../../src/formula/expression/expression.ts";
import { expressionOf } from "../../src/formula/expression/vocabulary.ts";
import { watchlistOf } from "../../src/formula/lower/watchlist.ts";
import { WATCH_ENTRIES } from "../../src/formula/plugins/entries.ts";
import { addWatchlist } from "../../src/formula/plugins/watchlist.ts";
import { parseIn } from "../../src/formula/text/expand.ts";
import { PluginWriter } from "../../src/formula/wasm/module.ts";
import { BoundRow, LIST_STRIDE, NodeRow, PARAMETERS, ROW, TILE } from "../../src/kernel/contract.ts";
import { Kernel, tilesOf } from "../../src/kernel/kernel.ts";

const VARIABLES = ["x", "y"];
const NODE = (1 + VARIABLES.length * NodeRow.Count) * ROW;
const kernel = new Kernel();

export const parsed = (text) => parseIn({ text, label: "when" }, { coordinates: VARIABLES, given: [] });
export const treeOf = (text) => parsed(text).tree;

/** For a formula of x, y and the parameter c: a function from pieces (see pieces.ts) to their bounds. */
export function encloserOf(text, c = 0) {
  const algebra = new Algebra();
  const motion = VARIABLES.map(() => algebra.newVariable());
  const meanings = { x: motion[0], y: motion[1], c: algebra.of(algebra.graph.parameter(0)) };
  const writer = new PluginWriter(1);
  const watched = expressionOf(treeOf(text), algebra, { named: (name) => meanings[name] });
  const { entry, variables } = addWatchlist(
    writer,
    watchlistOf(
      [watched],
      motion.map((symbol) => ({ symbol })),
    ),
  );
  const plugin = writer.finish();
  const from = PARAMETERS + (plugin.rows + 1) * LIST_STRIDE;
  const [to, bounds] = [from + NODE, from + 2 * NODE];
  kernel.reserve(bounds + BoundRow.Count * ROW);

  function write(piece, lane) {
    [from, to].forEach((node, end) => {
      kernel.heap[node / 8 + lane] = end * piece.share;
      variables.forEach((row, place) => {
        const { ends, slopes, error } = piece[VARIABLES[row]];
        const at = node / 8 + (1 + place * NodeRow.Count) * TILE + lane;
        kernel.heap[at + NodeRow.High * TILE] = ends[end];
        kernel.heap[at + NodeRow.Low * TILE] = 0;
        kernel.heap[at + NodeRow.Slope * TILE] = slopes[end] / piece.share;
        kernel.heap[at + NodeRow.Error * TILE] = error / piece.share ** 4;
      });
    });
  }

  function read(lane) {
    const row = (index) => kernel.heap[bounds / 8 + index * TILE + lane];
    const rate = [row(BoundRow.LeastRate), row(BoundRow.MostRate)];
    return { value: [row(BoundRow.Lower), row(BoundRow.Upper)], rate, isBroken: rate.every(Number.isNaN) };
  }

  return (pieces) => {
    const [first] = kernel.link([plugin]);
    const { table } = kernel.exports;
    const enclose = table.get(first + entry + Object.keys(WATCH_ENTRIES).indexOf("enclose"));
    kernel.heap.fill(c, PARAMETERS / 8, PARAMETERS / 8 + TILE);
    table.get(first)(0, ROW);
    return [...tilesOf(pieces.length)].flatMap((tile) => {
      const lanes = pieces.slice(tile.first, tile.first + tile.count);
      lanes.forEach(write);
      enclose(from, to, bounds, 0, ROW);
      return lanes.map((_, lane) => read(lane));
    });
  };
}
