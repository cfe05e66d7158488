// The fitted sample through time.
import * as Plot from "@observablehq/plot";
import { returnsOf, type Filtered } from "../../result/filtered.js";
import { colour, seriesColour } from "../styles.js";
import { axisLabel, DASHES, type Figure, type LegendEntry } from "./figure.js";
import { chartOf, seriesBand, seriesLine, type Entry, type Timeline } from "./timeline.js";

/** Results of the same returns, the names that tell them apart, and the unit of the returns. */
export interface Shown {
  results: readonly Filtered[];
  labels: readonly string[];
  unit: string | undefined;
  periodsPerYear?: number;
}

const BAND_OPACITY = 0.25;

/** A line for each result. One alone needs no name. */
export function resultLegend(
  { labels }: Pick<Shown, "labels">,
  mark: LegendEntry["mark"] = "line",
): LegendEntry[] {
  return labels.length > 1 ? labels.map((label, i) => ({ label, colour: seriesColour(i), mark })) : [];
}

/** For the caption of a figure that has room for only the first result. */
export function firstOnly({ labels }: Shown): string {
  return labels.length > 1 ? ` Shown for: ${labels[0]}.` : "";
}

export function bandFigure(shown: Shown, timeline: Timeline): Figure {
  const [result] = shown.results;
  const returns = returnsOf(result);
  const band = [-2, 2].map((multiple) =>
    returns.map(
      (value, t) => value - result.residuals[t] + multiple * Math.sqrt(result.conditionalVariance[t]),
    ),
  );
  const y = { label: axisLabel("Return", shown.unit) };
  const legend: LegendEntry[] = [
    { label: "Return", colour: colour("muted"), mark: "line" },
    { label: "Two standard deviations", colour: seriesColour(0), mark: "area", opacity: BAND_OPACITY },
  ];
  return {
    name: "returns",
    title: "Returns with volatility bands",
    caption: `The band is the conditional mean plus and minus two conditional standard deviations.${firstOnly(shown)}`,
    size: "full",
    legend,
    chart: () =>
      chartOf(timeline, y, [
        [legend[0], returns],
        [legend[1], ...band],
      ]),
    plot: (width) => ({
      x: timeline.scale,
      y,
      marks: [
        seriesBand(band, timeline, width, { fill: seriesColour(0), fillOpacity: BAND_OPACITY }),
        seriesLine(returns, timeline, width, { stroke: colour("muted"), strokeWidth: 0.7 }),
      ],
    }),
  };
}

/** The long-run volatility as a rule, unless it is so far above the picture that it would flatten the rest. */
export function longRunRule(
  { unconditionalVariance }: Filtered,
  shownVolatility: ArrayLike<number>,
  periods = 1,
): { level: number; marks: Plot.Markish[]; legend: LegendEntry[] } {
  const level = Math.sqrt(unconditionalVariance * periods);
  if (!Float64Array.from(shownVolatility).some((value) => level < 2 * value))
    return { level, marks: [], legend: [] };
  return {
    level,
    marks: [Plot.ruleY([level], { stroke: colour("text"), strokeDasharray: DASHES })],
    legend: [{ label: "Long run", colour: colour("text"), mark: "dashes" }],
  };
}

export function volatilityLabel({ unit, periodsPerYear }: Pick<Shown, "unit" | "periodsPerYear">): string {
  return axisLabel(periodsPerYear ? "Annualised volatility" : "Volatility per period", unit);
}

export function volatilityFigure(shown: Shown, timeline: Timeline): Figure {
  const { periodsPerYear } = shown;
  const volatilities = shown.results.map(({ conditionalVariance }) =>
    conditionalVariance.map((h) => Math.sqrt(h * (periodsPerYear ?? 1))),
  );
  const longRun = longRunRule(shown.results[0], volatilities[0], periodsPerYear);
  const whose =
    shown.labels.length > 1 && longRun.marks.length > 0 ? ` Long run shown for: ${shown.labels[0]}.` : "";
  const y = { label: volatilityLabel(shown), zero: true };
  return {
    name: "volatility",
    title: "Conditional volatility",
    caption: `The standard deviation of each return given those before it; ${periodsPerYear ? `annualised with ${periodsPerYear} periods a year` : "not annualised"}.${whose}`,
    size: "full",
    legend: [...resultLegend(shown), ...longRun.legend],
    chart: () =>
      chartOf(timeline, y, [
        ...namedLines(volatilities, shown.labels.length > 1 ? shown.labels : ["Volatility"]),
        ...longRun.legend.map((entry): Entry => [entry, volatilities[0].map(() => longRun.level)]),
      ]),
    plot: (width) => ({
      x: timeline.scale,
      y,
      marks: [...layeredLines(volatilities, timeline, width), ...longRun.marks],
    }),
  };
}

export function namedLines(series: readonly ArrayLike<number>[], labels: readonly string[]): Entry[] {
  return series.map((values, i) => [{ label: labels[i], colour: seriesColour(i), mark: "line" }, values]);
}

/** The first line is the widest, so that it still shows where later ones lie on top of it. */
export function layeredLines(
  series: readonly ArrayLike<number>[],
  timeline: Timeline,
  width: number,
): Plot.Line[] {
  const style = (i: number): Plot.LineOptions =>
    i === 0 && series.length > 1 ? { strokeWidth: 3.2, strokeOpacity: 0.55 } : {};
  return series.map((values, i) =>
    seriesLine(values, timeline, width, { stroke: seriesColour(i), ...style(i) }),
  );
}
