// The part of a command's help that says what a formula may hold.
import { FUNCTIONS } from "../formula/expression/vocabulary.js";
import { DEFAULTS, type NamedKind, PRESET_FORMULAS } from "../potentials/built-ins.js";
import { kebabCase } from "./wording.js";

const WIDTH = 80;

export function vocabularyHelp(): string {
  const builtIns = [
    ...Object.entries(DEFAULTS).map(([kind, defaults]) => [
      kebabCase(kind),
      PRESET_FORMULAS[kind as NamedKind],
      Object.entries(defaults)
        .map((entry) => entry.join("="))
        .join(" "),
    ]),
    ["polynomial", "c0 + c1*x + c2*x^2 + ...", "0 if left out"],
  ];
  const widest = (column: number): number => Math.max(...builtIns.map((row) => row[column].length));
  const functions = [...FUNCTIONS.keys()].sort().join(" ");
  return [
    "\nBuilt-in potentials, and the defaults of their parameters:",
    ...builtIns.map(
      ([name, formula, defaults]) => `  ${name.padEnd(widest(0))}  ${formula.padEnd(widest(1))}  ${defaults}`,
    ),
    "\nFormulas have + - * / ^, pi, deg, q[i], sum(TERM, i, FROM, TO), and these functions:",
    functions.replace(new RegExp(`(.{1,${WIDTH - 2}})(?: |$)`, "g"), "  $1\n").trimEnd(),
    "x is the position, v the velocity, p the momentum, m the mass and t the time.",
    "A coordinate named y has v_y, p_y and m_y. Any other name is a parameter.",
  ].join("\n");
}
