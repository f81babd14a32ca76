// Checks where the queue is. A URL may hold a password, so no message here repeats a text that it was given.
import { isIP } from "node:net";
import { checkObject, type Given } from "../options/check.js";
import { flattenError } from "../parallel/remote-error.js";

/** Where a queue is. A job and its workers must agree on both. */
export interface QueueAddress {
  /** `redis://[[user]:password@]host[:port][/database]`, or `rediss://…` for TLS. */
  redis: string;
  /** A name that keeps several pools of workers on one Redis apart; `"default"` by default. */
  queue?: string;
}

export interface Address {
  server: { host: string; port: number; db: number; username: string; password: string; tls?: object };
  /** The server without its credentials, for messages. */
  label: string;
  queue: string;
}

export const ADDRESS_KEYS: readonly string[] = ["redis", "queue"];

const EXPECTED_URL =
  "redis must be a URL like redis://host:6379 or rediss://user:password@host:6379/0, with special characters percent-encoded";

function parseServer(text: string): Pick<Address, "server" | "label"> | undefined {
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text);
    // An unescaped /, ? or # in a password would put a part of it where the host belongs.
    if (!/^rediss?:$/.test(protocol) || !hostname || !/^\/?\d*$/.test(pathname) || search || hash)
      return undefined;
    const host = hostname.replace(/^\[|\]$/g, "");
    const server = {
      host,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username),
      password: decodeURIComponent(password),
      // Hosted servers pick their certificate by the name, which Node does not send unasked.
      ...(protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } }),
    };
    return { server, label: `Redis at ${hostname}:${server.port}` };
  } catch {
    return undefined;
  }
}

export function checkAddress(options: unknown): Address {
  if (typeof options === "string")
    throw new TypeError("options must be an object such as { redis: url }; got a string");
  const { redis, queue = "default" }: Given = checkObject("options", options);
  if (typeof redis !== "string") throw new TypeError(`${EXPECTED_URL}; got ${typeof redis}`);
  const parsed = parseServer(redis);
  if (!parsed) throw new RangeError(`${EXPECTED_URL}; got another text, not shown as it may hold a password`);
  if (typeof queue !== "string") throw new TypeError(`queue must be a name; got ${typeof queue}`);
  if (!/^[\w.-]{1,64}$/.test(queue))
    throw new RangeError(
      "queue must be 1 to 64 letters, digits, dots, hyphens or underscores; got another text",
    );
  return { ...parsed, queue };
}

/** Has no `cause`, because the errors of ioredis carry the arguments of the command that failed, even of AUTH. */
export function redisError({ label, server }: Address, what: string, error: unknown): Error {
  // Where a host has several addresses, Node's error has a code but no message.
  const reason = flattenError(error).message || String((error as { code?: string }).code);
  return new Error(
    `${label} ${what}: ${server.password ? reason.replaceAll(server.password, "***") : reason}`,
  );
}
