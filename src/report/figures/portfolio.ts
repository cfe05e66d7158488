// Correlations as a map and through time, and a portfolio's volatility and contributions.
import * as Plot from "@observablehq/plot";
import { decimals, significant, tickText } from "../../display/numbers.js";
import type { PortfolioRisk } from "../../multivariate/portfolio/risk.js";
import { colour, seriesColour } from "../styles.js";
import { axisLabel, LETTER_WIDTH, shortened, type Figure } from "./figure.js";
import { namedLines } from "./history.js";
import { labelledRows } from "./rows.js";
import { chartOf, seriesLine, type Timeline } from "./timeline.js";

export interface Line {
  label: string;
  values: ArrayLike<number>;
}

const MOST_MAPPED = 40;
const MOST_BARS = 20;
const LONGEST_NAME = 12;
/** A cell this wide has room for its number. */
const LABELLED_CELL = 38;

/** The indices of the largest sizes, in falling order. */
export function largest(sizes: readonly number[], most: number): number[] {
  return [...sizes.keys()].sort((i, j) => Math.abs(sizes[j]) - Math.abs(sizes[i])).slice(0, most);
}

export function heatMap(names: readonly string[], correlation: number[][], sizes: readonly number[]): Figure {
  const shown = largest(sizes, MOST_MAPPED).sort((i, j) => i - j);
  const cells = shown.flatMap((i) =>
    shown.flatMap((j) => (i === j ? [] : { i, j, value: correlation[i][j] })),
  );
  const cut =
    names.length > shown.length
      ? ` The ${MOST_MAPPED} largest contributors of ${names.length} are shown.`
      : "";
  const strongest = Math.max(...cells.map(({ value }) => Math.abs(value)), 0.1);
  const [up, down] = [seriesColour(0), seriesColour(1)];
  const opacityOf = (value: number): number => (0.75 * Math.abs(value)) / strongest;
  const key = (value: number): Figure["legend"][number] => ({
    label: decimals(value, 2),
    colour: value < 0 ? down : up,
    mark: "area",
    opacity: opacityOf(value),
  });
  return {
    name: "correlation-map",
    title: "Correlations in the next period",
    caption: `The stronger the colour, the stronger the correlation.${cut}`,
    size: shown.length > 12 ? "full" : "half",
    legend: [...(cells.some(({ value }) => value < 0) ? [-0.5] : []), 0.25, 0.5, 1].map((share) =>
      key(share * strongest),
    ),
    plot: (width) => {
      const margin =
        16 + LETTER_WIDTH * Math.min(Math.max(...shown.map((i) => names[i].length)), LONGEST_NAME);
      const cell = (width - margin - 22) / shown.length;
      const pitch = Math.min(cell, shown.length > 12 ? 20 : 40);
      const ticks = shown.filter((_, k) => k % Math.ceil(13 / pitch) === 0);
      const axis = {
        type: "band",
        domain: shown,
        ticks,
        label: null,
        tickSize: 0,
        grid: false,
        nice: false,
        padding: 0.05,
        tickFormat: (i: number) => shortened(names[i], LONGEST_NAME),
      } as const;
      const isTight = margin > cell + 12;
      const marginBottom = isTight ? margin : 30;
      const numbers = cell >= LABELLED_CELL ? cells : [];
      return {
        ...{
          marginLeft: margin,
          marginTop: 6,
          marginBottom,
          height: shown.length * pitch + marginBottom + 6,
        },
        x: { ...axis, tickRotate: isTight ? -90 : 0 },
        y: axis,
        opacity: { type: "identity" },
        marks: [
          ...[1, -1].map((sign) =>
            Plot.cell(
              cells.filter(({ value }) => sign * value > 0),
              { x: "j", y: "i", fill: sign > 0 ? up : down, fillOpacity: ({ value }) => opacityOf(value) },
            ),
          ),
          Plot.text(numbers, {
            x: "j",
            y: "i",
            text: ({ value }) => decimals(value, 2),
            fill: colour("text"),
          }),
        ],
      };
    },
  };
}

export function linesFigure(
  about: Pick<Figure, "name" | "title" | "caption">,
  label: string,
  lines: Line[],
  timeline: Timeline,
): Figure {
  return {
    ...about,
    size: "full",
    legend:
      lines.length > 1
        ? lines.map((line, i) => ({ label: line.label, colour: seriesColour(i), mark: "line" }))
        : [],
    chart: () =>
      chartOf(
        timeline,
        { label, zero: true },
        namedLines(
          lines.map(({ values }) => values),
          lines.map((line) => line.label),
        ),
      ),
    plot: (width) => ({
      x: timeline.scale,
      y: { label, zero: true },
      marks: lines
        .map(({ values }, i) =>
          seriesLine(values, timeline, width, { stroke: seriesColour(i), strokeWidth: i === 0 ? 1.6 : 0.9 }),
        )
        .reverse(),
    }),
  };
}

export function contributionFigure(
  names: readonly string[],
  { contributions }: PortfolioRisk,
  level: string,
  unit: string | undefined,
): Figure {
  const shown = largest(
    names.map((name) => contributions[name]),
    MOST_BARS,
  ).map((i) => names[i]);
  const values = shown.map((name) => contributions[name]);
  const cut = names.length > shown.length ? ` The largest ${MOST_BARS} of ${names.length} are shown.` : "";
  const y = shown.map((_, row) => row);
  return {
    name: "contributions",
    title: `Contributions to the ${level} value at risk`,
    caption: `They sum to it. A negative one is a hedge.${cut}`,
    size: names.length > 12 ? "full" : "half",
    legend: [],
    plot: (width) => {
      const { marks, ...frame } = labelledRows(shown, names.length > 12 ? 20 : 30, width);
      return {
        ...frame,
        marginRight: 64,
        x: { label: axisLabel("Loss", unit), grid: true, zero: true, tickFormat: tickText },
        marks: [
          ...marks,
          Plot.ruleY(shown, { y, x1: 0, x2: values, stroke: seriesColour(0), strokeWidth: 12 }),
          Plot.text(shown, {
            y,
            x: values.map((value) => Math.max(value, 0)),
            text: values.map((value) => significant(value, 3)),
            dx: 6,
            textAnchor: "start",
            fill: colour("text"),
          }),
        ],
      };
    },
  };
}
