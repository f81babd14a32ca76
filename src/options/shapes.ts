// Types that follow `x0` and `rates`: which names a state has, and which of them have a momentum.
import type { PerMember } from "./per-member.js";

/** Numbers, or a formula that gives them. */
export type Value = PerMember | string;

/** An `x0`: one value, or an object whose keys name the variables. */
export type Start = Value | Readonly<Record<string, Value>>;

/** The keys of an object. A range stands for names that only the run knows. */
type NamesIn<Keyed> = [Extract<keyof Keyed, `${string}[${string}`>] extends [never] ? keyof Keyed : string;

/**
 * A `rates`: formulas by name, or the formula of the only variable. Where nothing is inferred, as in
 * `ReturnType<typeof createEnsemble>`, TypeScript takes this whole union. So any type that includes `undefined` means "none".
 */
export type Rates = string | Readonly<Record<string, string | undefined>> | undefined;

/** For an implementation, which takes any. */
export type AnyRates = NonNullable<Rates>;

/** One value, or with named variables one for each: the shape of `X0`. */
export type Like<X0 extends Start, Entry> = X0 extends Value
  ? Entry
  : string extends NamesIn<X0>
    ? Record<string, Entry>
    : { -readonly [Name in keyof X0]: Entry };

type Names<X0 extends Start> = X0 extends Value ? "x" : NamesIn<X0>;

/** The names that may have a rate. */
type MaybeRated<X0 extends Start, R extends Rates> = R extends string
  ? Names<X0>
  : R extends object
    ? keyof R
    : never;

/** The names that are sure to have one. A `Record<string, string>` is sure of none. */
type Rated<X0 extends Start, R extends Rates> = [R] extends [string]
  ? Names<X0>
  : [R] extends [object]
    ? keyof { [Name in keyof R as string extends Name ? never : undefined extends R[Name] ? never : Name]: 0 }
    : never;

/** The names that are sure to have a momentum. */
type Coordinates<X0 extends Start, R extends Rates> = Exclude<Names<X0>, MaybeRated<X0, R>>;

/** The names that may have one. */
type MaybeCoordinates<X0 extends Start, R extends Rates> = Exclude<Names<X0>, Rated<X0, R>>;

type ByName<Sure extends PropertyKey, Maybe extends PropertyKey, Entry> = [Maybe] extends [Sure]
  ? { [Name in Sure]: Entry }
  : { [Name in Sure]: Entry } & { [Name in Maybe]?: Entry };

/** The shape of `p`: that of `X0`, without the names that have a rate. */
export type LikeMomenta<X0 extends Start, R extends Rates, Entry> = undefined extends R
  ? Like<X0, Entry>
  : X0 extends Value
    ? Record<never, never> | ([MaybeCoordinates<X0, R>] extends [never] ? never : Entry)
    : string extends NamesIn<X0>
      ? Like<X0, Entry>
      : ByName<Coordinates<X0, R>, MaybeCoordinates<X0, R>, Entry>;

/** An option with an entry for each name that has a momentum. */
export type ByCoordinate<X0 extends Start, R extends Rates, Entry> = undefined extends R
  ? Like<X0, Entry>
  : [MaybeCoordinates<X0, R>] extends [never]
    ? never
    : LikeMomenta<X0, R, Entry>;

/** Refuses the names in `R` that `X0` lacks. */
export type OnlyNamesOf<X0 extends Start, R extends Rates> = undefined extends R
  ? undefined
  : R extends object
    ? string extends NamesIn<R>
      ? unknown
      : Record<Exclude<keyof R, Names<X0>>, never>
    : unknown;

type EnergyField = "energy" | "energyError";

type MayLackEnergy<Result> = Omit<Result, EnergyField> & Partial<Pick<Result, EnergyField & keyof Result>>;

/** `Result`, which promises an energy only if some name is sure to have a momentum. */
export type WithEnergyIfAny<Result, X0 extends Start, R extends Rates> = undefined extends R
  ? Result
  : [Coordinates<X0, R>] extends [never]
    ? MayLackEnergy<Result>
    : string extends Names<X0>
      ? MayLackEnergy<Result>
      : Result;
