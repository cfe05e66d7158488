// The errors of a study's estimators, drawn as in Anatolyev and Khrapov (2015).
import * as Plot from "@observablehq/plot";
import { quantityLabel } from "../../study/tables.js";
import type { BiasDistribution, CellResult } from "../../study/types.js";
import { colour, seriesColour } from "../styles.js";
import type { Figure, LegendEntry } from "./figure.js";
import { labelledRows } from "./rows.js";

export const HISTORICAL = "(historical)";

/** One estimator's errors. `index` is its place among all of the study's estimators, and sets its colour. */
interface Spread extends BiasDistribution {
  estimator: string;
  index: number;
}

const BOX_HEIGHT = 11;

function spreadsOf(cell: CellResult, quantity: string, estimators: readonly string[]): Spread[] {
  return estimators.flatMap((estimator, index) => {
    const historical = estimator === HISTORICAL && quantity === "unconditionalVariance";
    const summary = historical ? cell.historicalVariance : cell.estimators[estimator]?.quantities[quantity];
    return summary?.biasDistribution ? [{ ...summary.biasDistribution, estimator, index }] : [];
  });
}

function legendOf(spreads: readonly Spread[], mark: LegendEntry["mark"]): LegendEntry[] {
  const colours = new Map(spreads.map(({ estimator, index }) => [estimator, seriesColour(index)]));
  return [...colours].map(([label, colour]) => ({ label, colour, mark }));
}

function biasLabel(quantity: string, unit: BiasDistribution["unit"]): string {
  if (quantity.endsWith("VaRBias")) return "Bias (% of long-run volatility)";
  return unit === "percent" ? "Bias (% of the true value)" : "Bias (estimate less truth)";
}

/** The histogram at its bins' centres, each averaged with its neighbours to calm the sampling noise. */
function densityPoints({ from, to, heights }: NonNullable<BiasDistribution["density"]>): [number, number][] {
  return heights.map((height, bin) => [
    from + ((bin + 0.5) * (to - from)) / heights.length,
    ((heights[bin - 1] ?? height) + 2 * height + (heights[bin + 1] ?? height)) / 4,
  ]);
}

/** No figure if no estimator's errors vary. */
export function densityFigures(
  cell: CellResult,
  quantity: string,
  estimators: readonly string[],
  name: string,
): Figure[] {
  const spreads = spreadsOf(cell, quantity, estimators).filter(({ density }) => density !== null);
  if (spreads.length === 0) return [];
  const marks = (): Plot.Markish[] =>
    spreads.flatMap(({ density, quantiles, index }) => [
      Plot.line(densityPoints(density!), { stroke: seriesColour(index), curve: "monotone-x" }),
      Plot.ruleX([quantiles.p50], { stroke: seriesColour(index), strokeWidth: 1 }),
    ]);
  return [
    {
      name,
      title: `Density: ${quantityLabel(quantity)}`,
      caption: "",
      size: "third",
      legend: legendOf(spreads, "line"),
      plot: () => ({
        marginLeft: 46,
        x: { label: biasLabel(quantity, spreads[0].unit), tickFormat: "~g", ticks: 4 },
        y: { label: "Density", zero: true, ticks: 4 },
        marks: [Plot.ruleX([0], { stroke: colour("data"), strokeDasharray: "2 3" }), ...marks()],
      }),
    },
  ];
}

/** A row of boxes for each cell. Percentages and plain errors cannot share an axis, so each unit has its figure. */
export function boxFigures(
  rows: readonly [label: string, cell: CellResult][],
  quantity: string,
  estimators: readonly string[],
  name: string,
): Figure[] {
  return (["percent", "absolute"] as const).flatMap((unit): Figure[] => {
    const filled = rows
      .map(([label, cell]) => ({
        label,
        spreads: spreadsOf(cell, quantity, estimators).filter((own) => own.unit === unit),
      }))
      .filter(({ spreads }) => spreads.length > 0);
    if (filled.length === 0) return [];
    const most = Math.max(...filled.map(({ spreads }) => spreads.length));
    const boxes = filled.flatMap(({ spreads }, row) =>
      spreads.map(({ quantiles, index }, place) => ({
        ...quantiles,
        row,
        index,
        offset: (place - (spreads.length - 1) / 2) * BOX_HEIGHT,
      })),
    );
    const plot = (width: number): Plot.PlotOptions => {
      const { marks, ...frame } = labelledRows(
        filled.map(({ label }) => label),
        most * BOX_HEIGHT + 12,
        width,
      );
      // A quantile that is infinite has no place on the axis, so its part of the box is left out.
      const parts = boxes.flatMap((box) => {
        const common = { y: "row", dy: box.offset, stroke: seriesColour(box.index) };
        return [
          Plot.ruleY([box], { ...common, x1: "p5", x2: "p95" }),
          Plot.ruleY([box], { ...common, x1: "p25", x2: "p75", strokeWidth: BOX_HEIGHT - 3 }),
          Plot.vector([box], {
            ...common,
            x: "p50",
            shape: "spike",
            r: 0,
            anchor: "middle",
            length: BOX_HEIGHT - 1,
            stroke: colour("text"),
            strokeWidth: 1.6,
          }),
        ];
      });
      const x = { label: biasLabel(quantity, unit), tickFormat: "~g", grid: true, nice: true };
      return { ...frame, x, marks: [Plot.ruleX([0], { stroke: colour("data") }), ...marks, ...parts] };
    };
    const legend = legendOf(
      filled.flatMap(({ spreads }) => spreads),
      "area",
    );
    const title = `Quantiles: ${quantityLabel(quantity)}`;
    return [
      {
        name: unit === "percent" ? name : `${name}-absolute`,
        title,
        caption: "",
        size: "half",
        legend,
        plot,
      },
    ];
  });
}
