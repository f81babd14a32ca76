// What makes two calls the same job. Checkpoints store it, so its keys and texts must never change.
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

/** `formats` is by table. The paths of the files and the number of workers may change between runs. */
export function identityOf(
  { command, settings }: { command: string; settings: object },
  flags: JobFlags,
  { model, axes }: Members,
  formats: Readonly<Record<string, string>>,
  inputDigest: string | undefined,
): Identity {
  const named = [...DECISIVE.map((name) => [name, flags[name]] as const), ...Object.entries(settings)];
  const entries = [
    ["the command", command],
    ["--potential", model.potential],
    ["--force", model.force],
    ["--hamiltonian", model.hamiltonian],
    ["--rates", model.rates && new Map(Object.entries(model.rates))],
    ["--coordinates", model.variables.names],
    ...axes,
    ...named.map(([name, value]) => [`--${kebabCase(name)}`, value]),
    ["the output", new Map(Object.entries(formats))],
    [PLOT_KEY, flags.plot && "svg"],
    [INPUT_KEY, inputDigest],
  ];
  return Object.fromEntries(
    entries.filter(([, value]) => value !== undefined).map(([key, value]) => [key, asText(value)]),
  );
}
