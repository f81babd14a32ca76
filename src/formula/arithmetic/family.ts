// A large system is a few shapes of term, many times over. The terms of one shape are a *family*, and one expression or
// operation then stands for all of them. Two things lead from one family to another: a gather, and a total.

export interface Family {
  id: number;
  size: number;
}

/** In `Link.places`: the term has no place. */
export const NOWHERE = -1;

/** Gives each term of a family a place in another: the value that it gathers, or the total that it adds to. */
export interface Link {
  id: number;
  from: Family;
  /** Missing for a single value. */
  to?: Family;
  places: Int32Array;
}

/** How many values there are. */
export function sizeOf(family: Family | undefined): number {
  return family?.size ?? 1;
}

/** Where each family begins if they lie one after another, and last where they end. */
export function startsOf(families: readonly (Family | undefined)[]): number[] {
  const starts = [0];
  for (const family of families) starts.push(starts[starts.length - 1] + sizeOf(family));
  return starts;
}

/** It leaves every term where it is. */
export function isIdentity({ from, to, places }: Link): boolean {
  return from === to && places.every((place, k) => place === k);
}

/** Makes families and links, each link once. */
export class Families {
  private count = 0;
  private readonly links = new Map<string, Link>();

  /** Where a link must start from a value that is in no family, such as the time. */
  readonly single: Family = this.create(1);

  create(size: number): Family {
    return { id: this.count++, size };
  }

  link(from: Family, to: Family | undefined, places: Int32Array): Link {
    const key = `${from.id} ${to?.id} ${places.join()}`;
    if (!this.links.has(key)) this.links.set(key, { id: this.links.size, from, to, places });
    return this.links.get(key) as Link;
  }

  /** From all the terms to a single value. */
  toOne(from: Family): Link {
    return this.link(from, undefined, new Int32Array(from.size));
  }
}
