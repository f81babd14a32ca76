// Time and peak memory of `lexgrad run` on CSV files of two sizes, and of awkward shapes. Usage: npm run bench:cli -- [rows ...]
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Cell, publish, type Row, table } from "./support/report.ts";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const JOB = "run --potential -cos(x) --input in.csv --dt 0.02 --steps 100 --quiet";
const OUTPUTS = {
  CSV: "--output out.csv",
  ".npy, with a checkpoint": "--output out.npy --checkpoint job",
  ".npy, with a plot": "--output out.npy --plot out.svg",
};
const ROWS_AT_ONCE = 100_000;

/** Loaded into the command. Its figures cover all threads of the process. */
const PROBE = `import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())));`;

function writeInput(path: string, rows: number): void {
  writeFileSync(path, "id,x0,p0\n");
  for (let first = 0; first < rows; first += ROWS_AT_ONCE) {
    const line = (_: unknown, k: number): string =>
      `m${first + k},${Math.sin(first + k)},${2 * Math.cos(0.7 * (first + k))}\n`;
    appendFileSync(path, Array.from({ length: Math.min(ROWS_AT_ONCE, rows - first) }, line).join(""));
  }
}

/** Each writes its input, and returns its flags. */
const SHAPES: Record<string, (path: string) => string> = {
  "`--skip-lines 2000000`, then 1,000 rows"(path) {
    writeInput(path, 2_000_999);
    return "--skip-lines 2000000 --columns id,x0,p0";
  },
  "10,000 columns of 2,500 rows"(path) {
    const cells = (cellAt: (column: number) => Cell): string =>
      Array.from({ length: 9998 }, (_, k) => cellAt(k)).join();
    writeFileSync(path, `x0,p0,${cells((k) => `c${k}`)}\n`);
    for (let row = 0; row < 2500; row++)
      appendFileSync(path, `${Math.sin(row)},1,${cells((k) => ((row + 7 * k) % 9973) / 1000)}\n`);
    return "";
  },
};

function measure(cwd: string, flags: string): { seconds: number; cpuSeconds: number; peakMB: number } {
  const words = [
    "--import",
    `data:text/javascript,${encodeURIComponent(PROBE)}`,
    CLI,
    ...`${JOB} ${flags}`.trim().split(" "),
  ];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(`lexgrad ended with status ${status}: ${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime }: NodeJS.ResourceUsage = JSON.parse(stdout);
  return {
    seconds: (performance.now() - start) / 1e3,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    peakMB: (maxRSS * 1024) / 1e6,
  };
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1e6, 1e7];
const folder = mkdtempSync(join(tmpdir(), "lexgrad-bench-"));
const secondsPerRow: Record<string, number> = {};
const lines: Row[] = [];
const shapeLines: Row[] = [];
try {
  for (const rows of sizes) {
    writeInput(join(folder, "in.csv"), rows);
    const inputMB = Math.round(statSync(join(folder, "in.csv")).size / 1e6);
    for (const [name, flags] of Object.entries(OUTPUTS)) {
      const { seconds, cpuSeconds, peakMB } = measure(folder, flags);
      for (const output of ["out.csv", "out.npy"]) rmSync(join(folder, output), { force: true });
      secondsPerRow[name] ??= seconds / rows;
      const figures = [
        seconds.toFixed(1),
        cpuSeconds.toFixed(1),
        (seconds / rows / secondsPerRow[name]).toFixed(2),
      ];
      lines.push([rows.toLocaleString("en"), inputMB, name, ...figures, Math.round(peakMB)]);
    }
  }
  for (const [name, write] of Object.entries(SHAPES)) {
    const flags = write(join(folder, "in.csv"));
    const inputMB = Math.round(statSync(join(folder, "in.csv")).size / 1e6);
    const { seconds, peakMB } = measure(folder, `${OUTPUTS.CSV} ${flags}`);
    shapeLines.push([name, inputMB, seconds.toFixed(1), Math.round(peakMB)]);
  }
} finally {
  rmSync(folder, { recursive: true });
}
const header = [
  "Rows",
  "Input, MB",
  "Output",
  "Time, s",
  "CPU time, s",
  "Time per row, relative",
  "Peak memory, MB",
];
publish("benchmarks.md", {
  command: `\`lexgrad ${JOB}\`, on ${availableParallelism()} cores.\n\n${table(header, lines)}`,
  "command-shapes": table(["Input", "Input, MB", "Time, s", "Peak memory, MB"], shapeLines),
});
