// Where the input's bytes come from.
import { createHash } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import { attempt, fileError } from "../errors.js";
import type { Spool } from "../output/spool.js";

export interface InputBytes {
  /** Known for a regular file, which is also the only kind that can be read twice. */
  size?: number;
  chunks(): AsyncIterable<Buffer>;
}

/** "-" is standard input. */
export function openInput(path: string): InputBytes {
  const action = `read ${path === "-" ? "standard input" : path}`;
  const isStandard = path === "-" || path === "/dev/stdin";
  const stats = isStandard ? undefined : attempt(action, () => statSync(path));
  return {
    size: stats?.isFile() ? stats.size : undefined,
    async *chunks(): AsyncGenerator<Buffer> {
      try {
        yield* isStandard ? process.stdin : createReadStream(path);
      } catch (error) {
        throw fileError(action, error);
      }
    },
  };
}

/** Copies a pipe to `spool`, so that it can be read again. */
export async function copyInput(input: InputBytes, spool: Spool): Promise<InputBytes> {
  for await (const chunk of input.chunks()) spool.append(chunk);
  return openInput(spool.path);
}

export async function digestOf(input: InputBytes): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of input.chunks()) hash.update(chunk);
  return hash.digest("hex");
}
