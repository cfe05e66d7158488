// A figure as a description, and its drawing as one SVG element that holds its own legend.
import * as Plot from "@observablehq/plot";
import { tickText } from "../../display/numbers.js";
import { unitName } from "../../result/source.js";
import { colour, FONT } from "../styles.js";
import { oneLine } from "../text.js";

export interface LegendEntry {
  label: string;
  colour: string;
  mark: "line" | "dashes" | "area" | "dot" | "ring";
  opacity?: number;
}

/** A series through time with its entry in the legend. An area lies between two columns, and NaN is no value. */
export interface Trace extends LegendEntry {
  columns: Float64Array[];
}

/** A figure through time as plain data, for a page that can zoom it. */
export interface Chart {
  /** Milliseconds if `dated`, and otherwise the numbers of the observations. */
  times: Float64Array;
  dated: boolean;
  axis: string;
  fromZero: boolean;
  traces: Trace[];
}

export interface Figure {
  /** Unique within a report, and safe as a file name. */
  name: string;
  title: string;
  caption: string;
  /** Its share of a wide page. */
  size: "full" | "half" | "third";
  legend: LegendEntry[];
  /** The width is the most points that a series needs. */
  plot(width: number): Plot.PlotOptions;
  chart?(): Chart;
}

export const DASHES = "5 4";
const FONT_SIZE = 12;
/** Text cannot be measured outside a browser, so its width is taken from a generous average. */
export const LETTER_WIDTH = 7;
const LINE_HEIGHT = 18;
const SWATCH = 18;

/** Such as "Return (%)". */
export function axisLabel(quantity: string, unit: string | undefined): string {
  return `${quantity} (${oneLine(unitName(unit ?? "units of the data"))})`;
}

export function shortened(text: string, letters: number): string {
  const characters = [...oneLine(text)];
  return characters.length > letters ? `${characters.slice(0, letters - 1).join("")}…` : characters.join("");
}

/** Adds a child to an SVG element. The user's text goes only into `text`, where it is escaped. */
export function addShape(
  parent: Element,
  tag: string,
  attributes: Record<string, string | number>,
  text?: string,
): Element {
  const shape = parent.ownerDocument.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, String(value));
  if (text !== undefined) shape.textContent = oneLine(text);
  return parent.appendChild(shape);
}

/** Moves the edges of the picture outwards, and returns the new frame. */
export function widen(svg: Element, top: number, others = 0): Record<"x" | "y" | "width" | "height", number> {
  const [x, y, width, height] = svg.getAttribute("viewBox")!.split(" ").map(Number);
  const frame = { x: x - others, y: y - top, width: width + 2 * others, height: height + top + others };
  svg.setAttribute("viewBox", Object.values(frame).join(" "));
  svg.setAttribute("width", String(frame.width));
  svg.setAttribute("height", String(frame.height));
  return frame;
}

function addSwatch(group: Element, { colour, mark, opacity = 1 }: LegendEntry, x: number, y: number): void {
  const stroke = { fill: "none", stroke: colour, "stroke-width": 1.8 };
  const centre = { cx: x + SWATCH / 2, cy: y };
  if (mark === "area")
    addShape(group, "rect", { x, y: y - 5, width: SWATCH, height: 10, fill: colour, opacity });
  else if (mark === "dot") addShape(group, "circle", { ...centre, r: 3, fill: colour });
  else if (mark === "ring") addShape(group, "circle", { ...centre, r: 4.5, ...stroke });
  else {
    const dashes = mark === "dashes" ? DASHES : "none";
    addShape(group, "path", { d: `M${x},${y}h${SWATCH}`, ...stroke, "stroke-dasharray": dashes });
  }
}

function addLegend(svg: Element, legend: readonly LegendEntry[], width: number): void {
  if (legend.length === 0) return;
  const group = addShape(svg, "g", { "aria-label": "legend", "text-anchor": "start" });
  let [x, row] = [0, 0];
  for (const entry of legend) {
    const label = shortened(entry.label, Math.floor((width - SWATCH) / LETTER_WIDTH));
    const length = SWATCH + 5 + label.length * LETTER_WIDTH;
    if (x > 0 && x + length > width) [x, row] = [0, row + 1];
    const y = (row + 0.5) * LINE_HEIGHT;
    addSwatch(group, entry, x, y);
    addShape(group, "text", { x: x + SWATCH + 5, y: y + 4, fill: colour("text") }, label);
    x += length + 12;
  }
  const { y } = widen(svg, (row + 1) * LINE_HEIGHT + 6);
  group.setAttribute("transform", `translate(0,${y})`);
}

/** Draws a figure at a width in pixels. Its colours are the CSS variables of `REPORT_CSS`. */
export function drawFigure(figure: Figure, document: Document, width: number): SVGSVGElement {
  const { x, y, ...options } = figure.plot(width);
  const svg = Plot.plot({
    document,
    width,
    height: Math.round(Math.min(300, Math.max(210, (figure.size === "full" ? 0.42 : 0.62) * width))),
    ...{ marginTop: 26, marginRight: 22, marginBottom: 44, marginLeft: 60 },
    ...options,
    x: { labelAnchor: "center", labelArrow: "none", ticks: Math.max(3, width / 95), ...x },
    y: { labelArrow: "none", grid: true, nice: true, ticks: 6, tickFormat: tickText, ...y },
  }) as SVGSVGElement;
  svg.querySelector("style")?.remove();
  svg.removeAttribute("class");
  const attributes = { role: "img", "font-family": FONT, "font-size": FONT_SIZE, color: colour("muted") };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, String(value));
  // A tenth of a pixel is as much as anyone sees, and the rest is a third of the file.
  for (const path of svg.querySelectorAll("path[d]"))
    path.setAttribute("d", path.getAttribute("d")!.replace(/(\.\d)\d+(?![\de])/g, "$1"));
  addLegend(svg, figure.legend, width);
  // Plot labels its layers, and only an element with a role may have a label.
  for (const layer of svg.querySelectorAll("[aria-label]")) layer.setAttribute("role", "group");
  svg.prepend(addShape(svg, "title", {}, figure.title));
  return svg;
}
