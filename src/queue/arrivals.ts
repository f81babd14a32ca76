// Checks what comes out of Redis, in either direction, before anything is built on it.
import { TILE } from "../kernel/contract.js";
import { checkFinite, checkKeys, checkNumber, checkObject, mismatch } from "../options/check.js";
import { checkJob, type Job } from "../options/job.js";
import { bytesOf, bytesPerMember } from "../parallel/sizes.js";
import type { Slice, SliceOutcome } from "../parallel/slice.js";
import type { Samples } from "../results.js";
import { createOutput, type Output, toResult } from "../run/output.js";
import type { Records } from "../run/records.js";
import { checkSize, unpack } from "./packing.js";
import { BUILD, FORMAT, type Request } from "./protocol.js";

const MAX_BUDGET_MS = 60_000;

function checkIndex(name: string, value: unknown, most: number, unit = 1): number {
  const expected = `a ${unit === 1 ? "whole number" : `multiple of ${unit}`} from 0 to ${most}`;
  return checkNumber(name, value, expected, (n) => n % unit === 0 && n >= 0 && n <= most);
}

function checkArray(name: string, value: unknown, like: ArrayBufferView, length: number): void {
  if ((value as object)?.constructor !== like.constructor || (value as Float64Array).length !== length)
    throw new TypeError(mismatch(name, `a ${like.constructor.name} of ${length}`, value));
}

function checkRecords(name: string, value: unknown, { width }: Records): void {
  const { values, count, width: givenWidth } = checkObject(name, value);
  if (givenWidth !== width || !(values instanceof Float64Array) || values.length % width !== 0)
    throw new TypeError(mismatch(name, `records of ${width} numbers`, value));
  checkIndex(`${name}.count`, count, values.length / width);
}

/** Failures and crossings: columns of any one length, of which the first names the members. */
function checkColumns(name: string, value: unknown, model: object, members: number): void {
  const given = checkObject(name, value);
  const owners = given[Object.keys(model)[0]] as Uint32Array | undefined;
  for (const [key, like] of Object.entries(model))
    checkArray(`${name}.${key}`, given[key], like, owners?.length ?? 0);
  if (owners?.some((member) => member >= members))
    throw new RangeError(`${name} names a member that the slice lacks`);
}

function checkSamples(name: string, value: unknown, { t }: Samples, members: number): void {
  const given = checkObject(name, value);
  for (const key of ["t", "x", "p"])
    checkArray(`${name}.${key}`, given[key], t, t.length * (key === "t" ? 1 : members));
}

function modelOf(job: Job): Output {
  return createOutput({ ...job, members: 0 });
}

/** `model` is the output or result of the same job with no members, so this follows whatever fields those have. */
function checkShape(name: string, value: unknown, model: object, members: number): void {
  const given = checkObject(name, value);
  const fields = Object.entries(model).filter(([, like]) => like !== undefined);
  checkKeys(
    `field of ${name}`,
    given,
    fields.map(([key]) => key),
  );
  for (const [key, like] of fields) {
    const path = `${name}.${key}`;
    if (typeof like === "number") checkFinite(path, given[key]);
    else if (ArrayBuffer.isView(like)) checkArray(path, given[key], like, members);
    else if ("width" in like) checkRecords(path, given[key], like);
    else if (key === "samples") checkSamples(path, given[key], like, members);
    else checkColumns(path, given[key], like, members);
  }
}

function checkRun(value: unknown, job: Job): void {
  const { output, finished, paused } = checkObject("run", value);
  checkShape("run.output", output, modelOf(job), job.members);
  const first = checkIndex("run.finished", finished, job.members - 1, TILE);
  if (paused === undefined) return;
  const { step, sample, earlierCrossings, carried } = checkObject("run.paused", paused);
  const { samples, crossings } = output as Output;
  checkIndex("run.paused.step", step, Number.MAX_SAFE_INTEGER);
  checkIndex("run.paused.sample", sample, samples?.t.length ?? 0);
  checkIndex("run.paused.earlierCrossings", earlierCrossings, crossings?.count ?? 0);
  // A column that is missing throws when it is restored; one that is too long would spill into the next.
  for (const [key, column] of Object.entries(checkObject("run.paused.carried", carried)))
    checkArray(`run.paused.carried.${key}`, column, new Float64Array(), Math.min(TILE, job.members - first));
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
  const job = checkJob(given.options);
  checkFits(job, job.members);
  if (given.run !== undefined) checkRun(given.run, job);
  return given as unknown as Slice;
}

export function checkOutcome(value: unknown, { options }: Slice): SliceOutcome {
  const job = checkJob(options);
  const given = checkObject("outcome", value);
  if ("result" in given) {
    checkShape("result", given.result, toResult(job, modelOf(job)), job.members);
  } else {
    checkRun(given.run, job);
    checkFinite("membersDone", given.membersDone);
  }
  return given as SliceOutcome;
}
