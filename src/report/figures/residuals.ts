// What the model leaves behind, and how it answers a shock.
import * as Plot from "@observablehq/plot";
import { tickText } from "../../display/numbers.js";
import { autocorrelations } from "../../diagnostics/autocorrelation.js";
import { lawOf } from "../../model/terms.js";
import { meanOf } from "../../numeric/matrix.js";
import { resolveResult, returnsOf, standardisedResiduals } from "../../result/filtered.js";
import { newsImpact } from "../../result/moments.js";
import { colour, seriesColour } from "../styles.js";
import { axisLabel, DASHES, type Figure } from "./figure.js";
import { firstOnly, resultLegend, type Shown } from "./history.js";

const MOST_LAGS = 20;

/** Every rank in the far tails, and ever fewer towards the middle, where the points overlap. */
function plottedRanks(count: number): number[] {
  const ranks = new Set<number>();
  for (let rank = 0; rank < count / 2; rank += 1 + Math.floor(rank / 20))
    ranks.add(rank).add(count - 1 - rank);
  return [...ranks];
}

export function quantileFigure(shown: Shown): Figure {
  const [result] = shown.results;
  const law = lawOf(resolveResult(result));
  const sorted = standardisedResiduals(result).sort();
  const points = plottedRanks(sorted.length).map((rank) => [
    law.quantile((rank + 0.5) / sorted.length),
    sorted[rank],
  ]);
  const diagonal = points.slice(0, 2).map(([expected]) => [expected, expected]);
  return {
    name: "qq",
    title: "QQ plot",
    caption: `Points off the line are tails that the error distribution misses.${firstOnly(shown)}`,
    size: "half",
    legend: [
      { label: "Residual", colour: seriesColour(0), mark: "dot" },
      { label: "Perfect fit", colour: colour("text"), mark: "line" },
    ],
    plot: () => ({
      x: { label: `Quantile of the fitted ${result.model.distribution} errors`, nice: true },
      y: { label: "Standardised residual (standard deviations)" },
      marks: [
        Plot.line(diagonal, { stroke: colour("text"), strokeWidth: 1 }),
        Plot.dot(points, { fill: seriesColour(0), fillOpacity: 0.7, r: 2.3 }),
      ],
    }),
  };
}

/** Of the returns and the standardised residuals, or of their squares. */
export function autocorrelationFigure(shown: Shown, squared: boolean): Figure {
  const [result] = shown.results;
  const lags = Math.min(MOST_LAGS, Math.floor(result.observations / 4));
  const [before, after] = [returnsOf(result), standardisedResiduals(result)].map((series) => {
    const mean = meanOf(series);
    const values = squared ? series.map((value) => (value - mean) ** 2) : series;
    return values.some((value) => value !== values[0]) ? [...autocorrelations(values, lags)] : [];
  });
  const bound = 1.96 / Math.sqrt(result.observations);
  const bars = (values: number[], offset: number, fill: string): Plot.Rect =>
    Plot.rect(values, {
      x1: (_, i) => i + 1 + offset,
      x2: (_, i) => i + 1.38 + offset,
      y1: 0,
      y2: (value: number) => value,
      fill,
    });
  const lesson = squared ? "volatility clustering that the variance" : "dependence that the mean";
  return {
    name: squared ? "autocorrelation-squares" : "autocorrelation",
    title: squared ? "Autocorrelation of squares" : "Autocorrelation",
    caption: `Residual bars beyond the 95% bounds show ${lesson} equation misses.${firstOnly(shown)}`,
    size: "half",
    legend: [
      { label: "Before: returns", colour: colour("data"), mark: "area" },
      { label: "After: standardised residuals", colour: seriesColour(0), mark: "area" },
    ],
    plot: () => ({
      x: { label: "Lag (periods)", domain: [0.4, lags + 0.6] },
      y: { label: "Correlation" },
      marks: [
        bars(before, -0.38, colour("data")),
        bars(after, 0, seriesColour(0)),
        Plot.ruleY([0]),
        Plot.ruleY([-bound, bound], { stroke: colour("text"), strokeDasharray: DASHES, strokeWidth: 0.8 }),
      ],
    }),
  };
}

export function newsImpactFigure(shown: Shown): Figure {
  const { shocks } = newsImpact(shown.results[0]);
  const curves = shown.results.map((result) => newsImpact(result, { shocks }).variance);
  return {
    name: "news-impact",
    title: "News impact curve",
    caption: "The next variance after a shock of each size, starting from the resting level.",
    size: "half",
    legend: resultLegend(shown),
    plot: () => ({
      x: { label: axisLabel("Shock", shown.unit), tickFormat: tickText },
      y: {
        label: axisLabel("Next variance", shown.unit ? `${shown.unit}²` : "squared units of the data"),
        zero: true,
      },
      marks: [
        Plot.ruleX([0], { stroke: colour("rule") }),
        ...curves.map((y, i) =>
          Plot.line(shocks, { x: shocks, y, stroke: seriesColour(i), strokeWidth: 1.8 }),
        ),
      ],
    }),
  };
}
