// What must be true of a formula's bounds. Each check notes its faults in words, and returns how much it could compare.
import { FUNCTIONS } from "../../src/formula/expression/vocabulary.ts";
import { encloserOf, treeOf } from "./compiled.ts";
import { anyPlace, around, pieceOf, straight, winding } from "./pieces.ts";
import { blurred, ROUNDING, truthOf } from "./truth.ts";

const SHARES = [0, 1e-9, 0.03, 0.1, 0.21, 0.35, 0.5, 0.65, 0.79, 0.9, 0.97, 1 - 1e-9, 1];

const listOf = (length, draw) => Array.from({ length }, draw);
const isKnown = (blur) => Number.isFinite(blur[1] - blur[0]);
/** A bound of NaN claims nothing. */
const misses = ([lower, upper], [low, high]) => high < lower || low > upper;

/** The first thing that the samples of a piece show to be wrong with its bounds. */
function faultIn(samples, { value, rate, isBroken }) {
  for (const [k, sample] of samples.entries()) {
    if (misses(value, sample.value)) return `the value at ${SHARES[k]} is ${sample.value}`;
    if (isKnown(sample.value) && misses(rate, sample.rate))
      return `the rate at ${SHARES[k]} is ${sample.rate}`;
  }
  const hasEdge = samples.some((one) => one.isUndefined) && samples.some((one) => isKnown(one.value));
  return hasEdge && !isBroken ? "the edge of the domain is not reported" : undefined;
}

/** By the mean value theorem, a jump or pole between two samples shows as a chord that is steeper than any rate. */
function chordFaultIn(samples, { rate }) {
  const isTooSteep = samples.slice(1).some(({ value: [low, high] }, k) => {
    const [before, length] = [samples[k].value, SHARES[k + 1] - SHARES[k]];
    return misses(rate, blurred((low - before[1]) / length, (high - before[0]) / length));
  });
  return isTooSteep ? "a chord is steeper than the rate" : undefined;
}

const ordinaryPlace = (random) => random.signed(0.05, 3);

export class Subject {
  constructor({ text, c = 0, breaks = [], power = 300 }) {
    Object.assign(this, { text, c, breaks, power, tree: treeOf(text), enclose: encloserOf(text, c) });
    this.faults = [];
  }

  truthAt({ x, y }, s) {
    return truthOf(this.tree, { x: x.at(s), y: y.at(s), c: { value: [this.c, this.c] } });
  }

  report(what, { x, y }, { value, rate }) {
    this.faults.push(
      `${this.text}, c = ${this.c}, x ${x.ends}, y ${y.ends}: ${what}; bounds ${value}, rate ${rate}`,
    );
  }

  /** Returns how many samples had a value to compare. */
  checkHolds(pieces, judges = [faultIn]) {
    let compared = 0;
    this.enclose(pieces).forEach((bounds, k) => {
      const samples = SHARES.map((s) => this.truthAt(pieces[k], s));
      compared += samples.filter(({ value }) => isKnown(value)).length;
      const fault = judges.map((judge) => judge(samples, bounds)).find(Boolean);
      if (fault) this.report(fault, pieces[k], bounds);
    });
    return compared;
  }

  checkEveryScale(random, count) {
    const track = () => around(random, anyPlace(random, this.power), this.power);
    return this.checkHolds(listOf(count, () => pieceOf(track(), track())));
  }

  checkWinding(random, count) {
    const pieces = listOf(count, () => pieceOf(winding(random), winding(random), 2 ** -random.below(8)));
    return this.checkHolds(pieces, [faultIn, chordFaultIn]);
  }

  checkBreaks(random, count) {
    const pieces = this.breaks.flatMap((place) =>
      listOf(count, () => pieceOf(around(random, place, this.power))).filter(({ x: { ends } }) => {
        const margin = ROUNDING * Math.abs(place);
        return Math.min(...ends) < place - margin && Math.max(...ends) > place + margin;
      }),
    );
    this.checkHolds(pieces);
    this.enclose(pieces).forEach((bounds, k) => {
      if (!bounds.isBroken) this.report("the break is not reported", pieces[k], bounds);
    });
    return pieces.length;
  }

  /**
   * Around a point where the formula is smooth, a piece that is 256 times as short must have bounds that are at least 64
   * times as narrow, on the value and on the rate for each unit of length. Returns at how many points that was checked.
   */
  checkShrinks(random, count, place = ordinaryPlace) {
    const [LONG, RATIO] = [2 ** -12, 256];
    let checked = 0;
    for (let k = 0; k < count; k++) {
      const middle = [place(random), place(random)];
      const [long, short] = [LONG, LONG / RATIO].map((reach) =>
        pieceOf(...middle.map((u) => straight(u * (1 - reach), u * (1 + reach)))),
      );
      const samples = [0, 0.5, 1].map((s) => this.truthAt(long, s));
      if (!isSmooth(samples)) continue;
      checked++;
      const [wide, narrow] = this.enclose([long, short]);
      const widthOf = ([low, high]) => high - low;
      const { value, rate } = this.truthAt(short, 0.5);
      const noise = 4 * (widthOf(value) + widthOf(rate));
      const shrinks = (ofWide, ofNarrow, factor) =>
        Number.isFinite(widthOf(ofNarrow)) && widthOf(ofNarrow) <= widthOf(ofWide) / factor + noise;
      if (!shrinks(wide.value, narrow.value, 64) || !shrinks(wide.rate, narrow.rate, 64 * RATIO))
        this.report(`the bounds do not shrink from ${wide.value}, rate ${wide.rate}`, short, narrow);
    }
    return checked;
  }
}

/** The value changes by more than its rate explains, as at a small stair. */
function holdsJump([first, middle, last]) {
  const noise = 4 * (first.value[1] - first.value[0] + (middle.rate[1] - middle.rate[0]));
  return Math.abs(last.value[0] - first.value[0] - middle.rate[0]) > 0.1 * Math.abs(middle.rate[0]) + noise;
}

/** Neither the value nor the rate changes by a tenth, or comes near overflow. */
function isSmooth(samples) {
  return (
    !holdsJump(samples) &&
    ["value", "rate"].every((name) =>
      samples.every(({ [name]: [low, high] }) => {
        const [first] = samples[0][name];
        return high - low < 1e290 && Math.abs(low - first) <= 0.1 * Math.abs(first) + 1e-300;
      }),
    )
  );
}

const OPERATORS = ["+", "-", "*", "*", "/"];
const EXPONENTS = ["2", "3", "-1", "-2", "0.5", "1.5", "-1.5", "0.3", "c"];

/** Each argument is scaled and shifted, so that no rewriting, as of sqrt(u)^2 to u, widens a domain. */
export function anyFormula(random, depth) {
  if (depth === 0) return random.pick(["x", "y"]);
  const part = () => {
    const [factor, shift] = [random.signed(0.3, 2), random.signed(0.01, 0.9)].map((u) => u.toFixed(3));
    return `(${factor}*${anyFormula(random, random.chance(0.7) ? depth - 1 : 0)} + ${shift})`;
  };
  if (random.chance(0.3)) return `(${part()} ${random.pick(OPERATORS)} ${part()})`;
  if (random.chance(0.15)) return `${part()}^(${random.pick(EXPONENTS)})`;
  const name = random.chance(0.15) ? random.pick(["min", "max"]) : random.pick([...FUNCTIONS.keys()]);
  return `${name}(${listOf(FUNCTIONS.get(name).arity[0], part).join(", ")})`;
}
