// Forecast fans: quantiles over seeded paths from the end of a result.
import * as Plot from "@observablehq/plot";
import type { RegressorOptions } from "../../model/regressors.js";
import { simulate } from "../../simulate/simulate.js";
import { colour, seriesColour } from "../styles.js";
import { axisLabel, type Figure, type LegendEntry } from "./figure.js";
import { firstOnly, longRunRule, volatilityLabel, type Shown } from "./history.js";

const STEPS = 60;
const PATHS = 4000;
const COVERAGES = [0.98, 0.9, 0.5];
const LAYER_OPACITY = 0.16;

/** A quantile at each step, of values that are laid out path after path. */
type Quantiles = (probability: number) => number[];

function quantilesOf(values: Float64Array, origin: number): Quantiles {
  const byStep = Array.from({ length: STEPS }, (_, step) =>
    new Float64Array(PATHS).map((_, path) => values[path * STEPS + step]).sort(),
  );
  return (probability) => [origin, ...byStep.map((sorted) => sorted[Math.floor(probability * PATHS)])];
}

function fanMarks(quantiles: Quantiles): Plot.Markish[] {
  const median = quantiles(0.5);
  const x = [...median.keys()];
  const fill = { fill: seriesColour(0), fillOpacity: LAYER_OPACITY };
  return [
    ...COVERAGES.map((share) =>
      Plot.areaY(x, { x, y1: quantiles(0.5 - share / 2), y2: quantiles(0.5 + share / 2), ...fill }),
    ),
    Plot.line(x, { x, y: median, stroke: seriesColour(0) }),
  ];
}

const FAN_LEGEND: LegendEntry[] = [
  { label: "Median", colour: seriesColour(0), mark: "line" },
  ...COVERAGES.map((share, layer): LegendEntry => ({
    label: `${100 * share}%`,
    colour: seriesColour(0),
    mark: "area",
    opacity: 1 - (1 - LAYER_OPACITY) ** (layer + 1),
  })).reverse(),
];

/** The fans of the volatility and of the summed return. */
export function fanFigures(shown: Shown, future: (steps: number) => RegressorOptions): Figure[] {
  const [result] = shown.results;
  const { returns, conditionalVariance } = simulate(result, {
    length: STEPS,
    paths: PATHS,
    seed: 0,
    ...future(STEPS),
  });
  for (let i = 0; i < returns.length; i++) if (i % STEPS > 0) returns[i] += returns[i - 1];
  const volatilityOf = (h: number): number => Math.sqrt(h * (shown.periodsPerYear ?? 1));
  const past = [...result.conditionalVariance.slice(-STEPS / 2)].map(volatilityOf);
  const volatility = quantilesOf(conditionalVariance.map(volatilityOf), past.at(-1)!);
  const total = quantilesOf(returns, 0);
  const longRun = longRunRule(result, volatility(0.99), shown.periodsPerYear);
  const common = { size: "half", caption: `Over ${PATHS} simulated paths.${firstOnly(shown)}` } as const;
  const x = { label: "Periods after the last observation" };
  return [
    {
      ...common,
      name: "forecast-volatility",
      title: "Forecast fan: volatility",
      legend: [...FAN_LEGEND, ...longRun.legend],
      plot: () => ({
        x,
        y: { label: volatilityLabel(shown), zero: true },
        marks: [
          ...fanMarks(volatility),
          Plot.line(past, { x: (_, i) => i + 1 - past.length, y: past, stroke: colour("data") }),
          ...longRun.marks,
        ],
      }),
    },
    {
      ...common,
      name: "forecast-return",
      title: "Forecast fan: cumulative return",
      legend: FAN_LEGEND,
      plot: () => ({ x, y: { label: axisLabel("Cumulative return", shown.unit) }, marks: fanMarks(total) }),
    },
  ];
}
