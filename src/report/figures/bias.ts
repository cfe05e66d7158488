// The errors of a study's estimators, drawn as in Anatolyev and Khrapov (2015).
import * as Plot from "@observablehq/plot";
import { tickText } from "../../display/numbers.js";
import { quantityLabel } from "../../study/tables.js";
import type { BiasDistribution, CellResult } from "../../study/types.js";
import { colour, seriesColour } from "../styles.js";
import { DASHES, type Figure, type LegendEntry } from "./figure.js";
import { labelledRows } from "./rows.js";

/** One estimator's errors, in the colour that it has throughout the study. */
interface Spread extends BiasDistribution {
  estimator: string;
  stroke: string;
  /** The 5%, 25%, 50%, 75% and 95% points, infinite ones included. */
  points: number[];
}

const HISTORICAL = "(historical)";
const BOX_HEIGHT = 11;
/** How many typical spreads an axis reaches to either side. */
const REACH = 3;

/** A point that is null is infinite, on the side of the finite points that it lies on. */
function pointsOf({ quantiles: { p5, p25, p50, p75, p95 } }: BiasDistribution): number[] {
  const points = [p5, p25, p50, p75, p95];
  const firstFinite = points.findIndex((point) => point !== null);
  return points.map((point, i) => point ?? (i < firstFinite ? -Infinity : Infinity));
}

function spreadsOf(cell: CellResult, quantity: string, estimators: readonly string[]): Spread[] {
  const entries = estimators.map(
    (name, i) => [name, cell.estimators[name]?.quantities[quantity], seriesColour(i)] as const,
  );
  if (quantity === "unconditionalVariance")
    entries.push([HISTORICAL, cell.historicalVariance, colour("data")]);
  return entries.flatMap(([estimator, summary, stroke]) => {
    const errors = summary?.biasDistribution;
    return errors ? [{ ...errors, estimator, stroke, points: pointsOf(errors) }] : [];
  });
}

/**
 * An axis that holds zero and the bulk of the errors. Near a unit root, one estimator's long-run variance
 * is off by millions of percent, and showing all of that would hide every other.
 */
function bulkOf(spreads: readonly Spread[], ends: readonly number[]): [number, number] {
  const typical = (values: number[]): number => {
    const sorted = values.filter(Number.isFinite).sort((a, b) => Math.abs(a) - Math.abs(b));
    return sorted[Math.floor(0.4 * sorted.length)] ?? 0;
  };
  const centre = typical(spreads.map(({ points }) => points[2]));
  const reach = REACH * typical(spreads.map(({ points }) => points[4] - points[0]).filter(Boolean)) || 1;
  const from = Math.min(0, Math.max(Math.min(...ends), centre - reach));
  const to = Math.max(0, Math.min(Math.max(...ends), centre + reach));
  const room = 0.03 * (to - from) || 1;
  return [from - room, to + room];
}

function legendOf(spreads: readonly Spread[], mark: LegendEntry["mark"]): LegendEntry[] {
  const colours = new Map(spreads.map(({ estimator, stroke }) => [estimator, stroke]));
  return [...colours].map(([label, colour]) => ({
    label,
    colour,
    mark: mark === "line" && label === HISTORICAL ? "dashes" : mark,
  }));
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
  const domain = bulkOf(
    spreads,
    spreads.flatMap(({ density }) => [density!.from, density!.to]),
  );
  const isShown = ([x]: number[]): boolean => x >= domain[0] && x <= domain[1];
  const marks = (): Plot.Markish[] =>
    spreads.flatMap(({ density, points, stroke, estimator }) => [
      // The historical variance often equals the targeted one, which shows through the gaps.
      Plot.line(densityPoints(density!).filter(isShown), {
        stroke,
        strokeDasharray: estimator === HISTORICAL ? DASHES : "none",
      }),
      Plot.ruleX(isShown([points[2]]) ? [points[2]] : [], { stroke, strokeWidth: 1 }),
    ]);
  return [
    {
      name,
      title: `Density: ${quantityLabel(quantity)}`,
      caption: "",
      size: "third",
      legend: legendOf(spreads, "line"),
      plot: () => ({
        x: { label: biasLabel(quantity, spreads[0].unit), tickFormat: tickText, ticks: 4, domain },
        y: { label: "Density", zero: true, ticks: 4 },
        marks: [Plot.ruleX([0], { stroke: colour("data"), strokeDasharray: "2 3" }), ...marks()],
      }),
    },
  ];
}

/** A whisker that runs off the axis ends in an arrowhead. */
function boxMarks({ points, stroke }: Spread, row: number, dy: number, [from, to]: number[]): Plot.Markish[] {
  const [p5, p25, p50, p75, p95] = points.map((point) => Math.min(Math.max(point, from), to));
  const common = { y: () => row, dy, stroke };
  const arrowhead = { ...common, symbol: "triangle", r: 2.6, fill: stroke } as const;
  const upright = {
    ...common,
    x: p50,
    shape: "spike",
    r: 0,
    anchor: "middle",
    length: BOX_HEIGHT - 1,
  } as const;
  return [
    Plot.ruleY([row], { ...common, x1: p5, x2: p95 }),
    points[0] < from ? Plot.dot([row], { ...arrowhead, x: from, rotate: -90 }) : null,
    points[4] > to ? Plot.dot([row], { ...arrowhead, x: to, rotate: 90 }) : null,
    Plot.ruleY([row], { ...common, x1: p25, x2: p75, strokeWidth: BOX_HEIGHT - 3 }),
    p50 === points[2] ? Plot.vector([row], { ...upright, stroke: colour("text"), strokeWidth: 1.6 }) : null,
  ];
}

/** A row of boxes for each cell. Percentages and plain errors cannot share an axis, so each unit has its figure. */
export function boxFigures(
  cells: readonly [label: string, cell: CellResult][],
  quantity: string,
  estimators: readonly string[],
  name: string,
): Figure[] {
  return (["percent", "absolute"] as const).flatMap((unit): Figure[] => {
    const rows = cells
      .map(([label, cell]) => ({
        label,
        spreads: spreadsOf(cell, quantity, estimators).filter((own) => own.unit === unit),
      }))
      .filter(({ spreads }) => spreads.length > 0);
    if (rows.length === 0) return [];
    const all = rows.flatMap(({ spreads }) => spreads);
    const domain = bulkOf(
      all,
      all.flatMap(({ points }) => points),
    );
    const rowHeight = Math.max(...rows.map(({ spreads }) => spreads.length)) * BOX_HEIGHT + 12;
    const plot = (width: number): Plot.PlotOptions => {
      const { marks, ...frame } = labelledRows(
        rows.map(({ label }) => label),
        rowHeight,
        width,
      );
      const boxes = rows.flatMap(({ spreads }, row) =>
        spreads.flatMap((own, place) =>
          boxMarks(own, row, (place - (spreads.length - 1) / 2) * BOX_HEIGHT, domain),
        ),
      );
      const x = { label: biasLabel(quantity, unit), tickFormat: tickText, grid: true, domain };
      return { ...frame, x, marks: [Plot.ruleX([0], { stroke: colour("data") }), ...marks, ...boxes] };
    };
    const title = `Quantiles: ${quantityLabel(quantity)}`;
    const figure = { title, caption: "", size: "half", legend: legendOf(all, "area"), plot } as const;
    return [{ ...figure, name: unit === "percent" ? name : `${name}-absolute` }];
  });
}
