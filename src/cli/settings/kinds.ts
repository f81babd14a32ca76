// The kinds of value that a setting may have, each with its form as a flag and its form in a model file.
import { InvalidArgumentError } from "commander";
import type { Crossing } from "../../options/types.js";
import { splitOutsideBrackets } from "../brackets.js";
import type { PendingNumber } from "../constants.js";
import {
  axisValue,
  countValue,
  crossingValue,
  numberOrFormula,
  numberValue,
  pathValue,
} from "../flag-values.js";
import type { Axis } from "../input/grid.js";
import type { ModelNode } from "../model-file/node.js";

export interface Kind<Value> {
  /** Absent for a flag that takes no value. */
  fromFlag?(text: string, earlier: Value | undefined): Value;
  /** Absent if a model file cannot hold it. */
  fromModel?(node: ModelNode): Value;
  /** Where both give it. By default, nothing of the model's is left. */
  overridden?(ofModel: Value, ofFlags: Value): Value;
}

/** A flag that takes one value. A second one is refused, where commander would drop the first. */
export function flagOnly<Value>(parse: (text: string) => Value): Kind<Value> {
  return {
    fromFlag(text, earlier) {
      if (earlier !== undefined) throw new InvalidArgumentError("The flag is given twice.");
      return parse(text);
    },
  };
}

/** One value, which is written alike in both. */
export function scalar<Value>(parse: (text: string) => Value): Kind<Value> {
  return { ...flagOnly(parse), fromModel: (node) => node.parsed(parse) };
}

export const TEXT: Kind<string> = scalar(String);
export const NUMBER: Kind<number | PendingNumber> = scalar(numberOrFormula);
export const COUNT: Kind<number> = scalar(countValue);
export const PATH: Kind<string> = { ...flagOnly(pathValue), fromModel: (node) => node.path() };

export const SWITCH: Kind<boolean> = {
  fromModel: (node) =>
    node.parsed((text) => {
      if (/^(?:true|false)$/i.test(text)) return text.toLowerCase() === "true";
      throw new InvalidArgumentError("Expected true or false.");
    }),
};

function textsIn(node: ModelNode, ofOne: (text: string) => string[]): string[] {
  return node.shape === "list" ? node.items().map((item) => item.parsed(String)) : node.parsed(ofOne);
}

function namesValue(text: string): string[] {
  // A header may have a bracket that is never closed, so only a range keeps its commas.
  const names = text.includes("..") ? splitOutsideBrackets(text, ",") : text.split(",");
  return names.map((name) => name.trim());
}

export const NAMES: Kind<string[]> = {
  ...flagOnly(namesValue),
  fromModel: (node) => textsIn(node, namesValue),
};

/** A flag that is repeated. */
export const TEXTS: Kind<string[]> = {
  fromFlag: (text, earlier = []) => [...earlier, text],
  fromModel: (node) => textsIn(node, (text) => [text]),
  overridden: (ofModel, ofFlags) => [...ofModel, ...ofFlags],
};

/** In a file, 1,5 may as well be a number with a decimal comma as a list. */
export function numbersIn<Value>(node: ModelNode, parse: (text: string) => Value): number[] | Value {
  if (node.shape === "list") return node.items().map((item) => item.parsed(numberValue));
  return node.parsed((text) => {
    if (splitOutsideBrackets(text, ",").length === 1) return parse(text);
    throw new InvalidArgumentError("Write a list as [A, B, C], and decimals with a point.");
  });
}

export const AXIS: Kind<Axis> = { ...flagOnly(axisValue), fromModel: (node) => numbersIn(node, axisValue) };

/** Where it is. Its direction and other rules are settings of their own. */
export const CROSSING: Kind<Crossing> = {
  ...flagOnly(crossingValue),
  fromModel(node) {
    if (node.shape !== "map") return node.parsed(crossingValue);
    const places = node.entries().filter(([key]) => ["x", "p", "when"].includes(key));
    if (places.length !== 1) node.fail(`${node.label} must have exactly one of x, p and when`);
    const [[key, value]] = places;
    if (key === "when") return { when: value.parsed(String) };
    return key === "x" ? { x: value.parsed(numberValue) } : { p: value.parsed(numberValue) };
  },
};
