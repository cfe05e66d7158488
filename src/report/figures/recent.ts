// The last year of a result, and the days ahead.
import * as Plot from "@observablehq/plot";
import { gainOf, type Side } from "../../risk/losses.js";
import type { Briefing } from "../briefing.js";
import { colour, seriesColour } from "../styles.js";
import { breachMark } from "./breaches.js";
import { axisLabel, type Figure } from "./figure.js";
import { longRunRule, namedLines, volatilityLabel } from "./history.js";
import { chartOf, seriesLine, timelineOf, type Entry } from "./timeline.js";

/** The latest periods, with the value at risk that today's parameters give each. */
export interface Recent {
  realised: number[];
  limits: number[];
  volatility: number[];
  dates: (string | null)[];
  /** The number of the first observation. */
  first: number;
  side: Side;
}

export function recentFigures(briefing: Briefing, recent: Recent): Figure[] {
  const { result, ahead, risk, madeFor } = briefing;
  const [unit, periodsPerYear] = [briefing.unit ?? undefined, briefing.periodsPerYear ?? undefined];
  const { realised, limits, side } = recent;
  const timeline = timelineOf(madeFor && [...recent.dates.map(String), ...madeFor], recent.first);
  const past = recent.volatility.map((own) => own * Math.sqrt(periodsPerYear ?? 1));
  const future = [past.at(-1)!, ...(ahead.annualVolatility ?? ahead.volatility)];
  const longRun = longRunRule(result, past, periodsPerYear);
  const line = [...limits, risk[0].valueAtRisk].map((limit) => -gainOf(side, limit));
  // Both charts span the past and the steps ahead.
  const placed = (values: ArrayLike<number>, start = 0): number[] =>
    Array.from({ length: past.length - 1 + future.length }, (_, t) => values[t - start] ?? NaN);
  const breaches = realised.map((value, t) => (-gainOf(side, value) > limits[t] ? value : NaN));
  const risks: Entry[] = [
    [{ label: "Return", colour: colour("data"), mark: "line" }, placed(realised)],
    [{ label: "VaR", colour: seriesColour(0), mark: "line" }, placed(line)],
    [{ label: "Breach", colour: colour("alert"), mark: "dot" }, placed(breaches)],
  ];
  const volatilities: Entry[] = [
    ...namedLines([placed(past), placed(future, past.length - 1)], ["Past", "Forecast"]),
    ...longRun.legend.map((entry): Entry => [entry, placed([]).fill(longRun.level)]),
  ];
  const [ofReturns, ofVolatility] = [
    { label: axisLabel("Return", unit) },
    { label: volatilityLabel({ unit, periodsPerYear }), zero: true },
  ];
  return [
    {
      name: "recent-returns",
      title: `Returns against ${briefing.levelName(risk[0].level)} value at risk`,
      caption: "The limits are those of today's parameters, so this is no backtest.",
      size: "half",
      legend: risks.map(([entry]) => entry),
      chart: () => chartOf(timeline, ofReturns, risks),
      plot: (width) => ({
        x: timeline.scale,
        y: ofReturns,
        marks: [
          seriesLine(realised, timeline, width, { stroke: colour("data"), strokeWidth: 0.8 }),
          seriesLine(line, timeline, width, { stroke: seriesColour(0) }),
          breachMark(recent, limits, 0, timeline, width),
        ],
      }),
    },
    {
      name: "recent-volatility",
      title: "Volatility and its forecast",
      caption: "The standard deviation of each return given those before it.",
      size: "half",
      legend: volatilities.map(([entry]) => entry),
      chart: () => chartOf(timeline, ofVolatility, volatilities),
      plot: (width) => ({
        x: timeline.scale,
        y: ofVolatility,
        marks: [
          seriesLine(past, timeline, width, { stroke: seriesColour(0) }),
          Plot.line(future, {
            x: (_, step) => timeline.at(past.length - 1 + step),
            y: future,
            stroke: seriesColour(1),
            strokeWidth: 2.2,
          }),
          ...longRun.marks,
        ],
      }),
    },
  ];
}
