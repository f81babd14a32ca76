// A user's minifier cannot shorten the names of hidden members, since it cannot tell them from public ones. The build can.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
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

/** The compiler of formulas hands out none of its objects but its error, and uses no others but the language's own. */
const COMPILER = /^src\/formula\/(?!text\/error)/;

const nodesIn = (paths) => paths.flatMap((path) => nodesOf(readFileSync(path, "utf8")));
const isMember = (node) =>
  node.name && (ts.isClassElement(node) || ts.isParameterPropertyDeclaration(node, node.parent));
const isPrivate = (node) =>
  ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
const nameOf = ({ name }) => name?.text;

function builtInNames() {
  const folder = dirname(ts.getDefaultLibFilePath({}));
  const files = readdirSync(folder).filter((name) => name.startsWith("lib.es"));
  return nodesIn(files.map((name) => join(folder, name)))
    .filter(ts.isTypeElement)
    .map(nameOf);
}

/** For esbuild's `mangleProps`: the names that only hidden members have in the bundle of `options`, its libraries included. */
export async function privateNames(options) {
  const { metafile } = await build({ ...options, write: false, metafile: true });
  const paths = Object.keys(metafile.inputs).filter(existsSync);
  const compiler = nodesIn(paths.filter((path) => COMPILER.test(path)));
  const others = nodesIn(paths.filter((path) => !COMPILER.test(path)));
  const taken = new Set([
    ...builtInNames(),
    ...others.filter((node) => isMember(node) && !isPrivate(node)).map(nameOf),
    ...others.flatMap(foreignName),
    // A key or a string may be looked up by a name that is text.
    ...compiler
      .filter((node) => !ts.isPropertyAccessExpression(node) && !ts.isBindingElement(node))
      .flatMap(foreignName),
  ]);
  const names = [...compiler, ...others]
    .filter(isMember)
    .map(nameOf)
    .filter((name) => !taken.has(name));
  return new RegExp(`^(?:${names.join("|")})$`);
}
