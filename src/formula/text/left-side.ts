// The "V(x) =" before a formula. It is skipped, unless it says that the formula is something other than its option.
import { formulaError, type Source } from "./error.js";

/** What stands before the arguments, the arguments in round or square brackets, and the sign. */
const LEFT_SIDE = /^([^=<>!:()[\]]*)(?:[([]([\p{L}\w\s,]*)[)\]]\s*)?:?=/u;
const PLAIN_NAME = /^\p{L}[\p{L}\w]*$/u;

const ACCELERATION =
  /a(?:_?[xyz]|cc|ccel\w*)?|[xyzqr](?:''|″|_?dd(?:ot)?)|dd[xyz]|ẍ|d\^?2\w\/?dt\^?2|dv\/?dt|v(?:'|_?dot)/;

/** By what a left side names: how that is written, the options that refuse it, and what to do. */
const QUANTITIES: readonly [what: string, written: RegExp, refusedBy: RegExp, remedy: string][] = [
  [
    "a slope",
    /^-?(?:(?:d2?|grad_?|∇)(?:[VU]|[Pp]hi)(?:[/_]?d\w+)?|[VU](?:'+|′|_?prime)|grad(?:ient)?)$/,
    /^(?:potential|hamiltonian|lagrangian|force)/,
    "Give V itself as potential, or -dV/dx as force",
  ],
  [
    "a force",
    new RegExp(
      `^(?:F(?:[xyz\\d]|_\\w+)?|f_?[xyz]|[Ff]orce\\w*|FORCE|[Tt]orque|dp/?dt|p(?:'|_?dot)|m\\*?(?:${ACCELERATION.source}))$`,
    ),
    /^(?:potential|hamiltonian|lagrangian)/,
    "Give it as force",
  ],
  [
    "an acceleration",
    new RegExp(`^(?:${ACCELERATION.source})$`),
    /^(?:potential|hamiltonian|lagrangian|force)/,
    "Give m times it as force",
  ],
  [
    "a potential",
    /^(?:[VU]|[Pp]hi|[Pp]otential)$/,
    /^(?:force|hamiltonian|lagrangian)/,
    "Give it as potential",
  ],
  ["a Lagrangian", /^L$/, /^(?:force|hamiltonian)/, "Give it as lagrangian"],
  ["a Hamiltonian", /^H$/, /^lagrangian/, "Give it as hamiltonian"],
];

/** Where the right side begins, and a warning if the left one leaves a doubt. */
export function readLeftSide(
  source: Source,
  isVariable: (name: string) => boolean,
): { start: number; warning?: string } {
  const { text, label } = source;
  const [whole, before = "", args] = LEFT_SIDE.exec(text) ?? [];
  if (!whole) return { start: 0 };
  if (label === "crossing.when")
    throw formulaError("its zeros are the crossings, so write a - b for a = b", source, whole.length - 1);
  const name = before.replace(/\s/g, "");
  const [what, , , remedy] =
    QUANTITIES.find(([, written, refusedBy]) => written.test(name) && refusedBy.test(label)) ?? [];
  if (what)
    throw formulaError(
      `"${name}" names ${what}. ${remedy}. If it is not one, leave out the left side`,
      source,
      text.search(/\S/),
    );
  // V(r) = … with no variable r would be a constant. Mathematica writes an argument as x_.
  const isOfVariable = args
    ?.split(",")
    .some((arg) => isVariable(arg.trim().replace(/_$/, "")) || /^\s*[tvp](?:_|\s*$)/.test(arg));
  if (!PLAIN_NAME.test(before.trim()) || isOfVariable === false) return { start: 0 };
  const isDoubtful = name === "f" && label === "potential";
  return {
    start: whole.length,
    warning: isDoubtful ? 'In potential, "f" is taken as V. If it is the force, give it as force' : undefined,
  };
}
