// Checks what comes out of Redis, in either direction, before anything is built on it.
import { calculateInKernel } from "../kernel/calculate.js";
import { TILE } from "../kernel/contract.js";
import { checkFinite, checkKeys, checkNumber, checkObject, mismatch } from "../options/check.js";
import { checkJob, type Job } from "../options/job.js";
import { bytesOf, bytesPerMember } from "../parallel/sizes.js";
import type { Slice, SliceOutcome } from "../parallel/slice.js";
import type { BatchResult } from "../results.js";
import { finerRunOf } from "../run/estimate-error.js";
import { createOutput, type Output, toResult } from "../run/output.js";
import type { Records } from "../run/records.js";
import { arraysIn, type NumberList } from "../trees.js";
import { checkSize, unpack } from "./packing.js";
import { BUILD, FORMAT, type Request } from "./protocol.js";

const MAX_BUDGET_MS = 60_000;

function checkIndex(name: string, value: unknown, most: number, unit = 1): number {
  const expected = `a ${unit === 1 ? "whole number" : `multiple of ${unit}`} from 0 to ${most}`;
  return checkNumber(name, value, expected, (n) => n % unit === 0 && n >= 0 && n <= most);
}

function checkRecords(name: string, value: unknown, { width }: Records): void {
  const { values, count, width: givenWidth } = checkObject(name, value);
  if (givenWidth !== width || !(values instanceof Float64Array) || values.length % width !== 0)
    throw new TypeError(mismatch(name, `records of ${width} numbers`, value));
  checkIndex(`${name}.count`, count, values.length / width);
}

/** `value` must have the fields and types of `model`, and `length` values wherever the model has an empty list. */
function checkShape(name: string, value: unknown, model: unknown, length: number): void {
  if (typeof model === "number") {
    checkFinite(name, value);
  } else if (ArrayBuffer.isView(model)) {
    const wanted = (model as NumberList).length || length;
    if ((value as object)?.constructor !== model.constructor || (value as NumberList).length !== wanted)
      throw new TypeError(mismatch(name, `a ${model.constructor.name} of ${wanted}`, value));
  } else {
    const given = checkObject(name, value);
    const fields = Object.entries(model as object).filter(([, like]) => like !== undefined);
    checkKeys(
      `field of ${name}`,
      given,
      fields.map(([key]) => key),
    );
    for (const [key, like] of fields) checkShape(`${name}.${key}`, given[key], like, length);
  }
}

/** An output, or a result. Its events and samples have lengths of their own. */
function checkOutput(name: string, value: unknown, model: Output | BatchResult, members: number): void {
  const without = { samples: undefined, failures: undefined, crossings: undefined };
  const given = checkObject(name, value);
  checkShape(name, { ...given, ...without }, { ...model, ...without }, members);
  for (const key of Object.keys(without) as (keyof typeof without)[]) {
    const [path, like] = [`${name}.${key}`, model[key]];
    if (!like) checkKeys(`field of ${name}`, { [key]: given[key] }, []);
    else if ("values" in like) checkRecords(path, given[key], like);
    else if (key === "samples") checkShape(path, given[key], like, like.t.length * members);
    else {
      const [owners] = arraysIn(given[key]);
      checkShape(path, given[key], like, owners?.length ?? 0);
      if (owners.some((member) => member >= members))
        throw new RangeError(`${path} names a member that the slice lacks`);
    }
  }
}

/** The job's output for no members, which has the right fields whatever the job is. */
function modelOf(job: Job): Output {
  return createOutput({ ...job, members: 0 });
}

function checkRun(value: unknown, job: Job): void {
  const { output, finished, paused, finer } = checkObject("run", value);
  checkOutput("run.output", output, modelOf(job), job.members);
  if (finer === undefined || finished !== job.members)
    checkIndex("run.finished", finished, job.members - 1, TILE);
  if (finer !== undefined) checkRun(finer, finerRunOf(job).finer);
  if (paused === undefined) return;
  const { step, sample, earlierCrossings, carried } = checkObject("run.paused", paused);
  const { samples, crossings } = output as Output;
  checkIndex("run.paused.step", step, Number.MAX_SAFE_INTEGER);
  checkIndex("run.paused.sample", sample, samples?.t.length ?? 0);
  checkIndex("run.paused.earlierCrossings", earlierCrossings, crossings?.count ?? 0);
  checkShape("run.paused.carried", carried, new Float64Array(), job.layout.carriedLength);
}

/** Refuses a job whose output could not be sent back. */
export function checkFits(job: Job, members: number): void {
  checkSize(members * bytesPerMember(job) + 2 * bytesOf(job.schedule.sampleTimes));
}

export function checkRequest({ format, build, slice }: Request): Slice {
  if (format !== FORMAT) throw new RangeError(mismatch("The job's format", `${FORMAT}`, format));
  if (build !== BUILD) throw new RangeError(mismatch("The job's build", `this worker's, ${BUILD}`, build));
  if (typeof slice !== "string") throw new TypeError(mismatch("The job's slice", "bytes in base64", slice));
  const given = checkObject("slice", unpack(Buffer.from(slice, "base64")));
  checkKeys("field of slice", given, ["options", "run", "budgetMs"]);
  checkNumber("budgetMs", given.budgetMs, `from 0 to ${MAX_BUDGET_MS}`, (n) => n >= 0 && n <= MAX_BUDGET_MS);
  const job = checkJob(given.options, calculateInKernel);
  checkFits(job, job.members);
  if (given.run !== undefined) checkRun(given.run, job);
  return given as unknown as Slice;
}

export function checkOutcome(value: unknown, { options }: Slice): SliceOutcome {
  const job = checkJob(options, calculateInKernel);
  const given = checkObject("outcome", value);
  if ("result" in given) {
    checkOutput("result", given.result, toResult(job, modelOf(job)), job.members);
  } else {
    checkRun(given.run, job);
    checkFinite("membersDone", given.membersDone);
  }
  return given as SliceOutcome;
}
