// Everything that the player draws on.
import { find, findAll, write } from "../dom.js";
import type { Scene } from "../scene/scene.js";
import type { Size } from "../simulation/projection.js";
import type { Frame, Health, Survey } from "../simulation/simulation.js";
import type { Path, TrueMotion } from "../simulation/trajectories.js";
import { ErrorChart, MotionChart, PotentialChart } from "./charts.js";
import { showLegend } from "./legend.js";
import { type OnPick, PhasePlot } from "./phase-plot.js";
import { Readout } from "./readout.js";
import { describeFailures, describeLaunch } from "./reports.js";

export class Stage {
  private readonly panels: { element: HTMLElement; plot: PhasePlot; readout: Readout }[];
  private readonly potentialChart = new PotentialChart();
  private readonly errorChart = new ErrorChart();
  private readonly motionChart = new MotionChart();
  // The player shows a scene before anything else.
  private scene!: Scene;
  private survey!: Survey;
  private launchedAt = 0;

  constructor(onPick: OnPick) {
    this.panels = findAll(".panel").map((element) => ({
      element,
      plot: new PhasePlot(find(".phase", element), onPick),
      readout: new Readout(element),
    }));
  }

  imageSize(panel: number): Size {
    return this.panels[panel].plot.imageSize();
  }

  /** Whether a panel has changed size since its cloud was painted. */
  needsFrame(): boolean {
    return this.scene.methods.some((_, i) => this.panels[i].plot.needsFrame());
  }

  showScene(scene: Scene, survey: Survey): void {
    this.scene = scene;
    this.survey = survey;
    showLegend(scene, survey);
    find("#potential").hidden = !survey.landscape;
    for (const [i, { element, plot, readout }] of this.panels.entries()) {
      element.classList.toggle("unused", i >= scene.methods.length);
      plot.showScene(scene, survey);
      readout.start(scene.methods[i] !== "series");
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
    this.motionChart.show(latest, this.scene.dt, motion);
    if (this.survey.landscape) this.potentialChart.show(this.survey.landscape, motion?.energy);
    find("#orbit").textContent = describeLaunch(this.scene, latest, motion);
  }

  showFrames(frames: Frame[], steps: number, taken: number): void {
    for (const [i, { image, stepping }] of frames.entries()) {
      const { plot, readout } = this.panels[i];
      plot.showCloud(image);
      plot.moveBeads(taken - this.launchedAt);
      readout.count(this.survey.members, steps, stepping);
    }
    find("#time").textContent = (taken * this.scene.dt).toFixed(2);
  }

  showHealth(taken: number, healths: Health[]): void {
    for (const [i, health] of healths.entries()) this.panels[i].readout.show(health);
    write(find("#failures"), describeFailures(this.scene, healths));
    this.errorChart.add(
      taken * this.scene.dt,
      healths.map(({ energyError }) => energyError),
    );
  }
}
