// For docs/benchmarks.md: the size of bundles, the kernel's speed in Chromium, and the playground's. Build first.
import { cpus } from "node:os";
import { build } from "esbuild";
import { bundleOptions } from "../../demo/bundle.ts";
import { serveFolder } from "../../test/support/static-host.ts";
import { launchChromium, visit } from "../../test/system/support/browser.ts";
import { publish, table } from "../support/report.mjs";
import { minifiedBundle } from "./bundle.mjs";
import { measureKernel } from "./kernel.mjs";
import { measurePlayground } from "./playground.mjs";

const ENTRIES = [
  ["lexgrad", "integrateBatch"],
  ["lexgrad/reference", "integrateBatch"],
  ["lexgrad/parallel", "integrateParallel"],
];

const titled = (title, rows) => `${title}\n\n${table(Object.keys(rows[0]), rows.map(Object.values))}`;

async function measureBundle([entry, name]) {
  const { bytes, gzipped } = await minifiedBundle(process.cwd(), entry, name);
  const kilobytes = (size) => (size / 1000).toFixed(1);
  return {
    Import: `\`${name}\` from \`${entry}\``,
    "Minified, kB": kilobytes(bytes),
    "Gzipped, kB": kilobytes(gzipped),
  };
}

async function inPage(browser, folder, path, measure) {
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
