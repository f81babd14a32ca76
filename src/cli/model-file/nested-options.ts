// The library's options that hold several of the command's settings.
import { suggestion } from "../../options/check.js";
import { CROSSING_KEYS } from "../../options/crossing.js";
import { builtInNamed, parametersOfBuiltIn } from "../built-ins.js";
import type { ModelNode } from "./node.js";

type Keyed = [key: string, node: ModelNode];

function checkKeys(node: ModelNode, known: readonly string[]): void {
  for (const [key, value] of node.entries())
    if (!known.includes(key))
      value.fail(
        `${node.label} has no key "${key}"${suggestion(key, known) || `; it has ${known.join(", ")}`}`,
      );
}

function ofCrossing(node: ModelNode): Keyed[] {
  checkKeys(node, CROSSING_KEYS);
  const rules = node.entries().filter(([key]) => !["x", "p", "when"].includes(key));
  return [
    ["crossing", node],
    ...rules.map(([key, value]): Keyed => [`crossing${key[0].toUpperCase()}${key.slice(1)}`, value]),
  ];
}

/** A built-in as the library's functions return it: { kind, params }. */
function ofBuiltIn(node: ModelNode, params: ModelNode | undefined): Keyed[] {
  checkKeys(node, ["kind", "params"]);
  const entries = node.entries();
  const kind = builtInNamed(new Map(entries).get("kind")?.parsed(String) ?? "");
  if (!kind) node.fail("potential must be a formula, or have the kind of a built-in, such as pendulum");
  // The library would keep the two apart, and the command has one parameter of each name.
  for (const [name, value] of params?.entries() ?? [])
    if (parametersOfBuiltIn(kind).includes(name))
      value.fail(
        `"${name}" is a parameter of the built-in too. Rename it; or to share it, write potential: ${kind}`,
      );
  return entries.map(([key, value]) => [key === "kind" ? "potential" : key, value]);
}

/** By the keys of the settings. Only `params` may come twice. */
export function settingsIn(root: ModelNode): Keyed[] {
  const entries = root.entries();
  return entries.flatMap(([key, node]): Keyed[] => {
    if (key === "crossing" && node.shape === "map") return ofCrossing(node);
    if (key === "potential" && node.shape === "map") return ofBuiltIn(node, new Map(entries).get("params"));
    return [[key, node]];
  });
}
