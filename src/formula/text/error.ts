/** Characters shown on each side of the place. */
const CONTEXT = 40;

export interface Source {
  text: string;
  /** The option that it was given as. */
  label: string;
  /** A built-in, or a level of x or p: its x and p are those of the one coordinate, and its parameters are its own. */
  isOwn?: boolean;
  /** Under a key that is a range: the values of its indices. */
  indices?: Readonly<Record<string, number>>;
}

/** An error that shows its place in the text, and has the place's offset as `position`. */
export function formulaError(
  problem: string,
  { text, label, indices = {} }: Source,
  position: number,
  Kind: new (message: string) => Error = TypeError,
): Error {
  const from = Math.max(0, position - CONTEXT);
  const excerpt = text.slice(from, position + CONTEXT).replace(/[\s\p{C}]/gu, " ");
  const where = [label, ...Object.entries(indices).map(([name, value]) => `${name} = ${value}`)].join(", ");
  const message = `${where}, at character ${position + 1}: ${problem}\n  ${excerpt}\n  ${" ".repeat(position - from)}^`;
  return Object.assign(new Kind(message), { position });
}
