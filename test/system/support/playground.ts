// The playground's static files in Chromium, and ways to read its page.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { serveFolder } from "../../support/static-host.ts";
import { launchChromium, visit } from "./browser.ts";

const PATIENT = { timeout: 120_000 };
/** With H = (p² + x²)/2, in a window of ±4 by ±4. */
export const OSCILLATOR = { potential: "k*x^2/2", xMin: -4, xMax: 4, pMax: 4, members: 2000 };

export let folder;
let browser;
let host;
export let page;

/** Builds and serves the playground for a file's tests, each of which must leave the console clean. */
export function usePlayground() {
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "lexgrad-demo-"));
    execFileSync(process.execPath, ["--import", "tsx", "demo/build.ts", join(folder, "any", "path")], {
      stdio: "pipe",
    });
    [browser, host] = await Promise.all([launchChromium(), serveFolder(folder)]);
  });
  afterEach(async () => {
    const { problems } = page;
    await page.close();
    expect(problems).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    host?.close();
    rmSync(folder, { recursive: true });
  });
}

export async function openUrl(url, options = {}) {
  page = await visit(browser, url, options);
}

export async function open(fields = {}, options = {}) {
  await openUrl(`${host.url}any/path/#${new URLSearchParams(fields)}`, options);
}

export const eventually = (read) => expect.poll(read, PATIENT);
export const text = (selector) => page.locator(selector).first().textContent();
export const time = async () => Number(await text("#time"));
export const inUrl = (name) => new URLSearchParams(new URL(page.url()).hash.slice(1)).getAll(name);
export const press = (name) => page.getByRole("button", { name }).click();

/** The number that the page writes as 3.1×10⁻¹⁵. */
export async function energyError(panel) {
  const written = await page.locator(".energy-error").nth(panel).textContent();
  return Number(written.replace("×10", "e").normalize("NFKC").replace("−", "-"));
}

/** The mean place of the first panel's painted pixels, as shares of its size, and how many there are. */
export function painted(selector) {
  return page
    .locator(selector)
    .first()
    .evaluate((canvas) => {
      const { width, height } = canvas;
      // From a copy: Chromium warns of a canvas that is read often.
      const copy = new OffscreenCanvas(width, height).getContext("2d");
      copy.drawImage(canvas, 0, 0);
      const { data } = copy.getImageData(0, 0, width, height);
      let [count, across, down] = [0, 0, 0];
      for (let i = 0; i < width * height; i++) {
        if (data[4 * i + 3] === 0) continue;
        count++;
        across += ((i % width) + 0.5) / width;
        down += (Math.floor(i / width) + 0.5) / height;
      }
      return { count, across: across / count, down: down / count };
    });
}
