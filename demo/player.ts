// The animation loop: keeps the panels' workers in step, and hands what they return to the stage.
import type { Scene } from "./scene/scene.js";
import { RemoteSimulation } from "./simulation/remote.js";
import type { Stage } from "./views/stage.js";

/** Milliseconds between measurements of the energy, each of which costs about as much as a step. */
const HEALTH_INTERVAL = 300;
/** Milliseconds that a new scene waits for the workers before they are replaced. */
const PATIENCE = 1000;

/** What the ensembles depend on. */
function physicsOf({ launches, pace, ...physics }: Scene): string {
  return JSON.stringify(physics);
}

export interface Listener {
  loaded(warnings: string[]): void;
  failed(error: Error): void;
}

export class Player {
  isPlaying = true;
  private readonly remotes = [new RemoteSimulation(), new RemoteSimulation()];
  private wanted?: Scene;
  /** What the workers hold. */
  private loaded?: Scene;
  private watchdog?: number;
  private taken = 0;
  /** The fraction of a step that a slow pace has saved up. */
  private credit = 0;
  private measured = { at: 0, steps: -1 };

  constructor(
    private readonly stage: Stage,
    private readonly listener: Listener,
  ) {
    void this.loop();
  }

  show(scene: Scene): void {
    this.wanted = scene;
    if (this.loaded && physicsOf(scene) === physicsOf(this.loaded)) return;
    this.watchdog ??= setTimeout(() => {
      for (const remote of this.remotes) remote.stop("The scene was replaced.");
      this.loaded = undefined;
    }, PATIENCE);
  }

  get time(): number {
    return this.taken * (this.loaded?.dt ?? 0);
  }

  restart(): void {
    if (this.wanted) this.wanted = { ...this.wanted };
    this.loaded = undefined;
  }

  private async loop(): Promise<never> {
    for (;;) {
      await new Promise(requestAnimationFrame);
      clearTimeout(this.watchdog);
      this.watchdog = undefined;
      const scene = this.wanted;
      try {
        if (scene) await this.tick(scene);
      } catch (error) {
        this.loaded = undefined;
        if (scene !== this.wanted) continue;
        this.wanted = undefined;
        this.listener.failed(error as Error);
      }
    }
  }

  private async tick(scene: Scene): Promise<void> {
    const remotes = this.remotes.slice(0, scene.methods.length);
    const before = this.loaded;
    const isNew = !before || (before !== scene && physicsOf(before) !== physicsOf(scene));
    this.loaded = scene;
    if (isNew) {
      const [survey] = await Promise.all(
        remotes.map((remote, i) => remote.call("load", scene, scene.methods[i])),
      );
      this.stage.showScene(scene, survey);
      this.listener.loaded(survey.warnings);
      [this.taken, this.credit, this.measured] = [0, 0, { at: 0, steps: -1 }];
    }
    if (isNew || before.launches !== scene.launches) await this.launch(scene, remotes);

    if (this.isPlaying && !isNew) this.credit += scene.pace;
    const steps = Math.floor(this.credit);
    this.credit -= steps;
    if (isNew || steps > 0 || this.stage.needsFrame()) {
      const frames = await Promise.all(
        remotes.map((remote, i) => remote.call("frame", steps, this.stage.imageSize(i))),
      );
      this.taken += steps;
      this.stage.showFrames(frames, steps, this.taken);
    }
    if (this.taken > this.measured.steps && performance.now() > this.measured.at + HEALTH_INTERVAL) {
      this.stage.showHealth(this.taken, await Promise.all(remotes.map((remote) => remote.call("health"))));
      this.measured = { at: performance.now(), steps: this.taken };
    }
  }

  private async launch({ launches }: Scene, remotes: RemoteSimulation[]): Promise<void> {
    const start = launches.at(-1);
    const [paths, motion] = await Promise.all([
      Promise.all(remotes.map((remote) => remote.call("paths", launches))),
      start && remotes[0].call("trueMotion", start),
    ]);
    this.stage.showLaunches(paths, motion, this.taken);
  }
}
