// Phase space in layers: axes and contours, the cloud, the launched paths, and a bead running along each path.
import type uPlot from "uplot";
import { create } from "../dom.js";
import { hasSection } from "../scene/options.js";
import { windowOf } from "../scene/plane.js";
import { clamp, type Point, type Scene } from "../scene/scene.js";
import { Projection, type Size } from "../simulation/projection.js";
import type { Survey } from "../simulation/simulation.js";
import type { Path } from "../simulation/trajectories.js";
import { enableAiming } from "./aim.js";
import { axis, colour, createChart } from "./chart.js";
import { drawContours } from "./contours.js";
import { short } from "./format.js";

export type OnPick = (point: Point, withShift: boolean) => void;

/** More pixels than this across would spread the members too thinly. */
const MAX_CLOUD_WIDTH = 900;
/** A path with few steps is drawn as dots: lines between them would cut across the orbit. */
const MAX_DOTS = 300;

interface Shown {
  scene: Scene;
  survey: Survey;
}

/** A path's k-th point, in shares of the plot's width and height. */
function locate(projection: Projection, { across, up }: Path, k: number): number[] {
  const { width, height } = projection.size;
  const place = [projection.column(across[k], up[k]) / width, projection.row(across[k], up[k]) / height];
  return place.map((share) => clamp(share, { min: -100, max: 100 }));
}

export class PhasePlot {
  private readonly chart: uPlot;
  private readonly cloud = create("canvas", { className: "cloud" });
  private readonly trails = create("canvas", { className: "trails" });
  private readonly beadLayer = document.createElement("div");
  private shown?: Shown;
  private paths: Path[] = [];

  constructor(container: HTMLElement, onPick: OnPick) {
    const style: uPlot.Axis = {
      grid: { show: false },
      // Arms are drawn in space, where the window's angles mean nothing.
      values: (_, splits) =>
        splits.map((value) => (this.shown?.scene.plane === "arms" ? "" : short(value, 7))),
    };
    this.chart = createChart(container, {
      series: [{}, {}],
      axes: [axis({ ...style, size: 24 }), axis({ ...style, size: 36, space: 36 })],
      scales: { y: { auto: false } },
      hooks: { draw: [() => this.draw()] },
    });
    this.chart.over.append(this.cloud, this.trails, this.beadLayer);
    enableAiming(this.chart.over, (across, down, withShift) => {
      if (!this.shown) return;
      const { width, height } = this.chart.bbox;
      const point = this.projection(this.shown).pointAt(across * width, down * height);
      // Rounded to about a pixel, to keep the URL short.
      const [x, y] = windowOf(this.shown.scene).map(({ min, max }, k) =>
        Number(point[k].toFixed(Math.max(0, 3 - Math.floor(Math.log10(max - min))))),
      );
      onPick([x, y], withShift);
    });
  }

  imageSize(): Size {
    const { width, height } = this.chart.bbox;
    const scale = Math.min(1, MAX_CLOUD_WIDTH / width);
    return { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
  }

  needsFrame(): boolean {
    const { width, height } = this.imageSize();
    return width !== this.cloud.width || height !== this.cloud.height;
  }

  showScene(scene: Scene, survey: Survey): void {
    this.shown = { scene, survey };
    this.chart.batch(() => {
      this.chart.setData([
        [scene.xMin, scene.xMax],
        [null, null],
      ]);
      this.chart.setScale("y", { min: scene.yMin, max: scene.yMax });
    });
  }

  showPaths(paths: Path[]): void {
    this.paths = paths;
    this.beadLayer.replaceChildren(...paths.map(() => create("div", { className: "bead" })));
    this.drawTrails();
  }

  showCloud(image: ImageData): void {
    const { width, height } = image;
    if (width !== this.cloud.width || height !== this.cloud.height)
      Object.assign(this.cloud, { width, height });
    this.cloud.getContext("2d")?.putImageData(image, 0, 0);
  }

  moveBeads(steps: number): void {
    if (!this.shown) return;
    const projection = this.projection(this.shown);
    for (const [i, path] of this.paths.entries()) {
      const [across, down] = locate(projection, path, steps % path.across.length);
      const bead = this.beadLayer.children[i] as HTMLElement;
      bead.hidden = Number.isNaN(across) || hasSection(this.shown.scene);
      Object.assign(bead.style, { left: `${100 * across}%`, top: `${100 * down}%` });
    }
  }

  private projection({ scene, survey }: Shown): Projection {
    return new Projection(scene, survey.wraps, this.chart.bbox);
  }

  private draw(): void {
    if (this.shown?.survey.landscape) drawContours(this.chart, this.shown.survey.landscape);
    this.drawTrails();
  }

  private drawTrails(): void {
    if (!this.shown) return;
    const { width, height } = this.chart.bbox;
    const context = Object.assign(this.trails, { width, height }).getContext(
      "2d",
    ) as CanvasRenderingContext2D;
    Object.assign(context, { strokeStyle: colour("text")(), lineCap: "round", lineJoin: "round" });
    const projection = this.projection(this.shown);
    const isSection = hasSection(this.shown.scene);
    for (const path of this.paths) {
      const isDotted = isSection || path.across.length <= MAX_DOTS;
      context.globalAlpha = path === this.paths.at(-1) ? 0.9 : 0.45;
      context.lineWidth = (isSection ? 2 : isDotted ? 4.5 : 1.2) * devicePixelRatio;
      context.beginPath();
      let previous = [Number.NaN, Number.NaN];
      for (let k = 0; k < path.across.length; k++) {
        const [across, down] = locate(projection, path, k);
        // A jump across half the plot is a wrap.
        const isJoined = !isDotted && Math.hypot(across - previous[0], down - previous[1]) < 0.5;
        if (!isJoined) context.moveTo(across * width + 0.01, down * height);
        context.lineTo(across * width, down * height);
        previous = [across, down];
      }
      context.stroke();
    }
  }
}
