// For docs/benchmarks.md: the size of bundles, the kernel's speed in Chromium, and the playground's. Build first.
import { cpus } from "node:os";
import { build } from "esbuild";
import type { Browser, Page } from "playwright-core";
import { bundleOptions } from "../../demo/bundle.ts";
import { serveFolder } from "../../test/support/static-host.ts";
import { launchChromium, visit } from "../../test/system/support/browser.ts";
import { type HeadedRow, publish, table } from "../support/report.ts";
import { minifiedBundle } from "./bundle.ts";
import { measureKernel } from "./kernel.ts";
import { measurePlayground } from "./playground.ts";

type Import = [entry: string, name: string];

const ENTRIES: Import[] = [
  ["lexgrad", "integrateBatch"],
  ["lexgrad/reference", "integrateBatch"],
  ["lexgrad/parallel", "integrateParallel"],
];

const titled = (title: string, rows: HeadedRow[]): string =>
  `${title}\n\n${table(Object.keys(rows[0]), rows.map(Object.values))}`;

async function measureBundle([entry, name]: Import): Promise<HeadedRow> {
  const { bytes, gzipped } = await minifiedBundle(process.cwd(), entry, name);
  const kilobytes = (size: number): string => (size / 1000).toFixed(1);
  return {
    Import: `\`${name}\` from \`${entry}\``,
    "Minified, kB": kilobytes(bytes),
    "Gzipped, kB": kilobytes(gzipped),
  };
}

async function inPage<Result>(
  browser: Browser,
  folder: string,
  path: string,
  measure: (page: Page) => Promise<Result>,
): Promise<Result> {
  const host = await serveFolder(folder);
  try {
    const page = await visit(browser, host.url + path, { viewport: { width: 1360, height: 820 } });
    const result = await measure(page);
    if (page.problems.length > 0) throw new Error(`The console has errors:\n${page.problems.join("\n")}`);
    await page.close();
    return result;
  } finally {
    host.close();
  }
}

const browser = await launchChromium();
try {
  const bundles = await Promise.all(ENTRIES.map(measureBundle));
  const speeds = await inPage(browser, "dist", "blank.html", measureKernel);
  await build(bundleOptions);
  const { scenes, keyDelay } = await inPage(browser, "build/demo", "", measurePlayground);
  const paragraphs = [
    `Chromium ${browser.version()}, headless with no GPU, on ${cpus().length} × ${cpus()[0].model}.`,
    titled("Bundles:", bundles),
    titled("The locally exact scheme, dt = 0.02:", speeds),
    titled("The playground's first panel, one step a frame:", scenes),
    `From a key to the next frame, with two panels running: median ${keyDelay.median} ms, worst ${keyDelay.worst} ms.`,
  ];
  publish("benchmarks.md", { browser: paragraphs.join("\n\n") });
} finally {
  await browser.close();
}
