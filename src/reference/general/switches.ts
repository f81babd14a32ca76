// Between its switches a system is smooth. Each has a guard, or event function, which is positive while the member's
// branch holds. A step ends where the first guard falls below zero, and the member goes on in the other branch. If both
// branches send it straight back, it sticks to the switch, as under dry friction.
import type { Expression } from "../../formula/expression/expression.js";
import { switchedTerms } from "../../formula/lower/walls.js";
import { Status } from "../../kernel/contract.js";
import type { Equations } from "./equations.js";
import type { Fall } from "./falls.js";
import { plus, sum, type Vector } from "./matrix.js";
import { Failure } from "./step.js";

/** Keeps one member's branches. */
export class Branches {
  /** The switch that ended the last step, and how often in a row it has sent the member straight back. */
  private last?: number;
  private returns = 0;
  private readonly wallTerms: readonly Expression[];

  constructor(
    private readonly equations: Equations,
    start: Vector,
  ) {
    const { switches } = equations.system;
    this.wallTerms = switchedTerms(equations.system);
    // Inner switches come first, and an outer one's argument may need their sides.
    for (const index of switches.keys()) equations.useBranch(index, 1);
    for (const index of switches.keys()) this.takeSide(index, start);
  }

  private takeSide(index: number, y: Vector): void {
    const { equations } = this;
    const { argument, isCounter } = equations.system.switches[index];
    equations.renumber(y);
    if (!isCounter) equations.useBranch(index, equations.valuesOf([argument], y)[0] < 0 ? -1 : 1);
    equations.renumber(y);
  }

  /** A stuck member has two guards: the first against slipping up, and the second down. */
  private leaveSide(guard: number): void {
    const { length } = this.equations.system.switches;
    this.equations.useBranch(
      guard % length,
      guard >= length || this.equations.branchOf(guard % length) > 0 ? -1 : 1,
    );
  }

  /** Call after each step from `start` to y, with the fall that ended it, if any. */
  follow(start: Vector, y: Vector, fall?: Fall): void {
    const { equations, wallTerms } = this;
    const { switches } = equations.system;
    const terms = fall && switches[fall.guard % switches.length].isWall ? wallTerms : [];
    const before = equations.valuesOf(terms, y);
    const sizes = plus(equations.sizesOf(terms, start), equations.sizesOf(terms, y));
    this.changeSides(y, fall);
    // A jump of H would need an impulse. Within the rounding error of the terms that have changed, there is none.
    const changes = plus(equations.valuesOf(terms, y), before, -1);
    const noise = sum(sizes.filter((size, k) => changes[k] !== 0 && Number.isFinite(size)));
    if (!(Math.abs(sum(changes)) <= 64 * Number.EPSILON * noise)) throw new Failure(Status.Singularity);
  }

  private changeSides(y: Vector, fall?: Fall): void {
    const { equations, last } = this;
    const { switches, guards } = equations.system;
    this.last = undefined;
    if (!fall) return;
    const index = fall.guard % switches.length;
    const argumentsBefore = equations.valuesOf(
      switches.map(({ argument }) => argument),
      y,
    );
    const guardsBefore = equations.valuesOf(guards, y);
    // The member has left the domain of the switch's argument.
    if (Number.isNaN(guardsBefore[fall.guard])) throw new Failure(Status.Singularity);
    this.leaveSide(fall.guard);
    equations.renumber(y);
    // What jumps never passes through zero, so no step would end there. Inner switches come first.
    for (const [k, { argument }] of switches.entries()) {
      const [value] = equations.valuesOf([argument], y);
      if (k !== index && value !== argumentsBefore[k]) this.takeSide(k, y);
    }
    for (const [guard, before] of guardsBefore.entries()) {
      const [value] = equations.valuesOf([guards[guard]], y);
      if (equations.branchOf(guard % switches.length) === 0 && value < 0 && value !== before)
        this.leaveSide(guard);
    }
    equations.renumber(y);
    this.returns = fall.isDirect && index === last ? this.returns + 1 : 0;
    if (this.returns < 2) {
      this.last = index;
      return;
    }
    equations.useBranch(index, 0);
    // The guard of a switch that cannot hold a member is NaN.
    if (Number.isNaN(equations.valuesOf([guards[index]], y)[0])) throw new Failure(Status.Chattering);
  }

  /** The state, with the velocity of whatever sticks exactly where it belongs. */
  held(y: Vector): number[] {
    const state = [...y];
    for (const { symbol, correction } of this.equations.system.holds)
      state[this.equations.symbols.indexOf(symbol)] += this.equations.valuesOf([correction], state)[0];
    return state;
  }
}
