// Works out the inputs that are formulas, and the momenta of a start that is given by its velocities.
import type { Op } from "../formula/arithmetic/graph.js";
import { reachable } from "../formula/arithmetic/reachable.js";
import type { Calculate, Calculation } from "../formula/calculations/calculation.js";
import type { StartOption } from "../formula/calculations/starts.js";
import { compileStarts } from "../formula/compile.js";
import type { Formulas } from "./formulas.js";
import { checkValues, momentaOf, type Rows } from "./inputs.js";
import type { PerMember } from "./per-member.js";

export interface Setting {
  members: number;
  t0: number;
  tables?: Float64Array;
  calculate: Calculate;
}

/** An output that no list goes into is one number for all members. */
export function calculateFromRows(
  calculation: Calculation,
  rows: Rows,
  { members, t0, tables, calculate }: Setting,
): PerMember[] {
  const values = calculation.inputs.map((input) => {
    const { owner, name } = input as { owner: StartOption | "t"; name: string };
    return owner === "t" ? t0 : rows[owner][Number(name)].values;
  });
  const varying = new Set<Op>(
    calculation.inputs.flatMap(({ input }, k) => (typeof values[k] === "number" ? [] : input)),
  );
  for (const op of reachable(calculation.outputs))
    if (op.args.some((arg) => varying.has(arg))) varying.add(op);
  const outputs = calculation.outputs.map((op) => new Float64Array(varying.has(op) ? members : 1));
  const inputs = values.map((own) =>
    typeof own === "number" ? own : (member: number): number => own[member],
  );
  calculate(calculation, inputs, outputs, tables);
  return outputs.map((list, k) => (varying.has(calculation.outputs[k]) ? list : list[0]));
}

/** Gives each formula's row its values, and returns the momenta. */
export function workOutStarts(rows: Rows, { starts, needsStarts }: Formulas, setting: Setting): PerMember[] {
  const { p0, v0, mass } = rows;
  if (!needsStarts)
    return (
      p0?.map(({ values }) => values) ??
      v0.map(({ values }, k) => momentaOf(values, mass[k].values, setting.members))
    );
  const calculation = compileStarts(starts);
  const momenta: PerMember[] = [];
  for (const [k, values] of calculateFromRows(calculation, rows, setting).entries()) {
    const [option, row] = calculation.rows[k];
    if (option === "p0") momenta.push(values);
    else rows[option][row].values = checkValues(rows[option][row].name, values, option === "mass");
  }
  return momenta;
}
