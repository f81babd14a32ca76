// Where the releases' fixtures are, and the form in which they hold a result.
import { fileURLToPath } from "node:url";

export const fixturePath = (folder, name) =>
  fileURLToPath(new URL(`../fixtures/${folder}/${name}`, import.meta.url));

/** A result as JSON, with every number as the text that gives its bits back. */
export function asText(value) {
  if (typeof value === "number") return Object.is(value, -0) ? "-0" : String(value);
  if (ArrayBuffer.isView(value)) return Array.from(value, asText).join(" ");
  return Object.fromEntries(
    Object.entries(value)
      .filter(([, field]) => typeof field !== "function")
      .map(([name, field]) => [name, asText(field)]),
  );
}
