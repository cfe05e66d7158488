// The controls of the period that the charts show.
import { button, make, withAttributes } from "../dom.js";
import type { View } from "./chart.js";
import { DAY, wholeRange, zoomed, type Axis } from "./time.js";

const SPANS: [label: string, days: number][] = [
  ["Last month", 31],
  ["Last year", 366],
];

export class RangeBar {
  readonly element: HTMLElement;
  private readonly ends: HTMLInputElement[];
  private isTyping = false;

  constructor(
    private readonly axis: Axis,
    private readonly view: View,
  ) {
    const [first, last] = wholeRange(axis);
    this.ends = [0, 1].map(() =>
      make("input", {
        type: axis.dated ? "date" : "number",
        onchange: () => this.takeEnds(),
        onblur: () => setTimeout(() => this.showRange()),
      }),
    );
    const [from, to] = this.ends;
    const spans = axis.dated ? SPANS.filter(([, days]) => days * DAY < last - first) : [];
    const buttons = [
      ...spans.map(([label, days]) => button(label, () => view.setRange([last - days * DAY, last]))),
      button("All", () => view.setRange([first, last])),
      withAttributes(
        button("+", () => view.setRange(zoomed(view.range, 0.5))),
        { "aria-label": "Zoom in" },
      ),
      withAttributes(
        button("−", () => view.setRange(zoomed(view.range, 2))),
        { "aria-label": "Zoom out" },
      ),
    ];
    this.element = make(
      "div",
      { className: "range" },
      make(
        "div",
        {},
        make("label", {}, "Show", withAttributes(from, { "aria-label": "Show from" })),
        make("label", {}, "to", withAttributes(to, { "aria-label": "Show to" })),
      ),
      make("div", {}, ...buttons),
      make("p", { className: "hint" }, "Drag over a chart to zoom."),
    );
    this.showRange();
  }

  showRange(): void {
    const unit = this.axis.dated ? DAY : 1;
    this.ends.forEach((input, end) => {
      if (!this.isTyping && input !== document.activeElement)
        input.valueAsNumber = unit * Math.floor(this.view.range[end] / unit);
    });
  }

  private takeEnds(): void {
    const [first, last] = wholeRange(this.axis);
    const [from, to] = this.ends.map(({ valueAsNumber }) => valueAsNumber);
    // The last day counts whole.
    const [start, end] = [Math.max(from, first), Math.min(to + (this.axis.dated ? DAY - 1 : 0), last)];
    // A date that is being typed passes through others, which must not be written back.
    this.isTyping = true;
    if (start < end) this.view.setRange([start, end]);
    this.isTyping = false;
  }
}
