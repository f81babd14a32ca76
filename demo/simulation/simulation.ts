// One panel's ensemble. It lives in a worker, so that no formula, however slow, holds up the page.
import { createEnsemble, describeFailure, type Ensemble, type Method } from "lexgrad";
import type { Point, Scene } from "../scene/scene.js";
import { paintCloud, type Size, seedCloud } from "./cloud.js";
import { type Landscape, surveyLandscape } from "./landscape.js";
import { findTrueMotion, type Path, type TrueMotion, tracePath } from "./trajectories.js";

export interface Frame {
  image: ImageData;
  /** Milliseconds spent in `advance`. */
  stepping: number;
}

export interface Health {
  /** The largest |H − H₀| of the members still running; NaN if there are none. */
  energyError: number;
  failed: number;
  firstFailure?: string;
}

export class Simulation {
  readonly landscape: Landscape;
  private readonly ensemble: Ensemble;
  private readonly colours: Uint32Array;

  constructor(
    private readonly scene: Scene,
    private readonly method: Method,
  ) {
    const { x0, p0, colours } = seedCloud(scene);
    this.colours = colours;
    this.landscape = surveyLandscape(scene);
    this.ensemble = createEnsemble({
      potential: scene.formula,
      params: scene.params,
      x0,
      p0,
      method,
      dt: scene.dt,
    });
  }

  frame(steps: number, size: Size): Frame {
    const start = performance.now();
    if (steps > 0) this.ensemble.advance(steps);
    const stepping = performance.now() - start;
    return {
      image: paintCloud(this.ensemble, this.colours, this.scene, this.landscape.wrap, size),
      stepping,
    };
  }

  health(): Health {
    const { energyError, failures } = this.ensemble;
    let worst = -1;
    for (const error of energyError) if (Math.abs(error) > worst) worst = Math.abs(error);
    return {
      energyError: worst < 0 ? Number.NaN : worst,
      failed: failures.index.length,
      firstFailure: failures.index.length > 0 ? describeFailure(this.ensemble, failures.index[0]) : undefined,
    };
  }

  paths(starts: Point[]): Path[] {
    return starts.map((start) => tracePath(this.scene, this.method, start));
  }

  trueMotion(start: Point): TrueMotion {
    return findTrueMotion(this.scene, start, this.landscape.spatialPeriod);
  }
}
