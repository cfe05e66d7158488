// Rolling forecasts against what happened.
import * as Plot from "@observablehq/plot";
import { percent } from "../../display/numbers.js";
import { colour, seriesColour } from "../styles.js";
import type { Judged } from "../tables/backtest.js";
import { axisLabel, DASHES, type Figure, type LegendEntry } from "./figure.js";
import { layeredLines, resultLegend } from "./history.js";
import { extremes, seriesLine, type Timeline } from "./timeline.js";

/** The first forecast's breaches are dots and the others' rings, so that shared ones show both. */
function breachMark(
  realised: number[],
  floor: number[],
  index: number,
  timeline: Timeline,
  width: number,
): Plot.Dot {
  const losses = realised.map((value, t) => (value < floor[t] ? value : Infinity));
  const count = losses.filter(Number.isFinite).length;
  // Where there are more breaches than pixels, each stretch shows its worst.
  const kept = count > width ? extremes(losses, width).map(({ lowest }) => lowest) : [...losses.keys()];
  const style =
    index === 0
      ? { fill: colour("alert"), r: 2.6 }
      : { stroke: seriesColour(index), strokeWidth: 1, r: 3.5 + index };
  return Plot.dot(
    kept.filter((t) => losses[t] < Infinity),
    { x: timeline.at, y: (t: number) => realised[t], ...style },
  );
}

/** The figures of one level: the returns against value at risk, and the running count of breaches. */
export function breachFigures(
  judged: readonly Judged[],
  level: number,
  timeline: Timeline,
  unit: string | undefined,
): Figure[] {
  const { rows, levels, zeros } = judged[0].rolling;
  const share = levels[level];
  const realised = rows.map((row) => row.realised);
  const floors = judged.map(({ rolling }) => rolling.rows.map(({ valueAtRisk }) => -valueAtRisk[level]));
  // Skipped days are not tested.
  const runningCount = (amount: (t: number) => number, count = 0): number[] =>
    realised.map((value, t) => (count += zeros === "skip" && value === 0 ? 0 : amount(t)));
  const counts = floors.map((floor) => runningCount((t) => Number(realised[t] < floor[t])));
  const owned = (what: string, i: number): string =>
    judged.length > 1 ? `${what}: ${judged[i].label}` : what;
  const keys = judged.flatMap((_, i): LegendEntry[] => [
    { label: owned("VaR", i), colour: seriesColour(i), mark: "line" },
    {
      label: owned("Breach", i),
      colour: i === 0 ? colour("alert") : seriesColour(i),
      mark: i === 0 ? "dot" : "ring",
    },
  ]);
  const suffix = percent(share).replace("%", "");
  return [
    {
      name: `value-at-risk-${suffix}`,
      title: `Returns against ${percent(share)} value at risk`,
      caption: "Each limit was forecast one period earlier, and is drawn as a negative return.",
      size: "full",
      legend: [{ label: "Return", colour: colour("data"), mark: "line" }, ...keys],
      plot: (width) => ({
        x: timeline.scale,
        y: { label: axisLabel("Return", unit) },
        marks: [
          seriesLine(realised, timeline, width, { stroke: colour("data"), strokeWidth: 0.6 }),
          ...layeredLines(floors, timeline, width),
          ...floors.map((floor, i) => breachMark(realised, floor, i, timeline, width)),
        ],
      }),
    },
    {
      name: `breach-count-${suffix}`,
      title: `Running count of ${percent(share)} breaches`,
      caption: "A correct model stays near the expected line; steep stretches are clusters.",
      size: "full",
      legend: [
        ...resultLegend({ labels: judged.map(({ label }) => label) }),
        { label: "Expected", colour: colour("text"), mark: "dashes" },
      ],
      plot: (width) => ({
        height: 190,
        x: timeline.scale,
        y: { label: "Breaches", zero: true, ticks: 4 },
        marks: [
          seriesLine(
            runningCount(() => share),
            timeline,
            width / 8,
            {
              stroke: colour("text"),
              strokeWidth: 1,
              strokeDasharray: DASHES,
            },
          ),
          ...layeredLines(counts, timeline, width / 2),
        ],
      }),
    },
  ];
}
