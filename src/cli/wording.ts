// Amounts, names and the library's messages, in the command's words.

export function countText(count: number): string {
  return Math.floor(count)
    .toString()
    .replace(/\B(?=(\d{3})+$)/g, ",");
}

export function shortNumber(value: number): string {
  return Number.isFinite(value) ? `${Number(value.toPrecision(6))}` : "NaN";
}

export function durationText(seconds: number): string {
  if (seconds < 59.5) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return hours > 0 ? `${hours} h ${minutes} min` : `${minutes} min ${whole % 60} s`;
}

/** For a command that a message suggests. */
export function shellWord(text: string): string {
  return /^[\p{L}\p{N}_=,.:/+-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** The flag of an option. Those that take one entry at a time are in the singular. */
export function flagOf(option: string): string {
  return `--${kebabCase(option).replace(/^(param|table)s$/, "$1")}`;
}

/** What only a caller of the library would understand. */
const OF_FUNCTIONS: readonly [RegExp, string][] = [
  [/^analyzeOrbits\b(.*)/, "orbits$1. For this system, use lexgrad run"],
  [/^measurePeriod\b(.*)/, "period$1. For this system, use lexgrad run"],
  [/For the built-in, import (\w+) .*/, "The built-in $1 cannot be part of a formula"],
];

/** Advice that is different for flags. */
const REWRITINGS: readonly [RegExp, string][] = [
  ...OF_FUNCTIONS,
  [/got undefined$/, "got none"],
  [/^dt must .* got none$/, "$&. Give a step, such as --dt 0.01; or, with tEnd, a tolerance such as 1e-10"],
  [/turning points with crossing/, "turning points with lexgrad run --crossing p=0"],
  [/a value in params/, "a value with --param"],
  [/name it in x0/, "name it with --x0 NAME=VALUES"],
  [/give mass too/, "give --mass too, or a column with --column mass=HEADER"],
  [/give (\S+) in tables or define/, "give it with --table $1=FILE or --define"],
  [
    /^.*unknown function "(\w+)"\. .*The functions are .*/,
    "$&. For your own, give --table $1=FILE or --define",
  ],
  [/(?<=[Gg]ive )a lagrangian/, "--lagrangian"],
  [/(?<=the whole of [HL]; got )\w+/, "--$&"],
  [/one of p0 and v0/, "one of --p0 and --v0"],
  [/^(force|rates|define|x0|p0|v0|mass)\.(?=\S)/, "--$1 "],
  [/^(param|table)s(?:\.| (?=has ))/, "--$1 "],
  [/^(?:define|x0|p0|v0)(?=, at | has | gives )/, "--$&"],
  [/cannot take rates/, "cannot take --rates"],
  [/no t; got rates/, "no t; got --rates"],
  [/^crossing\.p (.*) Give x or when/, "--crossing p=LEVEL $1 Give x=LEVEL or a formula"],
];

/** Quoted text and flags, which are left alone; or an option's name. Some of those are plain words in other places. */
const OPTION_NAME = new RegExp(
  [
    /"[^"]*"|--[\w-]+/,
    /\b(?:tEnd|t0|dt|saveEvery|saveAt|maxSteps|skipPeriods|spatialPeriod|estimateError|tolerance|crossing\.(?:stop|when|after))\b/,
    /^(?:steps|periods|mass|method|potential|force|hamiltonian|lagrangian|workers|redis|queue)\b/,
    /(?<=\b(?:of|give|got) )steps\b|(?<=\b(?:and|or) )crossing\b/,
    /(?<=\b(?:[Ii]n|as|[Gg]ive|[Uu]se) )(?:potential|force|hamiltonian|lagrangian)\b/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** The library's message with its option names as flags. A formula's excerpt, on later lines, stays as it is. */
export function inFlagWords(message: string): string {
  return message.replace(/.*/, (line) =>
    REWRITINGS.reduce((text, [phrase, rewritten]) => text.replace(phrase, rewritten), line).replace(
      OPTION_NAME,
      (name) => (/^["-]/.test(name) ? name : `--${kebabCase(name).replace(".", "-")}`),
    ),
  );
}

/** The library's message about a model file, whose keys are the library's own. */
export function inModelWords(message: string): string {
  return OF_FUNCTIONS.reduce((text, [phrase, rewritten]) => text.replace(phrase, rewritten), message);
}
