import { readFileSync } from "node:fs";

/** What `inFreshProcess` was given for this process. A large formula would not fit in an argument. */
export function readRequest<Request>(): Request {
  return JSON.parse(readFileSync(0, "utf8"));
}
