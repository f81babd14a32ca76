// Phase space in layers: axes and contours, the cloud, the launched paths, and a bead running along each path.
import type uPlot from "uplot";
import { clamp, type Point, type Scene } from "../scene/scene.js";
import type { Size } from "../simulation/cloud.js";
import { type Landscape, wrapped } from "../simulation/landscape.js";
import type { Path } from "../simulation/trajectories.js";
import { enableAiming } from "./aim.js";
import { axis, colour, createChart } from "./chart.js";
import { drawContours } from "./contours.js";

export interface Gestures {
  launch(point: Point): void;
  moveCloud(point: Point): void;
}

/** More pixels than this across would spread the members too thinly. */
const MAX_CLOUD_WIDTH = 900;
/** A path with few steps is drawn as dots: lines between them would cut across the orbit. */
const MAX_DOTS = 300;

export class PhasePlot {
  private readonly chart: uPlot;
  private readonly cloud = document.createElement("canvas");
  private readonly trails = document.createElement("canvas");
  private readonly beadLayer = document.createElement("div");
  private shown?: { scene: Scene; landscape: Landscape };
  private paths: Path[] = [];

  constructor(container: HTMLElement, gestures: Gestures) {
    const grid = { show: false };
    this.chart = createChart(container, {
      series: [{}, {}],
      axes: [axis({ size: 24, grid }), axis({ size: 36, grid })],
      scales: { y: { auto: false } },
      hooks: { draw: [() => this.draw()] },
    });
    this.cloud.className = "cloud";
    this.trails.className = "trails";
    this.chart.over.append(this.cloud, this.trails, this.beadLayer);
    enableAiming(this.chart.over, (across, down, withShift) => {
      if (!this.shown) return;
      const { xMin, xMax, pMax } = this.shown.scene;
      // Rounded to about a pixel, to keep the URL short.
      const round = (value: number, span: number): number =>
        Number(value.toFixed(Math.max(0, 3 - Math.floor(Math.log10(span)))));
      const point = {
        x: round(xMin + across * (xMax - xMin), xMax - xMin),
        p: round(pMax * (1 - 2 * down), pMax),
      };
      gestures[withShift ? "moveCloud" : "launch"](point);
    });
  }

  cloudSize(): Size {
    const { width, height } = this.chart.bbox;
    const scale = Math.min(1, MAX_CLOUD_WIDTH / width);
    return { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
  }

  needsFrame(): boolean {
    const { width, height } = this.cloudSize();
    return width !== this.cloud.width || height !== this.cloud.height;
  }

  showLandscape(scene: Scene, landscape: Landscape): void {
    this.shown = { scene, landscape };
    this.chart.batch(() => {
      this.chart.setData([landscape.x, Array.from(landscape.x, () => null)]);
      this.chart.setScale("y", { min: -scene.pMax, max: scene.pMax });
    });
  }

  showPaths(paths: Path[]): void {
    this.paths = paths;
    this.beadLayer.replaceChildren(
      ...paths.map(() => Object.assign(document.createElement("div"), { className: "bead" })),
    );
    this.drawTrails();
  }

  showCloud(image: ImageData): void {
    const { width, height } = image;
    if (width !== this.cloud.width || height !== this.cloud.height)
      Object.assign(this.cloud, { width, height });
    this.cloud.getContext("2d")?.putImageData(image, 0, 0);
  }

  moveBeads(steps: number): void {
    for (const [i, path] of this.paths.entries()) {
      const [across, down] = this.locate(path, steps % path.t.length);
      const bead = this.beadLayer.children[i] as HTMLElement;
      bead.hidden = Number.isNaN(across);
      Object.assign(bead.style, { left: `${100 * across}%`, top: `${100 * down}%` });
    }
  }

  /** A path's k-th state, in shares of the plot's width and height. */
  private locate({ x, p }: Path, k: number): number[] {
    if (!this.shown) return [Number.NaN, Number.NaN];
    const { xMin, xMax, pMax } = this.shown.scene;
    const place = [
      (wrapped(x[k], xMin, this.shown.landscape.wrap) - xMin) / (xMax - xMin),
      (1 - p[k] / pMax) / 2,
    ];
    return place.map((share) => clamp(share, { min: -100, max: 100 }));
  }

  private draw(): void {
    if (this.shown) drawContours(this.chart, this.shown.landscape, this.shown.scene.pMax);
    this.drawTrails();
  }

  private drawTrails(): void {
    const { width, height } = this.chart.bbox;
    const context = Object.assign(this.trails, { width, height }).getContext(
      "2d",
    ) as CanvasRenderingContext2D;
    Object.assign(context, { strokeStyle: colour("text")(), lineCap: "round", lineJoin: "round" });
    for (const path of this.paths) {
      const isDotted = path.t.length <= MAX_DOTS;
      context.globalAlpha = path === this.paths.at(-1) ? 0.9 : 0.45;
      context.lineWidth = (isDotted ? 4.5 : 1.2) * devicePixelRatio;
      context.beginPath();
      let previous = Number.NaN;
      for (let k = 0; k < path.t.length; k++) {
        const [across, down] = this.locate(path, k);
        const isJoined = !isDotted && Math.abs(across - previous) < 0.5;
        if (!isJoined) context.moveTo(across * width + 0.01, down * height);
        context.lineTo(across * width, down * height);
        previous = across;
      }
      context.stroke();
    }
  }
}
