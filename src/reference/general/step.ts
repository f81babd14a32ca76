// What every method gives to the run.
import type { Status } from "../../kernel/contract.js";
import type { Vector } from "./matrix.js";

export interface Step {
  h: number;
  /** The state after a share of the step. */
  at(share: number): Vector;
  /** That of each variable in the share, if the method has one. */
  series?: readonly Vector[];
}

/** A point of a step's path. */
export interface Node {
  /** Of the step. */
  share: number;
  state: Vector;
  /** By the share. */
  slopes: Vector;
  /** Over a piece of width w that ends here, each variable is within its error times w⁴ of the cubic. */
  errors: Vector;
}

/** Takes a step from y toward a goal that is `left` away, when `elapsed` has passed since the start. */
export type Stepper = (y: Vector, left: number, elapsed: number) => Step;

/** Thrown to end one member. The run turns it into that member's status. */
export class Failure {
  constructor(
    readonly status: Status,
    readonly safeStep: number = Number.NaN,
  ) {}
}

/** Smaller numbers are losing digits to underflow. */
export const LEAST_SIZE = 1e-290;
