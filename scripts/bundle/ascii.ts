// A page with no charset reads a classic script as Windows-1252, so only ASCII is safe in a user's bundle.
// esbuild escapes strings and names, but not regular expressions, tagged templates or comments.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

const NOT_ASCII = /[\u0080-\uffff]/;

/** An escape of the character itself, as in /\π/, is dropped. An escaped backslash is skipped. */
function escapeCode(text: string): string {
  return text.replace(/\\\\|\\?([\u0080-\uffff])/g, (match, unit?: string) =>
    unit ? `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}` : match,
  );
}

/** Editors show doc comments as Markdown, which has character references but no \u. Code spans have neither. */
function escapeDocComments(text: string): string {
  return text.replace(/\/\*\*.*?\*\//gs, (comment) =>
    comment.replaceAll("…", "...").replace(/\P{ASCII}/gu, (character) => `&#${character.codePointAt(0)};`),
  );
}

/** A tag such as String.raw sees an escape as it is written, so there it would change the meaning. */
function refuseTaggedTemplates(name: string, text: string): void {
  const visit = (node: ts.Node): void => {
    if (ts.isTaggedTemplateExpression(node) && NOT_ASCII.test(text.slice(node.template.pos, node.end)))
      throw new Error(`${name}: a tagged template must be ASCII; got ${text.slice(node.pos, node.end)}`);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(name, text, ts.ScriptTarget.Latest));
}

/** Rewrites the code in `folder`. Licences keep their authors' spelling. */
export function makeAscii(folder: string): void {
  for (const name of readdirSync(folder).filter((name) => /\.c?[jt]s$/.test(name))) {
    const text = readFileSync(join(folder, name), "utf8");
    if (!NOT_ASCII.test(text)) continue;
    refuseTaggedTemplates(name, text);
    writeFileSync(join(folder, name), escapeCode(name.endsWith("ts") ? escapeDocComments(text) : text));
  }
}
