// The names in a job's formulas that may be given a value.
import type { Source } from "../formula/text/error.js";
import type { NameUse, Reading } from "../formula/text/expand.js";
import type { Scope } from "../formula/text/names.js";
import { readingsOf } from "../formula/text/reading.js";
import { type Entry, sourceOf } from "./entries.js";

export interface Use {
  /** What it stands for, if that is not a parameter. */
  otherwise?: string;
  /** A column of the same name gives its value. Not so for the t or v of a force, which stay the time and the velocity. */
  isColumn: boolean;
  use?: NameUse;
}

/** The most characters over all formulas, and the most parts once they are written out, that are sure to compile in about a second. */
const SMALL_SYSTEM = { characters: 600, parts: 300 };

/** In these, m can only be a parameter. */
const MASSLESS = ["hamiltonian", "lagrangian", "mass", "params"];
const STARTS = ["x0", "p0", "v0"];

export class Uses {
  /** In the order of their first use. */
  readonly byName: Map<string, Use> = new Map();
  private readonly alwaysNeeded = new Set<string>();
  private readonly neededByValue = new Map<Entry<string>, string[]>();
  private readonly readings = new Set<Reading>();
  private readonly size = { characters: 0, parts: 0 };

  /** @param hasMass false for a hamiltonian or a lagrangian, which has no mass but its own parameters. */
  constructor(
    private readonly scope: Scope,
    private readonly hasMass: boolean,
  ) {}

  get isLarge(): boolean {
    return this.size.characters > SMALL_SYSTEM.characters || this.size.parts > SMALL_SYSTEM.parts;
  }

  private note(option: string, use: NameUse): void {
    const { name, kind } = use;
    const readsNoMass = MASSLESS.includes(option) || (!this.hasMass && STARTS.includes(option));
    const isParameter = kind === "parameter" || (kind === "mass" && readsNoMass);
    const isVariable = kind === "position" || kind === "first-order";
    if (isVariable || this.byName.has(name) || (name === "mass" && !isParameter)) return;
    this.byName.set(name, {
      otherwise: isParameter ? undefined : kind,
      // Unlike t and v, deg is a name that a file's parameter may well have.
      isColumn: isParameter || option === "potential" || name === "deg",
      use,
    });
  }

  /** Returns the names that it reads, also through definitions. */
  private read(option: string, formula: Source): string[] {
    return [...readingsOf([formula], this.scope)].flatMap(([{ text }, reading]) => {
      if (!this.readings.has(reading)) {
        this.readings.add(reading);
        this.size.characters += text.length;
        this.size.parts += reading.parts;
      }
      for (const use of reading.uses.values()) this.note(option, use);
      return [...reading.uses.keys()];
    });
  }

  addFormula(option: string, source: Source): void {
    for (const name of this.read(option, source)) this.alwaysNeeded.add(name);
  }

  /** The formula of a start, a mass or a parameter, which a column of the input may still replace. */
  addValue(option: string, entry: Entry<string>): void {
    this.neededByValue.set(entry, this.read(option, sourceOf(option, entry)));
  }

  /** The names that are read while these values are formulas. The library refuses any other parameter. */
  neededWith(values: readonly { entry: Entry<string>; parameter?: string }[]): Set<string> {
    const needed = new Set(this.alwaysNeeded);
    const add = (entry: Entry<string> | undefined): void => {
      for (const name of (entry && this.neededByValue.get(entry)) ?? []) needed.add(name);
    };
    for (const { entry, parameter } of values) if (!parameter) add(entry);
    const ofParameters = new Map(values.map(({ entry, parameter }) => [parameter, entry]));
    for (const name of needed) add(ofParameters.get(name));
    return needed;
  }
}
