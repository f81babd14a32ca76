// What the workers and a job's owner, the process that submits it, agree on: names in Redis, and the messages.
import { BUILD_STAMP } from "../kernel/embedded-binary.js";
import type { RemoteError } from "../parallel/remote-error.js";
import type { Address } from "./address.js";

/** Put here by the build. */
declare const PACKAGE_VERSION: string;

export const FORMAT = 1;

/** Only workers of the same build are sure to give the same bits. */
export const BUILD: string = `${BUILD_STAMP}-${PACKAGE_VERSION}`;

/** How often owners and workers show that they are alive. */
export const HEARTBEAT_MS = 1000;

/** How long Redis keeps what a killed owner leaves behind. */
export const OWNER_TTL_MS = 60_000;

/** The data of a BullMQ job. */
export interface Request {
  format: number;
  build: string;
  /** Who waits for the replies. */
  owner: string;
  /** A packed `Slice`, in base64. A large one is in the owner's `slices` instead, under the job's id. */
  slice?: string;
}

export type Answer = { membersDone: number } | { outcome: unknown } | { error: RemoteError };

/** Packed replies go to a list of the owner's, because BullMQ would keep return values in its stream of events. */
export type Reply = Answer & { id: string };

/** Each build has a BullMQ queue of its own under this prefix, named `BUILD`. */
export function prefixOf({ queue }: Address): string {
  return `lexgrad:${queue}`;
}

export interface OwnerKeys {
  /** Exists for as long as the owner wants its replies. */
  alive: string;
  /** A list. */
  replies: string;
  /** A hash. BullMQ locks a job before it sends the data, so the lock would run out during a long download. */
  slices: string;
}

export function ownerKeys(address: Address, owner: string): OwnerKeys {
  const alive = `${prefixOf(address)}:owner:${owner}`;
  return { alive, replies: `${alive}:replies`, slices: `${alive}:slices` };
}
