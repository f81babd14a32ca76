// Expressions → their terms over one step.

import {
  choice,
  compose,
  constant,
  extremum,
  isConstant,
  product,
  sum,
  type Term,
} from "../arithmetic/term.js";
import { bottomUp, type Expression } from "../expression/expression.js";

/** `variables` has the term of each variable, and so says where the step begins and where it leads. */
export function termReader(variables: ReadonlyMap<Expression, Term>): (expression: Expression) => Term {
  return bottomUp<Term>((whole, known) => {
    const { head, args } = whole;
    const [a, b] = args.map(known);
    switch (head.kind) {
      case "fixed":
        return constant(head.value);
      case "variable":
        return variables.get(whole) as Term;
      case "sum":
        return sum(a, b);
      case "product":
        return product(a, b);
      case "min":
      case "max":
        return extremum(head.kind, a, b);
      case "choice":
        return choice(head.mask, a, b);
      case "call": {
        const { rules } = head;
        const term = compose(rules.overStep, a);
        if (isConstant(term)) return term;
        return Object.assign(term, {
          // A guard reads the slopes.
          blocked: rules.guard && a.start[1] ? term.blocked.or(rules.guard(a)) : term.blocked,
          factors: rules.vanishesWith?.(args[0])?.map(known),
          angle: rules.isWave ? a : undefined,
          isLinear: term.isLinear && !rules.hasKink,
          hasKinks: term.hasKinks || rules.hasKink === true,
        });
      }
    }
  });
}
