// One chart through time. Its legend reads out the values under the pointer, or at a place that the keys move.
import uPlot from "uplot";
import { significant } from "../../../display/numbers.js";
import type { Chart, Trace } from "../../../report/figures/figure.js";
import { make, withAttributes } from "../dom.js";
import { dataOf, optionsOf } from "./options.js";
import { placeText, wholeRange, zoomed, type Range } from "./time.js";

/** What the charts of one report share. */
export interface View {
  key: string;
  readonly range: Range;
  /** The place that the keys chose. A pixel can hold many periods, so the pointer's position cannot tell it. */
  keyed?: number;
  setRange(range: Range): void;
}

const ZOOMS: Partial<Record<string, number>> = { "+": 0.5, "=": 0.5, "-": 2 };
const STEPS: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -20,
  PageUp: 20,
  Home: -Infinity,
  End: Infinity,
};
/** A shorter drag is a click. */
const LEAST_DRAG = 4;

function sizeFor(width: number): { width: number; height: number } {
  return { width, height: Math.round(Math.min(300, Math.max(190, 0.25 * width))) };
}

function valueText({ columns }: Trace, index: number): string {
  return Number.isNaN(columns[0][index])
    ? ""
    : columns
        .map(({ [index]: value }) => (Number.isInteger(value) ? value : significant(value, 4)))
        .join(" to ");
}

export class LiveChart {
  private readonly plot: uPlot;
  private readonly frame = make("div", { className: "frame", tabIndex: 0 });
  private readonly place = make("b");
  private readonly values: HTMLElement[];
  private readonly resizes = new ResizeObserver(() => this.resize());
  /** Of the values that are read out. */
  private index = 0;

  constructor(
    readonly element: HTMLElement,
    private readonly chart: Chart,
    private readonly view: View,
  ) {
    this.values = chart.traces.map(() => make("b"));
    const entries = chart.traces.map(({ label, mark, colour }, i) => {
      const swatch = make("i", { className: mark });
      swatch.style.color = colour;
      return make("span", {}, swatch, `${label} `, this.values[i]);
    });
    const title = element.closest("figure")!.querySelector("figcaption b")!.textContent;
    withAttributes(this.frame, {
      role: "slider",
      "aria-label": `${title}. Arrow keys move through time, and + and - zoom.`,
      "aria-valuemin": 1,
      "aria-valuemax": chart.times.length,
    });
    element.append(
      make("p", { className: "readout" }, this.place, ...entries),
      make("p", { className: "axis" }, chart.axis),
      this.frame,
    );
    this.plot = new uPlot(this.options(), dataOf(chart), this.frame);
    this.showRange();
    this.frame.onkeydown = (event) => this.onKey(event);
    this.frame.onpointermove = this.frame.onblur = () => (view.keyed = undefined);
    this.frame.ondblclick = () => view.setRange(wholeRange(chart));
    this.resizes.observe(this.frame);
  }

  showRange(): void {
    const [min, max] = this.view.range;
    const {
      plot,
      chart,
      view: { keyed },
    } = this;
    plot.setScale("x", { min, max });
    // uPlot takes a new scale in a microtask.
    if (keyed !== undefined)
      queueMicrotask(() => plot.setCursor({ left: plot.valToPos(chart.times[keyed], "x"), top: 1 }));
    this.readOut();
  }

  repaint(): void {
    this.plot.redraw(false);
  }

  destroy(): void {
    this.resizes.disconnect();
    this.plot.destroy();
  }

  private options(): uPlot.Options {
    const zoomToSelection = (plot: uPlot): void => {
      const { left, width } = plot.select;
      plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
      if (width >= LEAST_DRAG)
        this.view.setRange([plot.posToVal(left, "x"), plot.posToVal(left + width, "x")]);
    };
    return {
      ...optionsOf(this.chart),
      ...sizeFor(this.frame.clientWidth || 600),
      cursor: {
        y: false,
        points: { show: false },
        drag: { x: true, setScale: false },
        bind: { dblclick: () => null },
        sync: { key: this.view.key, filters: { pub: (type) => type === "mousemove" } },
      },
      hooks: { setCursor: [() => this.readOut()], setSelect: [zoomToSelection] },
    };
  }

  private resize(): void {
    const width = this.frame.clientWidth;
    if (width > 0 && width !== this.plot.width) this.plot.setSize(sizeFor(width));
  }

  /** Without a pointer, the last period in view that the first line reaches. */
  private readOut(): void {
    const { chart, plot, view } = this;
    const index = (this.index =
      view.keyed ??
      plot?.cursor.idx ??
      Math.min(
        plot?.valToIdx(view.range[1]) ?? 0,
        chart.traces[0].columns[0].findLastIndex(Number.isFinite),
      ));
    const texts = chart.traces.map((trace) => valueText(trace, index));
    this.place.textContent = placeText(chart, chart.times[index]);
    this.values.forEach((value, i) => (value.textContent = texts[i]));
    const spoken = chart.traces.flatMap(({ label }, i) => (texts[i] ? `${label} ${texts[i]}` : []));
    withAttributes(this.frame, {
      "aria-valuenow": index + 1,
      "aria-valuetext": [this.place.textContent, ...spoken].join(", "),
    });
  }

  private onKey(event: KeyboardEvent): void {
    const { chart, view } = this;
    const [zoom, step] = [ZOOMS[event.key], STEPS[event.key]];
    if ((zoom ?? step) === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    view.keyed = Math.max(0, Math.min(this.index + (step ?? 0), chart.times.length - 1));
    const time = chart.times[view.keyed];
    const [from, to] = view.range;
    const shift = Math.min(time - from, 0) + Math.max(time - to, 0);
    view.setRange(zoomed([from + shift, to + shift], zoom ?? 1, time));
  }
}
