// What a path leads to, as the operating system would follow it.
import { existsSync, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";

export const STANDARD_OUTPUT = 1;
export const STANDARD_ERROR = 2;

const DESCRIPTORS = "/dev/fd";

/** The one name of a file that may not exist yet; or the number of one of this process's descriptors. */
export function resolvePath(path: string): string | number {
  if (path === "-" || path === "/dev/stdout") return STANDARD_OUTPUT;
  // Throws for a loop of links.
  statSync(path, { throwIfNoEntry: false });
  const folder = realpathSync.native(dirname(path));
  const name = basename(path);
  if (/^\d+$/.test(name) && existsSync(DESCRIPTORS) && folder === realpathSync.native(DESCRIPTORS))
    return Number(name);
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return join(folder, name);
  const target = readlinkSync(path);
  // `join` would cancel a ".." against a name that is itself a link.
  return resolvePath(isAbsolute(target) ? target : folder + sep + target);
}

/** Equal for two paths whose bytes would end up in one place. */
export function placeOf(path: string): string | number {
  const place = resolvePath(path);
  if (typeof place === "string") return place;
  const link = `${DESCRIPTORS}/${place}`;
  const stats = statSync(link, { throwIfNoEntry: false });
  return stats?.isFile() && stats.nlink > 0 && lstatSync(link).isSymbolicLink() ? readlinkSync(link) : place;
}
