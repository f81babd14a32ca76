// Amounts, names and the library's messages, in the command's words.

export function countText(count: number): string {
  return Math.floor(count)
    .toString()
    .replace(/\B(?=(\d{3})+$)/g, ",");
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

/** Quoted text, which is left alone; or an option's name. Some of those are plain words in other places. */
const OPTION_NAME =
  /"[^"]*"|\b(?:tEnd|t0|dt|saveEvery|saveAt|maxSteps|skipPeriods|spatialPeriod|tolerance|crossing\.stop)\b|^(?:steps|periods|mass|method|potential|workers|redis|queue)\b|(?<=\b(?:of|give|got) )steps\b|(?<=\b(?:and|or) )crossing\b/g;

/** The library's message with its option names as flags. A formula's excerpt, on later lines, stays as it is. */
export function inFlagWords(message: string): string {
  return message.replace(/.*/, (line) =>
    line
      .replace(/got undefined$/, "got none")
      .replace(OPTION_NAME, (name) => (name[0] === '"' ? name : `--${kebabCase(name).replace(".", "-")}`)),
  );
}
