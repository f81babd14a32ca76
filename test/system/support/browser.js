// Real Chromium, and a static host on loopback for it to visit.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

const TYPES = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".wasm": "application/wasm",
};

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const found = ["chromium", "chromium-browser"]
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
  if (!found) throw new Error("chromium is not on PATH. Install it, or set CHROMIUM to its path");
  return found;
}

export async function launchChromium(args = []) {
  // Slow to load, and not needed by a test that only serves files.
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? findChromium(),
    args: [...QUIET, ...args],
  });
}

/** A new page at `url`. Its `problems` gathers uncaught errors, and errors and warnings on the console. */
export async function visit(browser, url, options = {}) {
  const page = await browser.newPage(options);
  page.problems = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => page.problems.push(String(error)));
  page.on("console", (message) => {
    if (["error", "warning"].includes(message.type())) page.problems.push(message.text());
  });
  await page.goto(url);
  return page;
}

/** Served as blank.html, to import modules into. */
const BLANK_PAGE = '<!doctype html><link rel="icon" href="data:,">';

/** Serves a folder as a plain static host does: no COOP, no COEP, and only the `headers` given. */
export async function serveFolder(folder, headers = {}) {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    try {
      const body = path === "/blank.html" ? BLANK_PAGE : await readFile(join(folder, path));
      response.writeHead(200, {
        "Content-Type": TYPES[extname(path)] ?? "application/octet-stream",
        ...headers,
      });
      response.end(body);
    } catch {
      response.writeHead(path === "/favicon.ico" ? 204 : 404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
