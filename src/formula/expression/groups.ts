// The parts of a sum that have no variable in common, such as the energies of decoupled coordinates.
import { reachable } from "../arithmetic/reachable.js";
import { type Expression, operandsOf } from "./expression.js";

export interface Group {
  terms: Expression[];
  variables: Set<Expression>;
}

/** The terms of a sum, in groups that share none of `coupling`. A term that reads none of those is in no group. */
export function groupsOf(whole: Expression, coupling: ReadonlySet<Expression>): Group[] {
  const terms = operandsOf("sum", whole);
  /** A variable's way to the one that stands for its group. Any other part has the way to one of its variables. */
  const toward = new Map<Expression, Expression>();
  function leaderOf(part: Expression): Expression {
    let leader = part;
    for (
      let next = toward.get(leader) as Expression;
      next !== leader;
      next = toward.get(leader) as Expression
    ) {
      toward.set(leader, toward.get(next) as Expression);
      leader = next;
    }
    return leader;
  }
  for (const part of reachable(terms)) {
    const [first, ...others] = part.args.filter((arg) => toward.has(arg)).map(leaderOf);
    if (first || coupling.has(part)) toward.set(part, first ?? part);
    for (const other of others) toward.set(other, first);
  }
  const groups = new Map<Expression, Group>();
  for (const term of terms.filter((one) => toward.has(one))) {
    const group = groups.get(leaderOf(term)) ?? { terms: [], variables: new Set() };
    group.terms.push(term);
    groups.set(leaderOf(term), group);
  }
  for (const variable of coupling)
    if (toward.has(variable)) groups.get(leaderOf(variable))?.variables.add(variable);
  return [...groups.values()];
}
