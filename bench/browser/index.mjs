// Prints, as Markdown: the size of bundles, the kernel's speed in Chromium, and the playground's. Build first.
import { cpus } from "node:os";
import { build } from "esbuild";
import { bundleOptions } from "../../demo/bundle.mjs";
import { launchChromium, serveFolder, visit } from "../../test/system/support/browser.js";
import { minifiedBundle } from "./bundle.mjs";
import { measureKernel } from "./kernel.mjs";
import { measurePlayground } from "./playground.mjs";

const ENTRIES = [
  ["lexgrad", "integrateBatch"],
  ["lexgrad/reference", "integrateBatch"],
  ["lexgrad/parallel", "integrateParallel"],
];

function printTable(title, rows) {
  const headings = Object.keys(rows[0]);
  const line = (cells) => `| ${cells.join(" | ")} |`;
  const body = rows.map((row) => line(Object.values(row)));
  console.log(["", title, "", line(headings), `${"|---".repeat(headings.length)}|`, ...body].join("\n"));
}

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
  console.log(
    `Chromium ${browser.version()}, headless with no GPU, on ${cpus().length} × ${cpus()[0].model}`,
  );
  printTable("Bundles", await Promise.all(ENTRIES.map(measureBundle)));
  printTable(
    "The locally exact scheme, dt = 0.02",
    await inPage(browser, "dist", "blank.html", measureKernel),
  );

  await build(bundleOptions);
  const { scenes, keyDelay } = await inPage(browser, "build/demo", "", measurePlayground);
  printTable("The playground's locally exact panel, 100,000 members, one step a frame", scenes);
  console.log(
    `\nFrom a key to the next frame, with two panels running: median ${keyDelay.median} ms, worst ${keyDelay.worst} ms`,
  );
} finally {
  await browser.close();
}
