// What the tests of the reference alone share.
import { integrateBatch } from "lexgrad/reference";
import { expectStatus } from "../systems/support.ts";

export { expectValues, tolerance } from "../systems/hard/support.ts";

/** Returns the reference's result, once every member has the status. A run that would never end is a `StepLimit`. */
export function ended(job, status = "Ok") {
  const result = integrateBatch(job.tolerance ? { maxSteps: 5000, ...job } : job);
  expectStatus(result, status);
  return result;
}
