// A user's minifier cannot shorten the names of internal members, since it cannot tell them from public ones. The build can.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import ts from "typescript";

/** These hand none of their own objects to users, and touch none of the host's. */
const INTERNAL =
  /^src\/(formula\/(?!text\/error)|engine\/|run\/|options\/(?!types)|reference\/(general\/|interpreter|formula))/;

function nodesIn(paths) {
  const nodes = paths.map((path) =>
    ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true),
  );
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  return nodes;
}

const isMember = (node) =>
  ts.isClassElement(node) ||
  ts.isTypeElement(node) ||
  ts.isParameterPropertyDeclaration(node, node.parent ?? node);
const isKey = ({ parent }) => parent && ts.isObjectLiteralExpression(parent);
const isUse = (node) => ts.isPropertyAccessExpression(node) || ts.isBindingElement(node);
const namesOf = (nodes) => nodes.map((node) => (node.propertyName ?? node.name)?.text);

function languageTypes() {
  const folder = dirname(ts.getDefaultLibFilePath({}));
  return readdirSync(folder)
    .filter((name) => name.startsWith("lib.es"))
    .map((name) => join(folder, name));
}

/** For esbuild's `mangleProps`: the members that only the internal files know, in the bundle of `options`. */
export async function privateNames(options) {
  const { metafile } = await build({ ...options, write: false, metafile: true });
  const bundled = Object.keys(metafile.inputs).filter(existsSync);
  // A file with types alone is in no bundle.
  const sources = readdirSync("src", { recursive: true }).map((name) => `src/${name.replaceAll("\\", "/")}`);
  const paths = [
    ...new Set([...bundled, ...sources.filter((path) => /^src\/(?!cli|queue).*\.ts$/.test(path))]),
  ];
  const inner = nodesIn(paths.filter((path) => INTERNAL.test(path)));
  const outer = nodesIn([...paths.filter((path) => !INTERNAL.test(path)), ...languageTypes()]);
  const members = new Set(namesOf(inner.filter(isMember)));
  // An object with a key that no type declares is a table, whose keys are looked up as text.
  const tables = inner
    .filter(ts.isObjectLiteralExpression)
    .map(({ properties }) => namesOf(properties))
    .filter((keys) => keys.some((key) => key && !members.has(key)));
  const taken = new Set([
    ...tables.flat(),
    ...namesOf(outer.filter((node) => isMember(node) || isKey(node) || isUse(node))),
    ...[...inner, ...outer].filter(ts.isStringLiteralLike).map(({ text }) => text),
  ]);
  return new RegExp(`^(?:${[...members].filter((name) => name && !taken.has(name)).join("|")})$`);
}
