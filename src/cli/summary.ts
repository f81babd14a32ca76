// What a finished job says on standard error.
import { Status } from "../kernel/contract.js";
import { show } from "../options/check.js";
import type { Tally } from "./ledger.js";
import { countText, durationText, inFlagWords } from "./wording.js";

const LISTED_HEADERS = 8;

export function listOfHeaders(headers: readonly string[]): string {
  const more = headers.length > LISTED_HEADERS ? ` and ${headers.length - LISTED_HEADERS} more` : "";
  return headers.slice(0, LISTED_HEADERS).map(show).join(", ") + more;
}

/** A few members with many steps resume at a fraction. */
export function resumeNote(membersDone: number): string {
  return `resumed with ${membersDone < 100 ? Number(membersDone.toPrecision(2)) : countText(membersDone)} done`;
}

/** One line, and one more if a member failed. */
export function summaryOf({ members, statuses, firstFailure }: Tally, notes: readonly string[]): string {
  const { [Status[Status.Stopped]]: stopped = 0, ...failures } = statuses;
  const failed = Object.values(failures).reduce((sum, count) => sum + count, 0);
  const causes = Object.entries(failures).map(([name, count]) => `${countText(count)} ${name}`);
  const counts = [`${countText(members - stopped - failed)} ok`];
  if (stopped > 0) counts.push(`${countText(stopped)} stopped`);
  if (failed > 0) counts.push(`${countText(failed)} failed (${causes.join(", ")})`);
  const amount = `${countText(members)} ${members === 1 ? "member" : "members"} in ${durationText(process.uptime())}`;
  const line = [`${amount}: ${counts.join(", ")}`, ...notes].join("; ");
  return firstFailure ? `${line}\n${inFlagWords(firstFailure)}` : line;
}
