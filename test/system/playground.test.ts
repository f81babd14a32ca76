// The playground's static files, used in Chromium as a visitor would.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  energyError,
  eventually,
  folder,
  inUrl,
  OSCILLATOR,
  open,
  openUrl,
  page,
  painted,
  press,
  text,
  time,
  usePlayground,
} from "./support/playground.ts";

usePlayground();

test("opens with 100,000 members flowing, their energy kept by one method and not by the other", async () => {
  await open();
  await eventually(time).toBeGreaterThan(1);
  await eventually(() => energyError(1)).toBeGreaterThan(1e-5);
  expect(await energyError(0)).toBeLessThan(1e-13);
  expect(await page.inputValue("[name=members]")).toBe("100000");
  expect(await text(".rate")).toMatch(/^[\d.]+ M$/);
  expect((await painted(".cloud")).count).toBeGreaterThan(1000);
});

test("the cloud is drawn where the motion takes it, and Restart brings it back", async () => {
  await open({ ...OSCILLATOR, cloudX: 2, cloudP: 0, cloudSize: 0.05 });
  await eventually(time).toBeGreaterThan(0.7);
  await press("Pause");
  async function distanceFromTruth() {
    const [t, { across, down }] = [await time(), await painted(".cloud")];
    return Math.hypot(8 * across - 4 - 2 * Math.cos(t), 4 - 8 * down + 2 * Math.sin(t));
  }
  await eventually(distanceFromTruth).toBeLessThan(0.03);
  await press("Restart");
  await eventually(time).toBe(0);
  expect(await distanceFromTruth()).toBeLessThan(0.03);
});

test("the opening panels differ before the first step", async () => {
  await open({}, { reducedMotion: "reduce" });
  await eventually(() => text("#orbit")).toContain("libration");
  expect((await painted(".trails")).down).toBeGreaterThan(0.45);
  expect((await painted(".panel + .panel .trails")).down).toBeLessThan(0.35);
});

test("every example is drawn and explained, with no failed member", async () => {
  await open();
  const titles = await page.locator("#preset option:enabled").allTextContents();
  expect(titles.length).toBeGreaterThan(10);
  for (const title of titles) {
    await press("Pause");
    await page.selectOption("#preset", title);
    await press("Restart");
    await eventually(() => energyError(0)).toBe(0);
    await press("Play");
    await eventually(() => energyError(0)).toBeGreaterThan(0);
    await eventually(async () => (await painted(".cloud")).count).toBeGreaterThan(100);
    // With a force, the work is only as accurate as the motion.
    expect(await energyError(0), title).toBeLessThan((await page.inputValue(".force input")) ? 1e-2 : 1e-11);
    for (const silent of ["#failures", "#problem", "#notices"]) expect(await text(silent), title).toBe("");
    for (const told of ["#note", "#colours", ".about"]) expect(await text(told), title).toMatch(/\w+ \w+/);
  }
});

test("in the paper's separatrix case the locally exact path turns back, and leapfrog's never does", async () => {
  await open({}, { reducedMotion: "reduce" });
  await page.selectOption("#preset", "Separatrix, from the paper");
  // T → 4 ln(4/k′) at the separatrix, where k′² = 1 − p²/4 = 1e-10.
  await eventually(() => text("#orbit")).toContain(`libration, period ${(4 * Math.log(4e5)).toFixed(4)}`);
  expect((await painted(".trails")).down).toBeGreaterThan(0.4);
  expect((await painted(".panel + .panel .trails")).down).toBeLessThan(0.3);
  expect(await time()).toBe(0);
});

test("a click launches from that point, and the URL brings the scene back", async () => {
  await open(OSCILLATOR);
  await eventually(() => text("#orbit")).toContain("Click");
  const area = page.getByRole("application").first();
  const { width, height } = await area.boundingBox();
  await area.click({ position: { x: 0.75 * width, y: 0.25 * height } });
  await eventually(() => text("#orbit")).toContain("libration, period 6.28319");
  await page.getByLabel("k, exact value").fill("4");
  await page.keyboard.press("Enter");
  await page.getByLabel("Second method").selectOption("");
  await eventually(() => inUrl("method")).toEqual(["locally-exact"]);
  for (const coordinate of inUrl("launch")[0].split("_")) expect(Number(coordinate)).toBeCloseTo(2, 1);

  await page.reload();
  await eventually(() => text("#orbit")).toContain("libration, period 3.14159");
  expect(await page.getByRole("application").count()).toBe(1);
  await press("Clear paths");
  await eventually(async () => (await painted(".trails")).count).toBe(0);
});

test("works by keyboard alone", async () => {
  await open(OSCILLATOR);
  async function tabTo(selector) {
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press("Tab");
      if (await page.locator(`${selector}:focus`).count()) return;
    }
    expect.unreachable(`Tab does not reach ${selector}`);
  }
  await tabTo("#formula");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("w*x^2/2");
  await eventually(() => inUrl("param.w")).toEqual(["1"]);
  await tabTo("[aria-label=w]");
  await page.keyboard.press("ArrowRight");
  await eventually(() => inUrl("param.w")).toEqual(["1.02"]);
  await tabTo("[role=application]");
  for (const key of ["ArrowRight", "ArrowRight", "ArrowUp", "Enter", "Shift+Enter"])
    await page.keyboard.press(key);
  await eventually(() => [inUrl("launch"), inUrl("centre")]).toEqual([["0.4_0.2"], ["0.4_0.2"]]);
});

test("a formula's error shows in place, and goes when it is mended", async () => {
  await open(OSCILLATOR);
  await page.fill("#formula", "x^2 + sinn(x)");
  await eventually(() => text("#problem")).toMatch(/^At character 7: unknown function "sinn"/);
  expect(await text("#place")).toBe("x^2 + sinn(x)\n      ^");
  expect(await page.getAttribute("#formula", "aria-invalid")).toBe("true");
  await page.fill("#formula", "x^2 + sin(x)");
  await eventually(() => text("#error")).toMatch(/^\s*$/);
});

test("failed members are counted, and a step that is too long is named as the cause", async () => {
  await open({ ...OSCILLATOR, dt: 3.5, launch: "1_0" });
  await eventually(() => text(".failed")).toBe("2,000");
  expect(await text("#failures")).toMatch(/^Members failed by Locally exact. The step is too long/);
  expect(await text("#orbit")).toContain("It failed by Locally exact. The step is too long");
});

test("a fall into a pole is explained once, and moves no plot", async () => {
  await open(OSCILLATOR);
  await eventually(time).toBeGreaterThan(0);
  const boxes = () => Promise.all([0, 1].map((i) => page.locator(".panel").nth(i).boundingBox()));
  const before = await boxes();
  await page.fill("#formula", "-1/x");
  await eventually(() => text("#failures")).toMatch(/reaches x = 0, where the formula is infinite/);
  expect(await boxes()).toEqual(before);
});

test.each([320, 390])(
  "on a phone %i wide, Pause and the sliders are on screen with the plot",
  async (width) => {
    await open({}, { viewport: { width, height: 640 }, reducedMotion: "reduce" });
    for (const title of ["Pendulum", "Driven double well’s attractor"]) {
      await page.selectOption("#preset", title);
      await eventually(() => inUrl("section").length).toBe(title === "Pendulum" ? 0 : 1);
      const [plot, pause, slider] = await Promise.all(
        [".phase", "#play", ".slider"].map((selector) => page.locator(selector).first().boundingBox()),
      );
      expect(plot.y + plot.height).toBeLessThanOrEqual(pause.y);
      expect(slider.y + slider.height).toBeLessThanOrEqual(640);
    }
  },
);

test.each(["light", "dark"])("fits a phone, in %s", async (colorScheme) => {
  await open({ ...OSCILLATOR, launch: "1_0" }, { viewport: { width: 320, height: 640 }, colorScheme });
  await eventually(time).toBeGreaterThan(0);
  await page.fill("#formula", `${"x + ".repeat(40)}$`);
  await eventually(() => text("#problem")).not.toBe("");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
  const [red] = (await page.evaluate("getComputedStyle(document.body).backgroundColor")).match(/\d+/);
  expect(Number(red) > 128).toBe(colorScheme === "light");
});

describe("a bad link", () => {
  async function expectRecovery() {
    await page.selectOption("#preset", "Harmonic oscillator");
    await eventually(() => text("#orbit")).toBe("From (2, 0): libration, period 6.28319.");
  }

  test("with markup stays text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    await open({ potential: markup, [`param.${markup}`]: 1, method: markup, dt: markup, launch: markup });
    await eventually(() => text("#place")).toContain(markup);
    expect(await page.inputValue("#formula")).toBe(markup);
    expect(await page.locator("img").count()).toBe(0);
    await expectRecovery();
  });

  test.each([
    ["x+".repeat(50_000), /takes 1000 characters/],
    [`${"(".repeat(400)}x${")".repeat(400)}`, /nested more than/],
    [[..."abcdfghijklmn"].join("+"), /sliders for 12 parameters/],
    ["", /expected a number/],
  ])("with an unusable formula says why (%#)", async (potential, problem) => {
    await open({ potential });
    await eventually(() => text("#problem")).toMatch(problem);
    await expectRecovery();
  });

  test.each([
    { potential: "__proto__*x^2 + constructor", "param.__proto__": 2 },
    { potential: "log(-1 - x^2)" },
    { potential: "0" },
    { potential: "1e14 + x/1e9" },
    { potential: "exp(exp(x))*1e300 - 1/x", xMin: -1e300, xMax: 1e300, pMax: 1e300 },
    { potential: "tan(1e9*x)", dt: 1e99, pace: -1, members: 50.5 },
    { potential: "-x^4", xMin: 999_999.99999, xMax: 1e6, pMax: 0, cloudSize: 0, launch: "1e6_1e-300" },
    { xMin: 3, xMax: 3, dt: "NaN", method: "toString", launch: "0_0" },
  ])("with extreme values still runs: %j", async (fields) => {
    await open({ members: 200, launch: "1_1", ...fields });
    await eventually(time).toBeGreaterThan(0);
    expect(await text("#problem")).toBe("");
    await expectRecovery();
  });

  test("with many seconds of work in each frame is given up for the next scene", async () => {
    const potential = Array.from({ length: 45 }, (_, i) => `atan(x^2+${i})^1.${i}`).join("+");
    await open({ potential, pace: 1e9, method: "locally-exact-8" });
    // The first step is sent at the frame after the energy is first shown.
    await eventually(() => text(".energy-error")).toBe("0");
    await page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
    const [worker] = page.workers();
    await expectRecovery();
    await eventually(() => page.workers().includes(worker)).toBe(false);
  });
});

test("npm run demo serves it on loopback", async () => {
  const server = spawn(process.execPath, ["--import", "tsx", "demo/serve.ts"], {
    env: { ...process.env, PORT: "0" },
  });
  onTestFinished(() => server.kill());
  const [line] = await once(server.stdout, "data");
  await openUrl(String(line).match(/http:\/\/127\.0\.0\.1:\d+\//)[0]);
  await eventually(time).toBeGreaterThan(0);
});

test("opened as a file, it says how to serve it", async () => {
  await openUrl(pathToFileURL(join(folder, "any", "path", "index.html")).href);
  expect(await page.locator("#unstarted").innerText()).toContain("npm run demo");
  expect(await page.isVisible("main")).toBe(false);
  // The browser reports the script that it refused.
  page.problems.length = 0;
});
