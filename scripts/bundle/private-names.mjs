// A user's minifier cannot shorten the names of private members, since it cannot tell them from public ones. The build can.
import { readFileSync } from "node:fs";
import { build } from "esbuild";
import ts from "typescript";

function nodesOf(text) {
  const nodes = [ts.createSourceFile("any.ts", text, ts.ScriptTarget.Latest, true)];
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  return nodes;
}

const isThis = (node) => node?.kind === ts.SyntaxKind.ThisKeyword;

/** The name of a property that may belong to anything. */
function foreignName(node) {
  if (ts.isPropertyAccessExpression(node)) return isThis(node.expression) ? [] : node.name.text;
  if (ts.isBindingElement(node))
    return isThis(node.parent.parent.initializer) ? [] : (node.propertyName ?? node.name).text;
  if (ts.isStringLiteralLike(node)) return node.text;
  return node.parent && ts.isObjectLiteralExpression(node.parent) ? node.name?.text : [];
}

/** For esbuild's `mangleProps`: the names that only private members have in the bundle of `options`, its libraries included. */
export async function privateNames(options) {
  const { metafile, outputFiles } = await build({ ...options, write: false, metafile: true });
  const members = Object.keys(metafile.inputs)
    .filter((path) => path.startsWith("src/"))
    .flatMap((path) => nodesOf(readFileSync(path, "utf8")))
    .filter(
      (node) =>
        node.name && (ts.isClassElement(node) || ts.isParameterPropertyDeclaration(node, node.parent)),
    );
  const isPrivate = (node) =>
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  const taken = new Set([
    ...members.filter((node) => !isPrivate(node)).map(({ name }) => name.text),
    ...outputFiles.flatMap(({ text }) => nodesOf(text).flatMap(foreignName)),
  ]);
  const names = members.map(({ name }) => name.text).filter((name) => !taken.has(name));
  return new RegExp(`^(?:${names.join("|")})$`);
}
