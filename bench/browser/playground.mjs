// The playground at work: what its workers report for each frame, and how soon the page answers a key.

const WARM_UP = 60;
const FRAMES = 180;
const EXAMPLES = ["Pendulum", "Double well", "Morse bond"];

/** Runs in the page, before the playground. */
function listen() {
  window.steppingTimes = [];
  window.keyDelays = [];
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      const times = [];
      window.steppingTimes.push(times);
      this.addEventListener("message", ({ data: { value } }) => {
        // A landscape comes first in each scene.
        if (value?.V) times.length = 0;
        if (value?.image) times.push({ stepping: value.stepping, at: performance.now() });
      });
    }
  };
  addEventListener("keydown", ({ timeStamp }) =>
    requestAnimationFrame(() => window.keyDelays.push(performance.now() - timeStamp)),
  );
}

function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))].toFixed(1);
}

async function measureScene(page, example, panels) {
  await page.selectOption("#preset", example);
  if (panels === 1) await page.getByLabel("Second method").selectOption("");
  await page.waitForTimeout(500);
  await page.waitForFunction((count) => window.steppingTimes[0]?.length > count, WARM_UP + FRAMES, {
    polling: 500,
  });
  const frames = (await page.evaluate("steppingTimes[0]")).slice(WARM_UP);
  const stepping = frames.map((frame) => frame.stepping);
  return {
    Example: example,
    Panels: panels,
    "Stepping a frame, median ms": quantile(stepping, 0.5),
    Least: quantile(stepping, 0),
    "95th percentile": quantile(stepping, 0.95),
    "Frames a second": ((1000 * (frames.length - 1)) / (frames.at(-1).at - frames[0].at)).toFixed(0),
  };
}

export async function measurePlayground(page) {
  await page.addInitScript(listen);
  await page.reload();
  const scenes = [];
  for (const example of EXAMPLES) scenes.push(await measureScene(page, example, 1));
  scenes.push(await measureScene(page, EXAMPLES[0], 2));

  await page.focus("#formula");
  await page.keyboard.press("End");
  await page.keyboard.type(" + a*sin(2*x)/4 + exp(-x^2)/5", { delay: 220 });
  const delays = await page.evaluate("keyDelays");
  return { scenes, keyDelay: { median: quantile(delays, 0.5), worst: quantile(delays, 1) } };
}
