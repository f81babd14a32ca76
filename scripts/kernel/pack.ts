// The binary → the text and words that src/kernel/packing.ts reads.
import { FIRST, PAGE, PAGES } from "../../src/kernel/packing.ts";

/** More would cost more in the list of words than they save in the text. */
const RUNS = 64;

function byFrequency(items: number[]): number[] {
  const counts = new Map<number, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a).map(([item]) => item);
}

/** By byte pair encoding: the commonest pair of words becomes a word, again and again. */
export function packBytes(bytes: Uint8Array): { text: string; words: number[][] } {
  const words = Array.from({ length: 256 }, (_, byte) => [byte]);
  let list = [...bytes];
  const pairAt = (k: number): number => list[k] * 512 + list[k + 1];
  for (let run = 0; run < RUNS; run++) {
    const [pair] = byFrequency(list.slice(1).map((_, k) => pairAt(k)));
    const shorter: number[] = [];
    for (let k = 0; k < list.length; k += pairAt(k) === pair ? 2 : 1)
      shorter.push(pairAt(k) === pair ? words.length : list[k]);
    words.push([...words[pair >> 9], ...words[pair & 511]]);
    list = shorter;
  }
  const listed = byFrequency(list).filter((word, rank) => rank < PAGE || word > 255);
  const ranking = [...listed, ...Array(256).keys()];
  if (ranking.length > PAGE * (PAGES + 1)) throw new Error("The kernel's words need more pages");
  const text = list.map((word) => {
    const rank = ranking.indexOf(word);
    const last = String.fromCharCode(FIRST + PAGES + (rank % PAGE));
    return rank < PAGE ? last : String.fromCharCode(FIRST + Math.floor(rank / PAGE) - 1) + last;
  });
  return { text: text.join(""), words: listed.map((word) => words[word]) };
}
