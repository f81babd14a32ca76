// The parts of a sum that have no variable in common, such as the energies of decoupled coordinates.
import { type Expression, operandsOf, variablesIn } from "./expression.js";

export interface Group {
  terms: Expression[];
  variables: Set<Expression>;
}

/** The terms of a sum, in groups that share none of `coupling`. */
export function groupsOf(whole: Expression, coupling: ReadonlySet<Expression>): Group[] {
  let groups: Group[] = [];
  for (const term of operandsOf("sum", whole)) {
    const own = variablesIn([term]).filter((variable) => coupling.has(variable));
    const met = groups.filter(({ variables }) => own.some((variable) => variables.has(variable)));
    const joined = {
      terms: [...met.flatMap(({ terms }) => terms), term],
      variables: new Set([...met.flatMap(({ variables }) => [...variables]), ...own]),
    };
    if (own.length > 0) groups = [...groups.filter((group) => !met.includes(group)), joined];
  }
  return groups;
}
