// The kernel as ASCII text. Base64 shifts equal runs of bytes apart, and gzips far worse. Here a *word* is a byte or a
// common run of bytes, and the text lists words by their rank: the commonest take one character, and the others two.
// After the listed words come the 256 single bytes.

/** Printable characters begin here. The first PAGES of them pick a page of ranks for the next character. */
export const FIRST = 35;
export const PAGES = 4;
export const PAGE: number = 127 - FIRST - PAGES;

export function unpackBytes(
  text: string,
  words: readonly (readonly number[])[],
  length: number,
): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let i = 0, at = 0; i < text.length; i++) {
    let rank = text.charCodeAt(i) - FIRST - PAGES;
    if (rank < 0) rank = (rank + PAGES + 1) * PAGE + text.charCodeAt(++i) - FIRST - PAGES;
    if (rank >= words.length) bytes[at++] = rank - words.length;
    else for (let k = 0; k < words[rank].length; k++) bytes[at++] = words[rank][k];
  }
  return bytes;
}
