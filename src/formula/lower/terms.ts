// Expressions → their terms over one step.

import {
  choice,
  clamped,
  compose,
  constant,
  extremum,
  isConstant,
  product,
  sum,
  type Term,
} from "../arithmetic/term.js";
import { bottomUp, type Expression, type Linked, linked } from "../expression/expression.js";
import { asPower } from "../expression/functions/powers.js";
import { mayOverflow, Sign, signFrom } from "../expression/signs.js";

/** The slope of a radius is x/r. At the tip r = 0 the pulls of all directions cancel, so there 1/r counts as 0. */
function zeroAtTip(power: Term, radicand: Term): Term {
  const [start, end] = (["start", "end"] as const).map((side) => {
    const [value, ...slopes] = power[side];
    return [radicand[side][0].eq(0).and(value.eq(Number.POSITIVE_INFINITY)).select(0, value), ...slopes];
  });
  return { ...power, start, end };
}

/** A gather keeps all that is known of its argument. A total has no low part, and no factors. */
function linkedTerm(head: Linked, parts: readonly Term[]): Term {
  const orders = Math.min(...parts.map(({ start }) => start.length));
  const [start, end] = (["start", "end"] as const).map((side) =>
    Array.from({ length: orders }, (_, k) => linked(head, parts, (part) => part[side][k])),
  );
  const term = {
    start,
    end,
    secant: linked(head, parts, ({ secant }) => secant),
    step: (parts.find(({ step }) => !step.is(0)) ?? parts[0]).step,
    low: start[0].graph.of(0),
    blocked: linked(head, parts, ({ blocked }) => blocked, "or"),
    isLinear: parts.every(({ isLinear }) => isLinear),
    hasKinks: parts.some(({ hasKinks }) => hasKinks),
  };
  if (head.kind === "total") return term;
  const [{ factors, angle }] = parts;
  return {
    ...term,
    low: linked(head, parts, ({ low }) => low),
    factors: factors?.map((factor) => linkedTerm(head, [factor])),
    angle: angle && linkedTerm(head, [angle]),
  };
}

/**
 * `variables` has the term of each variable, and so says where the step begins and where it leads. `tips` are radicands by
 * whose root no formula divides.
 */
export function termReader(
  variables: Pick<ReadonlyMap<Expression, Term>, "get">,
  tips?: ReadonlySet<Expression>,
): (expression: Expression) => Term {
  const signOf = bottomUp(signFrom);
  return bottomUp<Term>((whole, known) => {
    const { head, args } = whole;
    const parts = args.map(known);
    const [a, b] = parts;
    switch (head.kind) {
      case "fixed":
        return constant(head.value);
      case "held":
        return { ...constant(head.value), isHeld: true };
      case "variable":
        return variables.get(whole) as Term;
      case "sum":
        return sum(a, b);
      case "product":
        return product(a, b);
      case "min":
      case "max":
        return extremum(head.kind, a, b);
      case "gather":
      case "total":
        return linkedTerm(head, parts);
      case "choice":
        return choice(head.mask, a, b);
      case "call": {
        const { rules } = head;
        let term = compose(
          rules.overStep,
          rules.flatBeyond && mayOverflow(args[0]) ? clamped(a, ...rules.flatBeyond) : a,
        );
        if (isConstant(term)) return term;
        const [base, exponent] = asPower(whole);
        const mayDivide = rules.trusted && !(exponent.kind === "constant" && exponent.value > 0);
        if (mayDivide && tips?.has(base)) term = zeroAtTip(term, known(base));
        const isSafePower = base !== whole && !mayDivide && signOf(args[0]) !== Sign.Any;
        return Object.assign(term, {
          // A guard reads the slopes.
          blocked: rules.guard && a.start[1] && !isSafePower ? term.blocked.or(rules.guard(a)) : term.blocked,
          factors: rules.vanishesWith?.(args[0])?.map(known),
          angle: rules.isWave ? a : undefined,
          isLinear: term.isLinear && !rules.hasKink,
          hasKinks: term.hasKinks || rules.hasKink === true,
        });
      }
    }
  });
}
