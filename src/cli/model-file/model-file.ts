// A model file as the flags that it stands for, under those that were typed.
import type { Command } from "commander";
import { listed } from "../../name-lists.js";
import { show, suggestion } from "../../options/check.js";
import { type Entry, labelOf } from "../entries.js";
import { CommandError, LineError, PlacedError } from "../errors.js";
import type { JobFlags } from "../flags.js";
import { PATH, SWITCH } from "../settings/kinds.js";
import { Setting } from "../settings/setting.js";
import { inFlagWords, inModelWords } from "../wording.js";
import { settingsIn } from "./nested-options.js";
import type { ModelNode } from "./node.js";
import { Places } from "./places.js";
import { readModelText } from "./text.js";

/** A flag of one of these takes the place of the others in the file. */
const RIVALS: readonly (readonly string[])[] = [
  ["potential", "hamiltonian", "lagrangian"],
  ["p0", "v0"],
  ["steps", "tEnd"],
  ["saveEvery", "saveAt"],
  ["crossing", "crossingWhen"],
  ["workers", "redis"],
];

function settingsOf(commands: readonly Command[]): Map<string, Setting> {
  const all = commands.flatMap(({ options }) => options.filter((option) => option instanceof Setting));
  return new Map(all.map((setting) => [setting.attributeName(), setting]));
}

function isEntries(value: unknown): value is Entry<unknown>[] {
  return Array.isArray(value) && value.every((item) => typeof item === "object");
}

/** The names in the formulas of a setting. */
function namesIn(value: unknown): string[] {
  if (typeof value === "string") return value.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
  if (isEntries(value)) return value.flatMap((entry) => namesIn(entry.value));
  return namesIn((value as { when?: string } | undefined)?.when ?? "");
}

export class ModelFile {
  /** For the summary. */
  readonly notes: string[] = [];
  private readonly own: ReadonlyMap<string, Setting>;
  /** One file serves all commands, so it may have the keys of any. */
  private readonly known: ReadonlyMap<string, Setting>;
  private readonly keysByFlag: ReadonlyMap<string, string>;
  private readonly places: Places;
  private flags?: JobFlags;

  constructor(
    private readonly path: string,
    private readonly command: Command,
  ) {
    this.own = settingsOf([command]);
    this.known = settingsOf([...(command.parent?.commands ?? []), command]);
    this.keysByFlag = new Map([...this.own].map(([key, { long }]) => [long as string, key]));
    this.places = new Places(this.keysByFlag);
  }

  private isTyped(key: string): boolean {
    return this.command.getOptionValueSource(key) === "cli";
  }

  private settingFor(key: string, node: ModelNode): Setting {
    const setting = this.known.get(key);
    if (setting?.kind.fromModel) return setting;
    if (setting) node.fail(`${key} cannot be in a model file. Give it as the flag ${setting.long}`);
    const keys = [...this.known].flatMap(([name, { kind }]) => (kind.fromModel ? name : []));
    const advice = key.includes(":") ? ". Write a space after the colon" : suggestion(key, keys);
    return node.fail(
      `unknown key ${show(key)}${advice || ". The keys are the options of integrateBatch, and the flags in camel case"}`,
    );
  }

  /** By key. Each is checked, also one that will be overridden. */
  private valuesIn(root: ModelNode): Map<string, unknown> {
    const values = new Map<string, unknown>();
    for (const [key, node] of settingsIn(root)) {
      const { kind, negate } = this.settingFor(key, node);
      this.places.add(key, node);
      const value = kind.fromModel?.(node);
      if (values.has(key) && key !== "params") node.fail(`${key} is given twice`);
      if (kind === PATH) this.places.addPath(value as string, node);
      const isIdle = (kind === SWITCH && value === negate) || (Array.isArray(value) && value.length === 0);
      if (!isIdle) values.set(key, values.has(key) ? [values.get(key), value].flat() : value);
    }
    return values;
  }

  /** Reads the file. */
  async withFlags(): Promise<JobFlags> {
    const { command, own, places } = this;
    const [text, { parseModel }] = await Promise.all([readModelText(this.path), import("./parse.js")]);
    const values = this.valuesIn(parseModel(text));
    const flags: Record<string, unknown> = { ...command.opts() };
    const ignored = [...values.keys()].filter((key) => !own.has(key));
    if (ignored.length > 0)
      this.notes.push(`${command.name()} has no use for the model's ${listed(ignored)}`);
    const isOusted = (key: string): boolean =>
      !own.has(key) ||
      RIVALS.some((keys) => keys.includes(key) && keys.some((other) => other !== key && this.isTyped(other)));

    // A parameter that no formula reads is a slip, unless the formula that did is no longer in force.
    const isWhole = [...values.keys()].every((key) => !isOusted(key) && !this.isTyped(key));
    const names = new Set(isWhole ? [] : [...values.values()].flatMap(namesIn));
    for (const entry of (values.get("params") ?? []) as Entry<unknown>[])
      entry.mayBeIdle = names.has(entry.key.replace(/\s*\[.*/s, ""));

    for (const [key, { kind }] of own) {
      const [ofModel, typed] = [isOusted(key) ? undefined : values.get(key), flags[key]];
      if (!this.isTyped(key)) {
        if (ofModel !== undefined) flags[key] = ofModel;
        continue;
      }
      const isMixed = ofModel !== undefined && kind.overridden;
      if (isMixed) flags[key] = kind.overridden?.(ofModel, typed);
      else places.addFlag(key);
      if (isEntries(typed)) for (const entry of typed) places.addFlag(labelOf(key, entry.key));
    }
    this.flags = flags as unknown as JobFlags;
    return this.flags;
  }

  /** The message with its file and line, and in the file's words. Undefined if it is not about a file. */
  placed(error: Error): string | undefined {
    const { message, position } = error as Error & { position?: number };
    if (error instanceof PlacedError) return undefined;
    if (error instanceof LineError) {
      const input = this.flags?.input;
      return `${input === "-" ? "standard input" : input}, ${message}`;
    }
    const node = this.places.nodeOf(error);
    const isOwn = error instanceof CommandError;
    if (node) {
      const words = (isOwn ? message : inModelWords(message)).replace(
        /^--[\w-]+/,
        (flag) => this.keysByFlag.get(flag) ?? flag,
      );
      return `${node.place(position)}: ${words}`;
    }
    // What is missing has no line, and neither has a fault of the system as a whole.
    const isOfWhole = isOwn
      ? /missing|has no value/.test(message)
      : error instanceof TypeError || error instanceof RangeError;
    return node === undefined && isOfWhole
      ? `${this.path}: ${isOwn ? message : inFlagWords(message)}`
      : undefined;
  }
}
