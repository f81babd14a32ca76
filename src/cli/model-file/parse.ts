// A model file's text → its top node. Only this file and node.ts load the YAML library.
import { isScalar, LineCounter, parseAllDocuments, type YAMLError } from "yaml";
import { PlacedError } from "../errors.js";
import { ModelNode, QUOTING } from "./node.js";
import type { ModelText } from "./text.js";

function adviceFor({ code }: YAMLError, line: string): string {
  if (code === "TAB_AS_INDENT" || /^\s*\t/.test(line)) return "Indent with spaces";
  if (/[^\S \t]/.test(line))
    return "The line has a space that is not a plain one, as pasted text may. Type it again";
  if (line.startsWith("```")) return "Remove the lines of backticks";
  if (/[{[].*\w\[/.test(line)) return QUOTING;
  if (/:\s+[-*&!|>%@`]/.test(line)) return "Put a value that begins with a sign in quotes";
  return "Check the indentation, and write each entry as key: value";
}

export function parseModel(file: ModelText): ModelNode {
  const { name, text } = file;
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  // With this schema every value is text, so no, null, 010 and 0:1:5 mean what their key makes of them.
  const documents = parseAllDocuments(text, {
    schema: "failsafe",
    uniqueKeys: false,
    prettyErrors: false,
    lineCounter,
  });
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) {
    const line = lineAt(Math.min(error.pos[0], text.trimEnd().length));
    const advice = adviceFor(error, text.split("\n")[line - 1]);
    throw new PlacedError(
      `${name}, line ${line}: this is not valid YAML or JSON: ${error.message.slice(0, 200)}. ${advice}`,
    );
  }
  const [document, second] = documents.filter(
    ({ contents }) => contents && !(isScalar(contents) && contents.source === ""),
  );
  if (!document?.contents) throw new PlacedError(`${name}, line 1: the model is empty`);
  if (second)
    throw new PlacedError(
      `${name}, line ${lineAt(second.range[0])}: a second document begins here, but a file holds one model`,
    );
  return new ModelNode({ ...file, document, lineAt }, document.contents, "", document.contents.range[0]);
}
