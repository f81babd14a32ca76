// The packed package in Chromium, by each way of loading it. The pages are the examples of docs/browsers.md.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { minifiedBundle } from "../../bench/browser/bundle.ts";
import { serveFolder } from "../support/static-host.ts";
import { launchChromium, visit } from "./support/browser.ts";
import { installPacked } from "./support/packed.ts";

const examples = Array.from(
  readFileSync("docs/browsers.md", "utf8").matchAll(/<!-- system-tested -->\n```\w+\n(.*?)```/gs),
  ([, code]) => code,
);
const [BOTH_ENTRIES, IMPORT_MAP, HOSTED_BINARY, FALLBACK] = examples;

// On the separatrix, x = 2 atan(sinh t); the oscillators give sin t and cos t.
const BOTH_RESULTS = `${(2 * Math.atan(Math.sinh(1))).toFixed(6)} ${Math.sin(1).toFixed(6)}`;
const COSINE = Math.cos(1).toFixed(6);
const OSCILLATOR = '{ potential: "x^2/2", x0: 1, p0: 0, dt: 0.1, tEnd: 1 }';

/** Shows what each way in gives: cos 1, or an error's message. */
const EVERY_ENTRY = `
  import { init, integrateBatch } from "lexgrad";
  import { integrateParallel } from "lexgrad/parallel";
  import * as reference from "lexgrad/reference";
  const viaInit = (options) => init().then(() => integrateBatch(options));
  const calls = { direct: integrateBatch, viaInit, parallel: integrateParallel, reference: reference.integrateBatch };
  const outcomes = {};
  for (const [name, call] of Object.entries(calls)) {
    try {
      outcomes[name] = (await call(${OSCILLATOR})).x[0].toFixed(6);
    } catch (error) {
      outcomes[name] = error.message;
    }
  }
  document.body.textContent = JSON.stringify(outcomes);`;

let project;
let chromium;
beforeAll(async () => {
  project = installPacked();
  chromium = await launchChromium();
});
afterAll(async () => {
  await chromium?.close();
  if (project) rmSync(project, { recursive: true });
});

function writeApp(script, html = '<script type="module" src="./main.js"></script>') {
  writeFileSync(join(project, "main.js"), script);
  writeFileSync(join(project, "index.html"), `<!doctype html><link rel="icon" href="data:,">${html}`);
}

async function bundleApp(script) {
  writeApp(script, '<script type="module" src="./bundle.js"></script>');
  const { warnings } = await esbuild.build({
    absWorkingDir: project,
    entryPoints: ["main.js"],
    outfile: "bundle.js",
    bundle: true,
    format: "esm",
  });
  expect(warnings).toEqual([]);
}

async function serve(folder, policy) {
  const host = await serveFolder(folder, policy && { "Content-Security-Policy": policy });
  onTestFinished(host.close);
  return host.url;
}

/** What the page writes, and what went wrong in it. */
async function outcomeAt(url, browser = chromium) {
  const page = await visit(browser, url);
  try {
    const text = await page.locator("body:not(:empty)", { hasText: /\S/ }).textContent();
    expect(await page.evaluate("crossOriginIsolated")).toBe(false);
    return { text, problems: page.problems };
  } catch (cause) {
    throw new Error(`The page failed: ${page.problems.join("\n")}`, { cause });
  } finally {
    await page.close();
  }
}

test("every example of the manual is run below", () => {
  expect(examples).toHaveLength(4);
});

describe("with no configuration and no COOP or COEP", () => {
  test("a plain module script", async () => {
    writeApp(BOTH_ENTRIES, IMPORT_MAP);
    expect(await outcomeAt(await serve(project))).toEqual({ text: BOTH_RESULTS, problems: [] });
  });

  test("esbuild", async () => {
    await bundleApp(BOTH_ENTRIES);
    expect(await outcomeAt(await serve(project))).toEqual({ text: BOTH_RESULTS, problems: [] });
  });

  test("esbuild, as a classic script on a page with no charset", async () => {
    writeApp(
      `import { integrateBatch } from "lexgrad";
      import { integrateParallel } from "lexgrad/parallel";
      import * as reference from "lexgrad/reference";
      const options = { ...${OSCILLATOR}, potential: "½·x² − 0×π" };
      Promise.all([integrateBatch, integrateParallel, reference.integrateBatch].map((run) => run(options))).then((all) => {
        document.body.textContent = [document.characterSet, ...all.map(({ x }) => x[0].toFixed(6))].join(" ");
      });`,
      '<body><script src="./bundle.js"></script>',
    );
    await esbuild.build({
      absWorkingDir: project,
      entryPoints: ["main.js"],
      outfile: "bundle.js",
      bundle: true,
    });
    expect(await outcomeAt(await serve(project))).toEqual({
      text: `windows-1252 ${COSINE} ${COSINE} ${COSINE}`,
      problems: [],
    });
  });

  describe.each([
    ["both entries", BOTH_ENTRIES, BOTH_RESULTS],
    ["a hosted binary", HOSTED_BINARY, COSINE],
  ])("Vite, %s", (_, script, text) => {
    function viteOptions() {
      writeApp(script);
      const warnings = [];
      const warn = (message) => warnings.push(message);
      const customLogger = { ...vite.createLogger("silent"), warn, warnOnce: warn, error: warn };
      return { options: { root: project, configFile: false, logLevel: "warn", customLogger }, warnings };
    }

    test("dev", async () => {
      const { options, warnings } = viteOptions();
      const server = await vite.createServer({ ...options, server: { host: "127.0.0.1", port: 0 } });
      onTestFinished(() => server.close());
      await server.listen();
      expect(await outcomeAt(server.resolvedUrls.local[0])).toEqual({ text, problems: [] });
      expect(warnings).toEqual([]);
    });

    test("build", async () => {
      const { options, warnings } = viteOptions();
      await vite.build(options);
      expect(await outcomeAt(await serve(join(project, "dist")))).toEqual({ text, problems: [] });
      expect(warnings).toEqual([]);
    });
  });
});

test("init takes the hosted binary in every form, and refuses a missing one", async () => {
  writeApp(
    `import { init, integrateBatch } from "lexgrad";
    const path = "node_modules/lexgrad/dist/lexgrad.wasm";
    const buffer = await (await fetch(path)).arrayBuffer();
    const forms = [path, new URL(path, location), fetch(path), await fetch(path), buffer, new Uint8Array(buffer),
      new DataView(buffer), await WebAssembly.compile(buffer), "absent.wasm"];
    const outcomes = [];
    for (const wasm of forms)
      outcomes.push(await init({ wasm }).then(() => integrateBatch(${OSCILLATOR}).x[0].toFixed(6), String));
    document.body.textContent = JSON.stringify(outcomes);`,
    IMPORT_MAP,
  );
  const { text } = await outcomeAt(await serve(project));
  expect(JSON.parse(text)).toEqual([
    ...Array(8).fill(COSINE),
    expect.stringMatching(/absent\.wasm: HTTP 404/),
  ]);
});

describe("a page that restricts the library", () => {
  async function outcomesUnder(policy, browser) {
    await bundleApp(EVERY_ENTRY);
    return JSON.parse((await outcomeAt(await serve(project, policy), browser)).text);
  }
  const refusedWith = (cause) => {
    const message = expect.stringMatching(new RegExp(`${cause}.*lexgrad/reference`));
    return { direct: message, viaInit: message, parallel: message, reference: COSINE };
  };
  const WORKING = { direct: COSINE, viaInit: COSINE, parallel: COSINE, reference: COSINE };

  test("script-src 'self' gives errors with the way out, and the reference runs", async () => {
    expect(await outcomesUnder("script-src 'self'")).toEqual({
      ...refusedWith("'wasm-unsafe-eval'"),
      parallel: expect.stringMatching(/worker-src blob:|'wasm-unsafe-eval'/),
    });
  });

  test("with workers allowed but not WebAssembly, the workers' error reaches the page", async () => {
    expect(await outcomesUnder("script-src 'self'; worker-src blob:")).toEqual(
      refusedWith("'wasm-unsafe-eval'"),
    );
  });

  test("with WebAssembly allowed but not workers, only parallel fails", async () => {
    expect(await outcomesUnder("script-src 'self' 'wasm-unsafe-eval'")).toEqual({
      ...WORKING,
      parallel: expect.stringContaining("worker-src blob:"),
    });
  });

  test("the policy in the manual is enough", async () => {
    const policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:";
    expect(await outcomesUnder(policy)).toEqual(WORKING);
  });

  test.each(["script-src 'self'", undefined])(
    "the manual's fallback runs under the policy %s",
    async (policy) => {
      await bundleApp(FALLBACK);
      expect((await outcomeAt(await serve(project, policy))).text).toBe(COSINE);
    },
  );

  // V8 has no SIMD on an x86 processor without SSE4.1, and can be told that it is on one.
  test.runIf(process.arch === "x64")(
    "no SIMD gives errors with the way out, and the reference runs",
    async () => {
      const browser = await launchChromium(["--js-flags=--no-enable-sse4-1"]);
      onTestFinished(() => browser.close());
      expect(await outcomesUnder(undefined, browser)).toEqual(refusedWith("SIMD"));
    },
  );
});

test("a minified bundle of integrateBatch is at most 120 kB gzipped, and whole, with nothing of Node", async () => {
  const { text, gzipped, inputs } = await minifiedBundle(project, "lexgrad", "integrateBatch");
  expect(gzipped).toBeLessThanOrEqual(120_000);
  expect(inputs.filter((path) => !path.includes("node_modules/lexgrad/dist/"))).toEqual(["<stdin>"]);
  expect(text).not.toMatch(/\b(process\.|Buffer\.|require\(|__dirname)|["']node:/);

  writeFileSync(join(project, "minified.js"), text);
  writeApp(`import { integrateBatch } from "./minified.js";
    document.body.textContent = integrateBatch(${OSCILLATOR}).x[0].toFixed(6);`);
  expect(await outcomeAt(await serve(project, "connect-src 'none'"))).toEqual({ text: COSINE, problems: [] });
});
