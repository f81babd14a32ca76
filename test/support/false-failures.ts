// A solver that gave up on every member would never disagree with another. So each failure needs a reason.
import { Status } from "lexgrad";

/** Solvers that run out of steps on the way to a pole get unequally far. */
const STEP_LIMIT_SLACK = 0.03;

function endOf({ status, failures }, member) {
  return { status: status[member], t: failures.t[failures.index.indexOf(member)] };
}

function endTogether(a, b, slack) {
  const ranOut = a.status === Status.StepLimit || b.status === Status.StepLimit;
  return Math.abs(a.t - b.t) <= Math.max(slack, ranOut ? STEP_LIMIT_SLACK : 0);
}

/**
 * Describes the failures that have no reason. `results` are those of one job, by solver. A member may fail if it
 * `startsOutside` the domain; or if no solver gets it to the end, and another fails within `slack` of the same time.
 */
export function falseFailures(results, startsOutside, slack) {
  return Object.entries(results).flatMap(([solver, result]) =>
    Array.from(result.failures.index).flatMap((member) => {
      const end = endOf(result, member);
      const others = Object.values(results)
        .filter((other) => other !== result)
        .map((other) => endOf(other, member));
      const isShared =
        others.every(({ status }) => status !== Status.Ok) &&
        others.some((other) => endTogether(end, other, slack));
      return isShared || startsOutside(member)
        ? []
        : [`${solver}: member ${member} is ${Status[end.status]} at t = ${end.t.toFixed(4)}`];
    }),
  );
}
