// A flag that is also a key of a model file.
import { Option } from "commander";
import { choiceValue } from "../flag-values.js";
import { type Kind, scalar } from "./kinds.js";

export class Setting extends Option {
  /** @param key its name in a model file and among the flags' values, if that is not the flag's in camel case. */
  constructor(
    syntax: string,
    help: string,
    readonly kind: Kind<unknown>,
    private readonly key?: string,
  ) {
    super(syntax, help);
    if (kind.fromFlag) this.argParser(kind.fromFlag);
  }

  override attributeName(): string {
    return this.key ?? super.attributeName();
  }
}

export function flag(syntax: string, help: string, kind: Kind<unknown>, key?: string): Setting {
  return new Setting(syntax, help, kind, key);
}

export function choiceFlag(syntax: string, help: string, choices: readonly string[]): Setting {
  return flag(syntax, `${help}: ${choices.join(", ")}`, scalar(choiceValue(choices)));
}
