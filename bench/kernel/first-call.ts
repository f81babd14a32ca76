// Prints the time in ms of this process's first call, with compiling.
import { type BatchOptions, integrateBatch } from "lexgrad";
import { bestTime } from "../support/timing.ts";
import { completed } from "./completed.ts";
import { readRequest } from "./request.ts";

const job = readRequest<BatchOptions>();
const { ms, value } = bestTime(() => integrateBatch(job), 0);
completed(value);
console.log(ms);
