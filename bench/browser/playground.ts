// The playground at work: what its workers report for each frame, and how soon the page answers a key.
import type { Page } from "playwright-core";
import type { HeadedRow } from "../support/report.ts";

interface FrameTime {
  /** The milliseconds that the worker spent on it. */
  stepping: number;
  at: number;
}

/** A message to a worker. Only that of `load` has these arguments. */
interface Call {
  name: string;
  args: [scene: { methods: string[] }, method: string];
}

type Run = [example: string, panels: number, from: number];

declare global {
  interface Window {
    steppingTimes: FrameTime[];
    keyDelays: number[];
  }
}

const WARM_UP = 60;
const FRAMES = 180;
/** Each with its number of panels, and the time from which it is measured: chaos costs more once it has set in. */
const RUNS: Run[] = [
  ["Pendulum", 1, 0],
  ["Double well", 1, 0],
  ["Morse bond", 1, 0],
  ["Double pendulums coming apart", 1, 8],
  ["Pendulum", 2, 0],
];

/** Runs in the page, before the playground. */
function listen(): void {
  window.steppingTimes = [];
  window.keyDelays = [];
  window.Worker = class extends Worker {
    times: FrameTime[] = [];

    constructor(...args: ConstructorParameters<typeof Worker>) {
      super(...args);
      this.addEventListener(
        "message",
        ({ data: { value } }: MessageEvent<{ value?: { image?: ImageData; stepping: number } }>) => {
          if (value?.image) this.times.push({ stepping: value.stepping, at: performance.now() });
        },
      );
    }

    // The page replaces a worker that is slow to answer, so the first panel's is known by what it loads.
    override postMessage(call: Call): void {
      const [scene, method] = call.args;
      if (call.name === "load" && method === scene.methods[0]) window.steppingTimes = this.times;
      super.postMessage(call);
    }
  };
  addEventListener("keydown", ({ timeStamp }) =>
    requestAnimationFrame(() => window.keyDelays.push(performance.now() - timeStamp)),
  );
}

function quantile(values: number[], share: number): string {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))].toFixed(1);
}

async function skipTo(page: Page, time: number): Promise<void> {
  const pace = page.getByLabel("Steps/frame, exact value");
  await pace.fill("50");
  await pace.press("Enter");
  await page.waitForFunction((t) => Number(document.querySelector("#time")?.textContent) >= t, time);
  await pace.fill("1");
  await pace.press("Enter");
}

async function measureScene(page: Page, [example, panels, from]: Run): Promise<HeadedRow> {
  await page.selectOption("#preset", example);
  if (panels === 1) await page.getByLabel("Second method").selectOption("");
  await page.waitForTimeout(500);
  if (from > 0) await skipTo(page, from);
  await page.evaluate("steppingTimes.length = 0");
  await page.waitForFunction((count) => window.steppingTimes.length > count, WARM_UP + FRAMES, {
    polling: 500,
  });
  const frames = (await page.evaluate(() => window.steppingTimes)).slice(WARM_UP);
  const stepping = frames.map((frame) => frame.stepping);
  return {
    Example: example,
    Members: Number(await page.inputValue("[name=members]")).toLocaleString("en"),
    Method: `\`${await page.getByLabel("First method").inputValue()}\``,
    Panels: panels,
    "Stepping a frame, median ms": quantile(stepping, 0.5),
    Least: quantile(stepping, 0),
    "95th percentile": quantile(stepping, 0.95),
    "Frames a second": ((1000 * (frames.length - 1)) / (frames[frames.length - 1].at - frames[0].at)).toFixed(
      0,
    ),
  };
}

export async function measurePlayground(
  page: Page,
): Promise<{ scenes: HeadedRow[]; keyDelay: { median: string; worst: string } }> {
  await page.addInitScript(listen);
  await page.reload();
  const scenes: HeadedRow[] = [];
  for (const run of RUNS) scenes.push(await measureScene(page, run));

  await page.focus("#formula");
  await page.keyboard.press("End");
  await page.keyboard.type(" + a*sin(2*x)/4 + exp(-x^2)/5", { delay: 220 });
  const delays = await page.evaluate(() => window.keyDelays);
  return { scenes, keyDelay: { median: quantile(delays, 0.5), worst: quantile(delays, 1) } };
}
