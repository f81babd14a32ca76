// What makes two calls the same job. Checkpoints store it, so its keys and texts must never change.
import { createHash } from "node:crypto";
import type { Table } from "../options/types.js";
import { type Identity, INPUT_KEY, PLOT_KEY } from "./checkpoint.js";
import type { JobFlags } from "./flags.js";
import type { Members } from "./members.js";
import { kebabCase } from "./wording.js";

/** Of the flags that all commands have, those that decide results. */
const DECISIVE = [
  ...["method", "spatialPeriod", "column", "keep", "columns"],
  ...["skipLines", "delimiter", "decimal", "encoding", "doubtfulRows"],
] as readonly (keyof JobFlags)[];

function asText(value: unknown): string {
  if (value instanceof Map)
    return [...value]
      .map((entry) => entry.join("="))
      .sort()
      .join(",");
  if (Array.isArray(value)) return value.map(asText).join(",");
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if ("count" in value) return Object.values(value).map(asText).join(":");
  return asText(new Map(Object.entries(value)));
}

function tableText({ at, values, interpolation = "cubic", outside = "fail" }: Table): string {
  const hash = createHash("sha256").update(Float64Array.from(at)).update(Float64Array.from(values));
  return `${at.length} points (${interpolation}, ${outside}, SHA-256 ${hash.digest("hex")})`;
}

/** `formats` is by table. The paths of the files and the number of workers may change between runs. */
export function identityOf(
  { command, settings }: { command: string; settings: object },
  flags: JobFlags,
  { model, axes, dimensions, formulas }: Members,
  formats: Readonly<Record<string, string>>,
  inputDigest: string | undefined,
): Identity {
  const named = [...DECISIVE.map((name) => [name, flags[name]] as const), ...Object.entries(settings)];
  const together = dimensions.filter(({ size }) => size > 1).map((dimension) => [...dimension.keys()]);
  const entries = [
    ["the command", command],
    ["--potential", model.potential],
    ["--force", model.force],
    ["--hamiltonian", model.hamiltonian],
    ["--lagrangian", model.lagrangian],
    ...Object.entries(model.define ?? {}).map(([key, formula]) => [`--define ${key}`, formula]),
    ...Object.entries(model.tables ?? {}).map(([name, table]) => [`--table ${name}`, tableText(table)]),
    ["--rates", model.rates && new Map(Object.entries(model.rates))],
    ["--coordinates", model.variables.names],
    ...axes,
    ...Object.entries(formulas).map(([name, { key, value, indices }]) => [
      name,
      indices ? `${key}=${value}` : value,
    ]),
    ["what varies together", together.length > 0 ? together.join("; ") : undefined],
    ...named.map(([name, value]) => [`--${kebabCase(name)}`, value]),
    ["the output", new Map(Object.entries(formats))],
    [PLOT_KEY, flags.plot && "svg"],
    [INPUT_KEY, inputDigest],
  ];
  return Object.fromEntries(
    entries.filter(([, value]) => value !== undefined).map(([key, value]) => [key, asText(value)]),
  );
}
