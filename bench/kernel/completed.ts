/** A member that fails stops early, which would flatter the time. */
export function completed<Result extends { status: Uint8Array }>(result: Result): Result {
  if (result.status.some((status) => status !== 0)) throw new Error("A member of the benchmark failed");
  return result;
}
