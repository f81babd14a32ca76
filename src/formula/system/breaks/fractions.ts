// An expression as a numerator over a divisor that is never negative. Neither has a pole, so both can be followed through one.
import { reachable } from "../../arithmetic/reachable.js";
import { bottomUp, type Expression, operandsOf } from "../../expression/expression.js";
import { asPower, raised } from "../../expression/functions/powers.js";
import { Sign, signFrom } from "../../expression/signs.js";

/** By its factors, with their exponents. */
type Divisor = ReadonlyMap<Expression, number>;

interface Fraction {
  numerator: Expression;
  divisor: Divisor;
}

/** Higher powers of a length in SI units could underflow. Such a part keeps its poles. */
const MOST_DEGREE = 4;

const whole = (numerator: Expression): Fraction => ({ numerator, divisor: new Map() });

function joined(a: Divisor, b: Divisor, join: (m: number, n: number) => number): Divisor {
  const factors = new Set([...a.keys(), ...b.keys()]);
  return new Map([...factors].map((factor) => [factor, join(a.get(factor) ?? 0, b.get(factor) ?? 0)]));
}

function power(u: Expression, n: number): Expression {
  return u.fixed && n < 2 ? u : raised(u, u.algebra.graph.of(n));
}

function times(first: Expression, factors: Divisor): Expression {
  return [...factors].reduce(
    (product, [factor, n]) => (n === 0 ? product : product.times(power(factor, n))),
    first,
  );
}

/** The numerator that a fraction has over a multiple of its divisor. */
function over({ numerator, divisor }: Fraction, common: Divisor): Expression {
  return times(
    numerator,
    joined(common, divisor, (m, n) => m - n),
  );
}

export class Fractions {
  private readonly known = new Map<Expression, Fraction>();
  private readonly signOf = bottomUp(signFrom);

  /** `sideOf` gives ±1, by a switch. */
  constructor(private readonly sideOf: (u: Expression) => Expression) {}

  private isPole = (part: Expression): boolean => {
    const [base, exponent] = asPower(part);
    return exponent.kind === "constant" && exponent.value < 0 && this.signOf(base) !== Sign.Positive;
  };

  hasPole(u: Expression): boolean {
    return reachable([u]).some(this.isPole);
  }

  /** Nothing if it has no pole that can be cleared. */
  of(u: Expression): [numerator: Expression, divisor: Expression] | undefined {
    const { numerator, divisor } = this.hasPole(u) ? this.fractionOf(u) : whole(u);
    return divisor.size > 0 ? [numerator, times(u.algebra.of(1), divisor)] : undefined;
  }

  private fractionOf(u: Expression): Fraction {
    const fraction = this.known.get(u) ?? this.workOut(u);
    const degree = [...fraction.divisor.values()].reduce((total, n) => total + n, 0);
    this.known.set(u, degree > 0 && degree <= MOST_DEGREE ? fraction : whole(u));
    return this.known.get(u) as Fraction;
  }

  private workOut(u: Expression): Fraction {
    const { head, args, algebra } = u;
    if (head.kind === "call") return this.ofPower(u);
    if (head.kind !== "sum" && head.kind !== "product" && head.kind !== "choice") return whole(u);
    const parts = (head.kind === "choice" ? args : operandsOf(head.kind, u)).map((part) =>
      this.fractionOf(part),
    );
    const join = head.kind === "product" ? (m: number, n: number): number => m + n : Math.max;
    const divisor = parts.map((part) => part.divisor).reduce((a, b) => joined(a, b, join));
    if (divisor.size > MOST_DEGREE) return whole(u);
    if (head.kind === "product")
      return { numerator: parts.map((part) => part.numerator).reduce((a, b) => a.times(b)), divisor };
    if (head.kind !== "choice")
      return { numerator: parts.map((part) => over(part, divisor)).reduce((a, b) => a.plus(b)), divisor };
    // Each side keeps its own divisor, so that neither vanishes at the other's pole.
    const [a, b] = parts.map((part) => times(algebra.of(1), part.divisor));
    const chosen = algebra.choice(head.mask, a, b);
    return {
      numerator: algebra.choice(head.mask, parts[0].numerator, parts[1].numerator),
      divisor: new Map(chosen.fixed ? [] : [[chosen, 1]]),
    };
  }

  private ofPower(u: Expression): Fraction {
    const [base, { kind, value: n }] = asPower(u);
    if (base === u || kind !== "constant" || Math.abs(n) > MOST_DEGREE || (n < 0 && !this.isPole(u)))
      return whole(u);
    if (!Number.isInteger(n))
      return n > 0 ? whole(u) : { numerator: u.algebra.of(1), divisor: new Map([[power(base, -n), 1]]) };
    const { numerator, divisor } = this.fractionOf(base);
    const raisedDivisor = new Map([...divisor].map(([factor, m]) => [factor, m * Math.abs(n)]));
    if (n > 0) return { numerator: power(numerator, n), divisor: raisedDivisor };
    const side =
      n % 2 === 0 || this.signOf(numerator) !== Sign.Any ? u.algebra.of(1) : this.sideOf(numerator);
    return {
      numerator: times(side, raisedDivisor),
      divisor: new Map(
        numerator.fixed ? [[side.times(power(numerator, -n)), 1]] : [[side.times(numerator), -n]],
      ),
    };
  }
}
