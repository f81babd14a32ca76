// The build's last step, on code that the sources may hold one day.
import { expect, test } from "vitest";
import { makeAscii } from "../../scripts/bundle/ascii.ts";
import { scratch } from "../cli/command.ts";

test("escaped code means what it meant", () => {
  const code = '[/^[α-ω]$/.test("π"), /^[𝑥𝑦]$/u.test("𝑦"), /^\\π$/.test("π"), "\\\\π", `𝑥²`] // ω';
  const folder = scratch({ "a.js": code });
  makeAscii(folder.cwd);
  expect(folder.read("a.js")).not.toMatch(/\P{ASCII}/u);
  expect(new Function(`return ${folder.read("a.js")}`)()).toEqual([true, true, true, "\\π", "𝑥²"]);
});

test("a tagged template, which an escape would change, stops the build", () => {
  expect(() => makeAscii(scratch({ "a.js": "String.raw`π`" }).cwd)).toThrow(/a.js: a tagged template/);
});
