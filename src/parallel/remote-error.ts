// An error loses its class on the way from another thread or machine.

export interface RemoteError {
  name: string;
  message: string;
}

export function flattenError(error: unknown): RemoteError {
  return error instanceof Error
    ? { name: error.name, message: error.message }
    : { name: "Error", message: String(error) };
}

export function reviveError({ name, message }: RemoteError): Error {
  const Kind = [TypeError, RangeError].find((kind) => kind.name === name) ?? Error;
  return new Kind(message);
}
