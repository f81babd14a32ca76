// The manual's examples, run as a user would run them, and its links.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CHECKOUT, installPacked } from "./support/packed.ts";

const PAGES = [
  "README.md",
  "CHANGELOG.md",
  ...readdirSync(join(CHECKOUT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(CHECKOUT, page), "utf8");

/** Blocks marked `system-tested` need a browser or Redis, and are run by those tests; `npm` commands are run by CI. */
function examplesOf(page) {
  return [...read(page).matchAll(/^(<!-- system-tested -->\n)?```(js|sh)\n([\s\S]*?)^```/gm)]
    .map(([, elsewhere, language, code]) => ({ elsewhere, language, code }))
    .filter(({ elsewhere, code }) => !elsewhere && !code.startsWith("npm "));
}

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

let project;
beforeAll(() => {
  project = installPacked();
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

describe.each(PAGES)("%s", (page) => {
  test.each(examplesOf(page))("example %# runs", ({ language, code }) => {
    const file = language === "js" ? "example.mjs" : "example.sh";
    writeFileSync(join(project, file), code);
    const env = {
      ...process.env,
      PATH: join(project, "node_modules", ".bin") + delimiter + process.env.PATH,
    };
    const [command, ...flags] = language === "js" ? [process.execPath] : ["bash", "-eo", "pipefail"];
    const { status, stdout, stderr } = spawnSync(command, [...flags, file], {
      cwd: project,
      env,
      encoding: "utf8",
    });
    expect(status, stderr).toBe(0);
    expect(stdout).not.toMatch(/NaN|undefined/);
  });

  test("links lead somewhere", () => {
    const prose = read(page).replace(/```[\s\S]*?```|`[^`\n]*`/g, "");
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
      ([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(CHECKOUT, target)) || (anchor && !anchorsOf(read(target)).includes(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
