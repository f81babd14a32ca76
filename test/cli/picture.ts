// Reads a picture of --plot back through the ticks of its own axes.
import { DOMParser } from "linkedom";
import { PNG } from "pngjs";

/** From pixels to values. Ticks are shifted by their group, but the numbers in their own transforms are not. */
function scaleOf(panel, axis) {
  const ticks = [...panel.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`)].map((tick) => [
    Number(tick.getAttribute("transform").match(/[\d.]+/g)[axis === "x" ? 0 : 1]),
    Number(tick.textContent.replaceAll("−", "-")),
  ]);
  const [[a, from], [b, to]] = [ticks[0], ticks.at(-1)];
  return (pixel) => from + ((pixel - a) * (to - from)) / (b - a);
}

export function readPicture(svg) {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml");
  const panels = [...root.querySelectorAll('[aria-label="y-axis label"]')].map(({ parentNode: panel }) => {
    const [x, y] = [scaleOf(panel, "x"), scaleOf(panel, "y")];
    const image = panel.querySelector("image");
    return {
      axes: ["x", "y"]
        .map((axis) => panel.querySelector(`[aria-label="${axis}-axis label"]`).textContent)
        .join(),
      paths: [...panel.querySelectorAll('[aria-label="line"] path')].map((path) =>
        [...path.getAttribute("d").matchAll(/([\d.]+),([\d.]+)/g)].map(([, a, b]) => [x(a), y(b)]),
      ),
      image: image && PNG.sync.read(Buffer.from(image.getAttribute("href").split(",")[1], "base64")),
    };
  });
  return { panels, texts: [...root.querySelectorAll("text")].map((text) => text.textContent), root };
}
