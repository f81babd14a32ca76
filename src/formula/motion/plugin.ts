// A system → the functions that the general engine calls. Each takes `(state, input, output, begin, end)`, and only
// those that a job's method needs have a body.
import { MotionEntry, ROW, START_FRAME, VECTOR_ROWS } from "../../kernel/contract.js";
import type { Expression } from "../expression.js";
import { type Op, type Row, reachable, Stage } from "../graph.js";
import { showingBadParameters } from "../reader.js";
import { type CompiledPlugin, inMemory, PluginWriter } from "../wasm/module.js";
import { type Store, takenFrom } from "../wasm/schedule.js";
import { StepArithmetic } from "./arithmetic.js";
import type { Motion } from "./compile.js";
import { emitSeries } from "./emit-series.js";
import { rateOf, sumOf, timeIndex, workIndex } from "./equations.js";
import { recurrencesOf, type Tail } from "./recurrences.js";
import { planSeries, type SeriesPlan } from "./series-plan.js";
import { sumOfSeries } from "./series-sum.js";
import { wallAt } from "./walls.js";

export interface Needs {
  /** Of the series; 0 for none. */
  order: number;
  /** The rates that an implicit method solves for. */
  mean?: "discrete gradient" | "midpoint";
  restoresEnergy: boolean;
}

export interface MotionPlugin extends CompiledPlugin {
  /** The series in a pair's block. */
  seriesCount: number;
  /** The terms that `Respond` adds up. */
  responseTerms: number;
}

const ARGUMENTS = ["state", "input", "output"];

function factorsOf({ rule }: Tail): Op[] {
  if (rule.kind === "integral") return [rule.first, ...rule.rate.values()];
  return rule.kind === "sum" ? [...rule.plain.values(), ...rule.divided.values()] : [];
}

export function emitMotion(motion: Motion, { order, mean, restoresEnergy }: Needs): MotionPlugin {
  const { dimension, rates, limits, guards, when, frictions, isConservative, energy } = motion;
  const { algebra } = energy;
  const isSeries = order > 0 && !mean;
  const arithmetic = new StepArithmetic(motion);
  const { valueAt, termOf, sizeOf } = arithmetic;
  const plugin = new PluginWriter(motion.parameters.length + motion.switches.length);
  const newFrameRow = plugin.rowsFrom(inMemory(START_FRAME), 0);
  const inFrame = (ops: Iterable<Op>): Store[] => [...ops].map((op) => [op, newFrameRow()]);
  /** `outputs` may have holes. */
  const inOutput = (outputs: readonly Op[]): Store[] =>
    outputs.flatMap((op, k): Store[] => [[op, { base: "output", offset: k * ROW }]]);
  const add = (outputs: readonly Op[], known?: readonly Store[]): void =>
    plugin.add(ARGUMENTS, inOutput(outputs), known);
  const moving = <Value>(byVariable: Value[]): Value[] =>
    isConservative ? byVariable.slice(0, 2 * dimension) : byVariable;

  const watchers = when ? [...guards, when] : guards;
  const watched = [...limits.map(({ argument }) => argument), ...watchers];
  const scale = algebra.graph.input({ base: "input", offset: 0 }, Stage.Start);
  const recurrences = order > 0 ? recurrencesOf(rates, watched, valueAt, scale) : undefined;
  const followsMomentum = (k: number): boolean => k < dimension && motion.potential !== undefined;
  const highestOrder = (k: number): number => order + +followsMomentum(k);
  const wanted = [
    ...rates.map((_, k) => (k < Math.min(moving(rates).length, timeIndex(dimension)) ? highestOrder(k) : 0)),
    ...watched.map(() => order - 1),
  ];
  const plan = recurrences && planSeries(recurrences, order, wanted);
  const factors = plan ? [...plan.tails.flatMap(factorsOf), ...watched.map(valueAt)] : [];

  const step = algebra.graph.input({ base: "input", offset: 0 }, Stage.Secant);
  /** The changes of the variables in these slots, and a vector further their tangents. */
  function sumsOf(slots: readonly number[], first: number): Op[] {
    const outputs: Op[] = [];
    for (const slot of plan ? slots : []) {
      const [change, tangent] = sumOfSeries(
        plan as SeriesPlan,
        slot,
        highestOrder(first + slot),
        step.mul(scale.inverse()),
      );
      // A step of 0 goes nowhere, even if the coefficients have overflowed.
      outputs[slot] = step.abs().gt(0).and(change);
      if (!followsMomentum(first + slot)) outputs[VECTOR_ROWS + slot] = tangent;
    }
    return outputs;
  }
  const sums = sumsOf([0, dimension], 0);
  const workSums = isConservative ? [] : Object.assign(sumsOf([0], workIndex(dimension)), { 1: step });

  const atEnd = isConservative && restoresEnergy ? arithmetic.energyChange() : [];
  const endOf = isConservative ? (rate: Expression): Op => termOf(rate).end[0] : arithmetic.along(1);
  for (const [k, rate] of isSeries ? moving(rates).slice(0, timeIndex(dimension)).entries() : [])
    atEnd[VECTOR_ROWS + k] = followsMomentum(k) ? motion.inverseMasses[k] : endOf(rate);
  const means = mean === "midpoint" ? rates.map(arithmetic.along(0.5)) : mean ? arithmetic.meanRates() : [];
  const linear = mean ? moving(arithmetic.linearRates()) : [];
  function responseFrom(first: number): Op[] {
    if (!mean) return [];
    const [sum, last] = arithmetic
      .response(algebra.graph.input({ base: "state", offset: 0 }, Stage.Secant), first)
      .map(moving);
    for (const [k, term] of last.entries()) sum[VECTOR_ROWS + k] = term;
    return sum;
  }
  const response = responseFrom(0);
  const blocked = plan ? [] : [arithmetic.blocked()];
  // The frame begins with the limits' radii.
  const radii = inFrame(plan ? limits.map((limit) => arithmetic.radiusOf(limit)) : []);
  const prepared = inFrame(takenFrom(Stage.Start, [factors, sums, atEnd, moving(means), blocked].flat()));
  // The Jacobian may be taken at another state, so it keeps its own copy of whatever it reads.
  const jacobian = inFrame(
    reachable([linear, response].flat(), ({ stage }) => stage <= Stage.Start).filter(
      ({ stage }) => stage === Stage.Start,
    ),
  );

  const entries: Record<Exclude<MotionEntry, MotionEntry.Hoist>, () => void> = {
    /** H, and its change over the displacement `input`. */
    [MotionEntry.Energy]: () =>
      add([showingBadParameters(valueAt(energy), motion.parameters), termOf(energy).secant]),
    /** Fills the start frame, which the entries with `prepared` read. `input` is the scale of the series, and `output` its inverse. */
    [MotionEntry.Prepare]: () =>
      plugin.add(
        ARGUMENTS,
        [...radii, ...prepared, ...inOutput(plan ? [scale.inverse()] : [])],
        [],
        newFrameRow,
      ),
    [MotionEntry.Expand]() {
      if (!recurrences || !plan) return add([]);
      const rows = new Map([...plugin.hoist(factors), ...prepared]);
      plugin.addBody(
        ARGUMENTS.length + 2,
        emitSeries(recurrences, plan, rates.length, (op) => rows.get(op) as Row, plugin),
      );
    },
    /** `state` is a coordinate's series, `input` the steps, and `output` its row. It adds up the momentum's too. */
    [MotionEntry.Sum]: () => add(sums, prepared),
    /** The same for the work and the time. */
    [MotionEntry.SumWork]: () => add(workSums, prepared),
    /** The change of H and ∇H. A vector further, for the series, the rates; for ẋ = p/m it is 1/m. */
    [MotionEntry.StepEnd]: () => add(atEnd, prepared),
    [MotionEntry.Rates]: () => add(moving(rates).map(valueAt)),
    [MotionEntry.Noise]: () =>
      add(plan || mean ? rates.slice(0, 2 * dimension).map((rate) => sizeOf(rate)) : []),
    /** With no series to show how they change, their rates follow, and then that of the fastest wave's angle. */
    [MotionEntry.Watch]() {
      const values = watchers.map(valueAt);
      if (plan) return add(values);
      const rateAt = (part: Expression): Op => valueAt(rateOf(part, rates));
      const pace = reachable(watchers)
        .filter(({ rules }) => rules?.isWave)
        .reduce((most, { args }) => most.max(rateAt(args[0]).abs()), algebra.graph.of(0));
      add([...values, ...watchers.map(rateAt), pace]);
    },
    [MotionEntry.Hold]() {
      const own = (k: number): Expression[] =>
        frictions.filter(({ coordinate }) => coordinate === k).map(({ correction }) => correction);
      add(
        frictions.length > 0 ? motion.forces.map((_, k) => valueAt(sumOf([algebra.of(0), ...own(k)]))) : [],
      );
    },
    /** `input` is a row with a switch's index. */
    [MotionEntry.Wall]: () =>
      add(wallAt(motion, arithmetic, algebra.graph.input({ base: "input", offset: 0 }, Stage.Start))),
    [MotionEntry.Linearize]: () => plugin.add(ARGUMENTS, jacobian),
    [MotionEntry.LinearRates]: () => add(linear, jacobian),
    /** `state` is a row of steps. The sum, and a vector further the last term. */
    [MotionEntry.Respond]: () => add(response, jacobian),
    [MotionEntry.RespondToForces]: () => add(motion.potential ? responseFrom(dimension) : [], jacobian),
    [MotionEntry.MeanRates]: () => add(moving(means), prepared),
    [MotionEntry.Blocked]: () => add(blocked, prepared),
  };
  for (const write of Object.values(entries)) write();
  return {
    ...plugin.finish(),
    responseTerms: mean ? arithmetic.responseTerms : 0,
    seriesCount: plan?.slots.size ?? rates.length + watched.length,
  };
}
