// A model file's bytes → its text, with line feeds for line ends.
import { dirname } from "node:path";
import { PlacedError } from "../errors.js";
import { encodingOf } from "../input/lines.js";
import { openInput } from "../input/open.js";

/** The parser takes some hundred times the text in memory. */
const MAX_BYTES = 2 ** 23;

export interface ModelText {
  /** For messages. */
  name: string;
  /** Where its paths start. */
  folder: string;
  text: string;
}

export async function readModelText(path: string): Promise<ModelText> {
  const name = path === "-" ? "standard input" : path;
  const input = openInput(path);
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of input.chunks()) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > MAX_BYTES)
      throw new PlacedError(
        `${name}: a model may have ${MAX_BYTES / 2 ** 20} MiB. Put many members into an input file, and many points into a table's file`,
      );
  }
  const bytes = Buffer.concat(chunks);
  let encoding: string;
  try {
    encoding = encodingOf(bytes, undefined);
  } catch {
    throw new PlacedError(`${name}: a model must be YAML or JSON, as text in UTF-8 or UTF-16`);
  }
  // DOS ends a file with Ctrl-Z.
  const text = new TextDecoder(encoding).decode(bytes).replace(/\cZ\s*$/, "");
  // A pipe is in no folder.
  return {
    name,
    folder: input.size === undefined ? "." : dirname(path),
    text: text.replace(/\r*\n|\r/g, "\n"),
  };
}
