// Commander's parser, with a remedy for each word that it cannot place.
import { existsSync } from "node:fs";
import { Command, CommanderError, type ErrorOptions, Option, type ParseOptionsResult } from "commander";
import { CommandError } from "./errors.js";
import type { JobFlags } from "./flags.js";
import { looksNumeric } from "./input/numbers.js";
import { modelOf } from "./model.js";
import { shellWord } from "./wording.js";

declare const PACKAGE_VERSION: string;

const VERSION_FLAGS = ["-V", "--version"];
const HELP_FLAGS = ["-h", "--help"];

function isParameter(name: string, flags: JobFlags): boolean {
  try {
    return modelOf(flags, true).quantities.some(
      ({ parameter, otherwise }) => parameter === name && !otherwise,
    );
  } catch {
    // A bad system has its own message, once the words are right.
    return false;
  }
}

export class CommandParser extends Command {
  override createCommand(name?: string): CommandParser {
    return new CommandParser(name).addOption(new Option(VERSION_FLAGS.join(", ")).hideHelp());
  }

  private optionFor(word: string): Option | undefined {
    return this.options.find(({ long, short }) => word === long || word === short);
  }

  /** Commander's own `version` would take the formula -V0*x for -V. */
  private answerVersion(words: readonly string[]): void {
    if (!this.opts().version || !words.some((word) => VERSION_FLAGS.includes(word))) return;
    console.log(PACKAGE_VERSION);
    throw new CommanderError(0, "commander.version", PACKAGE_VERSION);
  }

  /** For a word that is neither a flag nor a flag's value. */
  private remedyFor(word: string, words: readonly string[]): string {
    const at = words.lastIndexOf(word);
    const [flag = "", value = ""] = words.slice(Math.max(0, at - 2), at);
    if (this.optionFor(flag)?.required && this.optionFor(value))
      return `Give ${flag} its value, before ${value}`;
    if (/^rediss?:/.test(word) && this.optionFor("--redis")) return "Write --redis before it";
    if (!this.optionFor("--potential")) return this.usageHint();
    if (/\.(ya?ml|json)$/i.test(word)) return `To read it, write --model ${shellWord(word)}`;
    if (word === "-" || /\.(csv|tsv|txt|dat)$/i.test(word) || (flag !== "--potential" && existsSync(word)))
      return `To read it, write --input ${shellWord(word)}`;
    const { potential } = this.opts();
    if (isParameter(word.split("=")[0], this.opts()) && word.includes("="))
      return `Write --param ${shellWord(word)}`;
    if (potential === undefined && !looksNumeric(word))
      return `If it is the potential, write --potential ${shellWord(word)}`;
    return "Put a value that has spaces in quotes, and write a list as A,B,C";
  }

  private checkPlaced({ operands, unknown }: ParseOptionsResult, words: readonly string[]): void {
    const [, name, value = unknown[1] ?? "VALUE"] = /^--?([^=]+)(?:=(.*))?$/s.exec(unknown[0] ?? "") ?? [];
    if (name && isParameter(name, this.opts()))
      throw new CommandError(`${name} is a parameter. Write --param ${shellWord(`${name}=${value}`)}`);
    if (name === "m" && this.optionFor("--mass"))
      throw new CommandError(`for the mass, write --mass ${shellWord(value)}`);
    // Commander suggests the flag that a misspelt one is near to.
    if (/^--?[a-z][\w-]*(=|$)/i.test(unknown[0] ?? "")) return;
    // Commander splits -V0*x into -V and -0*x, so the whole word is found by its ending.
    const stray = operands[0] ?? (unknown[0] && words.findLast((word) => word.endsWith(unknown[0].slice(1))));
    if (stray !== undefined)
      throw new CommandError(`${shellWord(stray)} belongs to no flag. ${this.remedyFor(stray, words)}`);
  }

  override parseOptions(words: string[]): ParseOptionsResult {
    const parsed = super.parseOptions(words);
    this.answerVersion(words);
    if (parsed.unknown.some((word) => HELP_FLAGS.includes(word))) return parsed;
    if (this.parent) this.checkPlaced(parsed, words);
    else if (parsed.operands.length === 0 && parsed.unknown.length > 0)
      throw new CommandError(`the command must come first. ${this.usageHint()}`);
    return parsed;
  }

  private usageHint(): string {
    if (this.parent) return `See lexgrad ${this.name()} --help`;
    const names = this.commands.map((command) => command.name());
    return `Write lexgrad run --potential …; the commands are ${names.join(", ")}`;
  }

  override error(message: string, options?: ErrorOptions): never {
    const hasNoRemedy = options?.code?.startsWith("commander.unknown") && !message.includes("Did you mean");
    return super.error(hasNoRemedy ? `${message}. ${this.usageHint()}` : message, options);
  }
}
