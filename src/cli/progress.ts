import { SingleBar } from "cli-progress";
import { countText, durationText } from "./wording.js";

const TICK_MS = 250;
const BAR_WIDTH = 24;

export interface Gauge {
  done(): number;
  /** May be an estimate; undefined for a pipe. */
  total(): number | undefined;
}

/** On standard error. A job that ends before the first tick shows none. */
export class ProgressBar {
  private start?: { time: number; done: number };
  private readonly timer = setInterval(() => this.show(), TICK_MS);
  private isShown = false;
  // `linewrap` cuts long lines, and leaves no mode of the terminal for kill -9 to strand.
  private readonly bar = new SingleBar({
    format: () => this.line(),
    linewrap: true,
    clearOnComplete: true,
    fps: 1000 / TICK_MS,
  });

  constructor(private readonly gauge: Gauge) {}

  /** The work begins. */
  startClock(): void {
    this.start = { time: performance.now(), done: this.gauge.done() };
  }

  private line(): string {
    if (!this.start) return "Getting ready…";
    const [done, total] = [this.gauge.done(), this.gauge.total()];
    const seconds = (performance.now() - this.start.time) / 1000;
    if (!total) return `${countText(done)} members in ${durationText(seconds)}`;
    const share = Math.min(done / total, 0.999);
    const rate = (done - this.start.done) / seconds;
    const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const left = rate > 0 && seconds > 1 ? `, ${durationText(Math.max(0, total - done) / rate)} left` : "";
    return `${bar} ${(100 * share).toFixed(1)}%${left}`;
  }

  private show(): void {
    if (!this.isShown) this.bar.start(1, 0);
    this.isShown = true;
  }

  /** Until the next tick, so that rows can be printed on the same terminal. */
  hide(): void {
    if (this.isShown) this.bar.stop();
    this.isShown = false;
  }

  close(): void {
    clearInterval(this.timer);
    this.hide();
  }
}
