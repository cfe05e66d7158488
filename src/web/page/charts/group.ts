// The charts of one report. They share a period and a pointer, and keep the period from one model to the next.
import type { Chart } from "../../../report/figures/figure.js";
import { LiveChart, type View } from "./chart.js";
import { RangeBar } from "./range-bar.js";
import { clamped, wholeRange, type Axis, type Range } from "./time.js";

let groups = 0;

export class ChartGroup implements View {
  readonly key = `charts ${groups++}`;
  range: Range = [0, 0];
  keyed?: number;
  private axis?: Axis;
  private charts: LiveChart[] = [];
  private bars: RangeBar[] = [];

  constructor() {
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
      for (const chart of this.charts) chart.repaint();
    });
  }

  /** Fills each `div.chart` of a section that has just been drawn. */
  mount(place: HTMLElement, charts: readonly Chart[]): void {
    this.prune();
    const [first] = charts;
    if (!first) return;
    if (!this.axis || String(wholeRange(first)) !== String(wholeRange(this.axis)))
      this.range = wholeRange(first);
    [this.axis, this.keyed] = [first, undefined];
    const bar = new RangeBar(first, this);
    place.querySelector(".figures")!.before(bar.element);
    this.bars.push(bar);
    place
      .querySelectorAll<HTMLElement>("div.chart")
      .forEach((element, i) => this.charts.push(new LiveChart(element, charts[i], this)));
  }

  /** Lets go of those that have left the page. */
  prune(): void {
    for (const chart of this.charts) if (!chart.element.isConnected) chart.destroy();
    this.charts = this.charts.filter(({ element }) => element.isConnected);
    this.bars = this.bars.filter(({ element }) => element.isConnected);
  }

  setRange(range: Range): void {
    this.range = clamped(this.axis!, range);
    for (const part of [...this.charts, ...this.bars]) part.showRange();
  }
}
