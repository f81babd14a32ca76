// The kinds of setting that have names: NAME=VALUE as a flag, which may be repeated, and a map in a model file.
import { InvalidArgumentError } from "commander";
import { type Entry, labelOf, UNNAMED } from "../entries.js";
import { axisValue, memberValue, splitAssignments, splitName } from "../flag-values.js";
import type { Axis } from "../input/grid.js";
import type { ModelNode } from "../model-file/node.js";
import { type Kind, numbersIn } from "./kinds.js";

type Naming = "required" | "optional" | "refused";

/** The left side of a rate may also be written z' or dz/dt. */
const DERIVATIVE = /^(?:(.+?)\s*['′’]|d(.+?)\s*\/\s*dt)$/;

function entriesIn<Value>(node: ModelNode, naming: Naming, read: (node: ModelNode) => Value): Entry<Value>[] {
  const isNamed = naming === "required" || (naming === "optional" && node.shape === "map");
  const parts: [string, ModelNode][] = isNamed ? node.entries() : [[UNNAMED, node]];
  return parts.map(([key, part]) => ({ key, value: read(part), isFromModel: true }));
}

/** A flag with no name is for all names, and so replaces them all. Ranges are compared once they are written out. */
function overridden<Value>(ofModel: Entry<Value>[], ofFlags: Entry<Value>[]): Entry<Value>[] {
  if (ofFlags.some(({ key }) => key === UNNAMED)) return ofFlags;
  return [...ofModel, ...ofFlags];
}

/** One flag may hold several, as in m1=1,m2=1. */
function assignments<Value>(
  naming: Naming,
  parse: (text: string) => Value,
): Kind<Entry<Value>[]>["fromFlag"] {
  return (text, earlier = []) => {
    for (const part of naming === "refused" ? [text] : splitAssignments(text)) {
      const [key, value] = naming === "refused" ? [UNNAMED, part] : splitName(part);
      if (key === UNNAMED && naming === "required") throw new InvalidArgumentError("Expected NAME=VALUE.");
      if (earlier.some((entry) => entry.key === key))
        throw new InvalidArgumentError(`${key || "The flag"} is given twice.`);
      earlier.push({ key, value: parse(value) });
    }
    return earlier;
  };
}

/** Numbers for the members. An option that can have names can also have formulas. */
export function memberValues(naming: Naming): Kind<Entry<Axis | string>[]> {
  const parse = naming === "refused" ? axisValue : memberValue;
  return {
    fromFlag: assignments(naming, parse),
    fromModel: (node) => entriesIn(node, naming, (part) => numbersIn(part, parse)),
    overridden,
  };
}

const formulaIn = (node: ModelNode): string => node.parsed(String);

export const DEFINITIONS: Kind<Entry<string>[]> = {
  fromFlag: assignments("required", (text) => text.trim()),
  fromModel: (node) => entriesIn(node, "required", formulaIn),
  overridden(ofModel, ofFlags) {
    // f(x) replaces f(s).
    const replaced = new Set(ofFlags.map(({ key }) => labelOf("", key)));
    return [...ofModel.filter(({ key }) => !replaced.has(labelOf("", key))), ...ofFlags];
  },
};

/** Formulas by name, or one with none. */
export const FORMULAS: Required<Kind<Entry<string>[]>> = {
  fromFlag(text, earlier = []) {
    const [key, value] = splitName(text);
    earlier.push({ key, value, text });
    return earlier;
  },
  fromModel: (node) => entriesIn(node, "optional", formulaIn),
  // A formula with no name is that of the only variable, which the flag has named.
  overridden: (ofModel, ofFlags) =>
    overridden(
      ofModel.filter(({ key }) => key !== UNNAMED),
      ofFlags,
    ),
};

export const RATES: Kind<Entry<string>[]> = {
  ...FORMULAS,
  fromFlag(text, earlier = []) {
    const [left, formula] = splitName(text);
    const [, primed, key = primed ?? left] = DERIVATIVE.exec(left) ?? [];
    earlier.push({ key, value: formula.trim() });
    return earlier;
  },
};

export const HEADERS: Kind<Map<string, string>> = {
  fromFlag(text, earlier = new Map()) {
    const [name, header] = splitName(text);
    if (name === UNNAMED) throw new InvalidArgumentError("Expected NAME=VALUE.");
    if (earlier.has(name)) throw new InvalidArgumentError(`${name} is given twice.`);
    return earlier.set(name, header);
  },
  fromModel: (node) => new Map(node.entries().map(([name, header]) => [name, header.parsed(String)])),
  overridden: (ofModel, ofFlags) => new Map([...ofModel, ...ofFlags]),
};
