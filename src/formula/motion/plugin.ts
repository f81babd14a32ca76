// A system → the functions that the general engine calls. Each takes `(state, input, output, begin, end)`, and only
// those that a job's method needs have a body.
import { MotionEntry, ROW, START_FRAME, VECTOR } from "../../kernel/contract.js";
import type { Expression } from "../expression.js";
import { type Op, type Row, reachable, Stage } from "../graph.js";
import { showingBadParameters } from "../reader.js";
import { type CompiledPlugin, inMemory, PluginWriter } from "../wasm/module.js";
import { type Store, takenFrom } from "../wasm/schedule.js";
import { StepArithmetic } from "./arithmetic.js";
import type { Motion } from "./compile.js";
import { rateOf, sumOf, timeIndex, workIndex } from "./equations.js";
import { emitSeries } from "./series/emit.js";
import { planSeries } from "./series/plan.js";
import { recurrencesOf, type Tail } from "./series/recurrences.js";
import { sumOfSeries } from "./series/sum.js";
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
  return rule.kind === "sum"
    ? [...rule.plain.values(), ...rule.divided.values(), rule.mask ?? []].flat()
    : [];
}

export function emitMotion(motion: Motion, { order, mean, restoresEnergy }: Needs): MotionPlugin {
  const { dimension, rates, limits, guards, when, frictions, isConservative, energy } = motion;
  const { algebra } = energy;
  const arithmetic = new StepArithmetic(motion);
  const { valueAt, termOf, sizeOf } = arithmetic;
  const plugin = new PluginWriter(motion.parameters.length + motion.switches.length);
  const newFrameRow = plugin.rowsFrom(inMemory(START_FRAME), 0);
  const inFrame = (ops: Iterable<Op>): Store[] => [...ops].map((op) => [op, newFrameRow()]);
  /** Fills the vector `output`, and with `second` the next one. A hole in a list skips its row. */
  const inOutput = (first: readonly Op[], second: readonly Op[] = []): Store[] =>
    [first, second].flatMap((ops, vector) =>
      ops.flatMap((op, k): Store[] => [[op, { base: "output", offset: vector * VECTOR + k * ROW }]]),
    );
  const add = (outputs: readonly Op[], known?: readonly Store[], second?: readonly Op[]): void =>
    plugin.add(ARGUMENTS, inOutput(outputs, second), known);
  const argumentRow = (base: string, stage: Stage): Op => algebra.graph.input({ base, offset: 0 }, stage);
  const moving = <Value>(byVariable: Value[]): Value[] =>
    isConservative ? byVariable.slice(0, 2 * dimension) : byVariable;

  const watchers = when ? [...guards, when] : guards;
  const watched = [...limits.map(({ argument }) => argument), ...watchers];
  const scale = argumentRow("input", Stage.Start);
  const recurrences = order > 0 ? recurrencesOf(rates, watched, valueAt, scale) : undefined;
  const followsMomentum = (k: number): boolean => k < dimension && motion.potential !== undefined;
  const highestOrder = (k: number): number => order + +followsMomentum(k);
  // The clock gives the time.
  const stepped = moving(rates).slice(0, timeIndex(dimension));
  const wanted = [
    ...rates.map((_, k) => (k < stepped.length ? highestOrder(k) : 0)),
    ...watched.map(() => order - 1),
  ];
  const plan = recurrences && planSeries(recurrences, order, wanted);
  const factors = plan ? [...plan.tails.flatMap(factorsOf), ...watched.map(valueAt)] : [];

  const step = argumentRow("input", Stage.Secant);
  /** Adds up the variables in these slots, counted from the variable `first`. */
  function sumsOf(first: number, ...slots: number[]): [changes: Op[], tangents: Op[]] {
    const [changes, tangents]: Op[][] = [[], []];
    for (const slot of slots) {
      if (!plan) break;
      const [change, tangent] = sumOfSeries(
        plan,
        slot,
        highestOrder(first + slot),
        step.mul(scale.inverse()),
      );
      // A step of 0 goes nowhere, even if the coefficients have overflowed.
      changes[slot] = step.abs().gt(0).and(change);
      if (!followsMomentum(first + slot)) tangents[slot] = tangent;
    }
    return [changes, tangents];
  }
  const [changes, tangents] = sumsOf(0, 0, dimension);

  const energyChange = isConservative && restoresEnergy ? arithmetic.energyChange() : [];
  // Where ∇H at the end is there already, the rates share its arithmetic.
  const atEnd = isConservative ? (rate: Expression): Op => termOf(rate).end[0] : arithmetic.along(1);
  const endRates = (plan && !mean ? stepped : []).map((rate, k) =>
    followsMomentum(k) ? motion.inverseMasses[k] : atEnd(rate),
  );
  const means = mean === "midpoint" ? rates.map(arithmetic.along(0.5)) : mean ? arithmetic.meanRates() : [];
  const linear = mean ? moving(arithmetic.linearRates()) : [];
  const responseFrom = (first: number): Op[][] =>
    mean ? arithmetic.response(argumentRow("state", Stage.Secant), first).map(moving) : [[]];
  const [response, lastTerm] = responseFrom(0);
  const blocked = plan ? [] : [arithmetic.blocked()];
  // The frame begins with the limits' radii.
  const radii = inFrame(plan ? limits.map((limit) => arithmetic.radiusOf(limit)) : []);
  const prepared = inFrame(
    takenFrom(Stage.Start, [factors, changes, energyChange, endRates, moving(means), blocked].flat()),
  );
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
    /** The changes of x and p over the steps `input`, and a vector further h times their rates. `state` is the series of x. */
    [MotionEntry.Sum]: () => add(changes, prepared, tangents),
    /** The same for the work and the time. */
    [MotionEntry.SumWork]() {
      const [work, tangent] = isConservative ? [[]] : sumsOf(workIndex(dimension), 0);
      add([...work, step], prepared, tangent);
    },
    /** The change of H and ∇H. A vector further, for the series, the rates; for ẋ = p/m it is 1/m. */
    [MotionEntry.StepEnd]: () => add(energyChange, prepared, endRates),
    [MotionEntry.Rates]: () => add(moving(rates).map(valueAt)),
    /** The size of the terms in each rate, and then in the watcher of crossings. */
    [MotionEntry.Noise]: () =>
      add(plan || mean || when ? [...rates.slice(0, 2 * dimension), when ?? algebra.of(0)].map(sizeOf) : []),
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
    [MotionEntry.Wall]: () => add(wallAt(motion, arithmetic, argumentRow("input", Stage.Start))),
    [MotionEntry.Linearize]: () => plugin.add(ARGUMENTS, jacobian),
    [MotionEntry.LinearRates]: () => add(linear, jacobian),
    /** `state` is a row of steps. The sum, and a vector further the last term. */
    [MotionEntry.Respond]: () => add(response, jacobian, lastTerm),
    /** The same, if the drive of every x is 0. */
    [MotionEntry.RespondToForces]() {
      const [sum, last] = motion.potential ? responseFrom(dimension) : [[]];
      add(sum, jacobian, last);
    },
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
