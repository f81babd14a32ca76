// Everything that the player draws on.
import { find } from "../dom.js";
import { METHOD_LABELS, type Scene } from "../scene/scene.js";
import type { Size } from "../simulation/cloud.js";
import type { Landscape } from "../simulation/landscape.js";
import type { Frame, Health } from "../simulation/simulation.js";
import type { Path, TrueMotion } from "../simulation/trajectories.js";
import { ErrorChart, MotionChart, PotentialChart } from "./charts.js";
import { short } from "./format.js";
import { type Gestures, PhasePlot } from "./phase-plot.js";
import { Readout } from "./readout.js";

function describeLaunch(scene: Scene, paths: Path[], motion?: TrueMotion): string {
  if (!motion) return "Click in phase space to launch a trajectory.";
  const [{ x, p }] = paths;
  const period = Number.isFinite(motion.period) ? `, period ${short(motion.period, 6)}` : "";
  const failures = paths.map(({ failure }, i) =>
    failure ? ` ${failure.replace("Member 0", METHOD_LABELS[scene.methods[i]])}` : "",
  );
  return `From (${short(x[0], 12)}, ${short(p[0], 12)}): ${motion.kind.toLowerCase()}${period}.${failures.join("")}`;
}

export class Stage {
  private readonly panels: { element: HTMLElement; plot: PhasePlot; readout: Readout }[];
  private readonly potentialChart = new PotentialChart();
  private readonly errorChart = new ErrorChart();
  private readonly motionChart = new MotionChart();
  // The player shows a landscape before anything else.
  private scene!: Scene;
  private landscape!: Landscape;
  private launchedAt = 0;

  constructor(gestures: Gestures) {
    this.panels = Array.from(document.querySelectorAll<HTMLElement>(".panel"), (element) => ({
      element,
      plot: new PhasePlot(find(".phase", element), gestures),
      readout: new Readout(element),
    }));
  }

  cloudSize(panel: number): Size {
    return this.panels[panel].plot.cloudSize();
  }

  /** Whether a panel has changed size since its cloud was painted. */
  needsFrame(): boolean {
    return this.scene.methods.some((_, i) => this.panels[i].plot.needsFrame());
  }

  showLandscape(scene: Scene, landscape: Landscape): void {
    this.scene = scene;
    this.landscape = landscape;
    for (const [i, { element, plot, readout }] of this.panels.entries()) {
      element.classList.toggle("unused", i >= scene.methods.length);
      plot.showLandscape(scene, landscape);
      readout.reset();
    }
  }

  /** `paths` is by panel, then by launch; `motion` is that of the last launch. */
  showLaunches(paths: Path[][], motion: TrueMotion | undefined, taken: number): void {
    this.launchedAt = taken;
    for (const [i, { plot }] of this.panels.entries()) {
      plot.showPaths(paths[i] ?? []);
      plot.moveBeads(0);
    }
    const latest = paths.flatMap((ofPanel) => ofPanel.slice(-1));
    this.motionChart.show(latest, motion);
    this.potentialChart.show(this.landscape, this.scene.pMax, motion?.energy);
    find("#orbit").textContent = describeLaunch(this.scene, latest, motion);
  }

  showFrames(frames: Frame[], steps: number, taken: number): void {
    for (const [i, { image, stepping }] of frames.entries()) {
      const { plot, readout } = this.panels[i];
      plot.showCloud(image);
      plot.moveBeads(taken - this.launchedAt);
      readout.count(this.scene.members, steps, stepping);
    }
    find("#time").textContent = (taken * this.scene.dt).toFixed(2);
  }

  showHealth(taken: number, healths: Health[]): void {
    for (const [i, health] of healths.entries()) this.panels[i].readout.show(health);
    this.errorChart.add(
      taken * this.scene.dt,
      healths.map(({ energyError }) => energyError),
    );
  }
}
