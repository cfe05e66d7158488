// Rolling forecasts against what happened.
import * as Plot from "@observablehq/plot";
import { percent } from "../../display/numbers.js";
import { colour, seriesColour } from "../styles.js";
import type { Trial } from "../trial.js";
import { gainOf } from "../../risk/losses.js";
import { axisLabel, DASHES, type Figure, type LegendEntry } from "./figure.js";
import { layeredLines, namedLines, resultLegend } from "./history.js";
import { chartOf, extremes, seriesLine, type Entry, type Timeline } from "./timeline.js";

/** As many as there are colours. */
const MOST_DRAWN = 6;

/** The first forecast's breaches are dots and the others' rings, so that shared ones show both. */
export function breachMark(
  { realised, side }: Pick<Trial, "realised" | "side">,
  limits: ArrayLike<number>,
  index: number,
  timeline: Timeline,
  width: number,
): Plot.Dot {
  const losses = realised.map((value, t) =>
    -gainOf(side, value) > limits[t] ? gainOf(side, value) : Infinity,
  );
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
  trial: Trial,
  level: number,
  timeline: Timeline,
  unit: string | undefined,
): Figure[] {
  const { realised, levels, levelNames, side, horizon, skipsZeros } = trial;
  const [share, name] = [levels[level], levelNames[level]];
  const judged = trial.judged.slice(0, MOST_DRAWN);
  const limits = judged.map((own) => own.limits[level]);
  const lines = limits.map((own) => Array.from(own, (limit) => -gainOf(side, limit)));
  // Skipped days are not tested.
  const runningCount = (amount: (t: number) => number, count = 0): number[] =>
    realised.map((value, t) => (count += skipsZeros && value === 0 ? 0 : amount(t)));
  const counts = limits.map((own) => runningCount((t) => Number(-gainOf(side, realised[t]) > own[t])));
  const cut = judged.length < trial.judged.length ? ` The first ${MOST_DRAWN} forecasts are drawn.` : "";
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
  const outcomes: LegendEntry = { label: "Return", colour: colour("data"), mark: "line" };
  const expected: LegendEntry = { label: "Expected", colour: colour("text"), mark: "dashes" };
  const breaches = (i: number): number[] =>
    realised.map((value, t) => (-gainOf(side, value) > limits[i][t] ? value : NaN));
  const suffix = percent(share).replace("%", "");
  return [
    {
      name: `value-at-risk-${suffix}`,
      title: `Returns against ${name} value at risk`,
      caption: `${horizon > 1 ? `Returns are sums over ${horizon} periods. ` : ""}Each limit was forecast before its return began${side === "long" ? ", and is drawn as a negative return" : ""}.${cut}`,
      size: "full",
      legend: [outcomes, ...keys],
      chart: () =>
        chartOf(timeline, { label: axisLabel("Return", unit) }, [
          [outcomes, realised],
          ...lines.flatMap((line, i): Entry[] => [
            [keys[2 * i], line],
            [keys[2 * i + 1], breaches(i)],
          ]),
        ]),
      plot: (width) => ({
        x: timeline.scale,
        y: { label: axisLabel("Return", unit) },
        marks: [
          seriesLine(realised, timeline, width, { stroke: colour("data"), strokeWidth: 0.6 }),
          ...layeredLines(lines, timeline, width),
          ...limits.map((own, i) => breachMark(trial, own, i, timeline, width)),
        ],
      }),
    },
    {
      name: `breach-count-${suffix}`,
      title: `Running count of ${name} breaches`,
      caption: "A correct model stays near the expected line; steep stretches are clusters.",
      size: "full",
      legend: [...resultLegend({ labels: judged.map(({ label }) => label) }), expected],
      chart: () =>
        chartOf(timeline, { label: "Breaches", zero: true }, [
          ...namedLines(
            counts,
            judged.map((_, i) => owned("Breaches", i)),
          ),
          [expected, runningCount(() => share)],
        ]),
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
