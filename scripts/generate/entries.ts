// The kernel's calls into a System's plugin, from the one table of its entries.
import { ENTRIES, WATCH_ENTRIES } from "../../src/formula/plugins/entries.ts";

function callOf(name: string, index: number, rows: readonly string[], table = "table"): string {
  const args = [...rows, "begin", "end"];
  return `export function ${name}(${args.map((arg) => `${arg}: usize`).join(", ")}): void {
  call_indirect<void>(${table} + ${index}, ${args.join(", ")});
}`;
}

export function entriesSource(): string {
  return [
    "// src/formula/plugins/entries.ts says what each of these does.",
    "let table: i32 = 0;",
    "export function usePlugin(tableIndex: i32): void {\n  table = tableIndex;\n}",
    `/** Works out what depends on the parameters alone. Every plugin begins with it. */\n${callOf("hoist", 0, [])}`,
    ...Object.entries(ENTRIES).map(([name, { reads, writes }], k) =>
      callOf(name, k + 1, [...reads, ...writes]),
    ),
    "let watchlist: i32 = 0;",
    "export function useWatchEntries(tableIndex: i32): void {\n  watchlist = tableIndex;\n}",
    ...Object.entries(WATCH_ENTRIES).map(([name, { reads, writes }], k) =>
      callOf(name, k, [...reads, ...writes], "watchlist"),
    ),
  ].join("\n\n");
}
