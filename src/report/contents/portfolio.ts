import { decimals, levelText, percent } from "../../display/numbers.js";
import { checkNames } from "../../multivariate/input.js";
import type { MultivariateFit } from "../../multivariate/result.js";
import { times, withDiagonal } from "../../multivariate/square.js";
import { covarianceSquare } from "../../multivariate/state.js";
import { sumOf } from "../../numeric/matrix.js";
import { sumOfProducts } from "../../numeric/sample-moments.js";
import { axisLabel, type Figure } from "../figures/figure.js";
import { contributionFigure, heatMap, largest, linesFigure } from "../figures/portfolio.js";
import { timelineOf } from "../figures/timeline.js";
import { checkDates, type ReportOptions } from "../options.js";
import {
  correlationTables,
  dynamicsTables,
  marginTables,
  methodLine,
  multivariateTitle,
} from "../tables/portfolio.js";
import { portfolioRiskTable, positionTable, type Review } from "../tables/portfolio.js";
import { DOUBTFUL, type Verdict } from "../verdicts.js";
import { opening, withUnit, type Contents } from "./contents.js";

export type Pair = readonly [string, string];

/** Each date drawn costs N², so with many series only some are, though never fewer than this. */
const [EFFORT, FEWEST_DATES] = [5e6, 150];
const MOST_OPEN = 40;
/** Warnings that leave the next period's figures usable. */
const ROUTINE = ["boundary", "no-standard-error", "no-dynamics", "margin-many-zeros", "margin-outlier"];

const meanCorrelation = (sum: number, n: number): number => (sum - n) / (n * (n - 1));

function historyFigures(
  result: MultivariateFit,
  weights: Float64Array,
  pairs: readonly Pair[],
  { dates, unit }: ReportOptions,
): Figure[] {
  const { names, observations } = result;
  const n = names.length;
  const step = Math.ceil(observations / Math.max(EFFORT / n ** 2, FEWEST_DATES));
  const drawn = Array.from(
    { length: Math.ceil(observations / step) },
    (_, k) => ((observations - 1) % step) + k * step,
  );
  const places = pairs.map(([first, second]) => names.indexOf(first) * n + names.indexOf(second));
  const rows = drawn.map((t) => {
    const covariance = covarianceSquare(result, t);
    const correlation = withDiagonal(covariance);
    const volatility = Math.sqrt(sumOfProducts(times(covariance, weights), weights));
    return [volatility, meanCorrelation(sumOf(correlation), n), ...places.map((at) => correlation[at])];
  });
  const [volatility, ...correlations] = [
    "Portfolio",
    "Average",
    ...pairs.map((pair) => pair.join(" and ")),
  ].map((label, k) => ({
    label,
    values: rows.map((row) => row[k]),
  }));
  const all = timelineOf(dates);
  const timeline = { ...all, at: (k: number) => all.at(drawn[k]) };
  const thinned = step > 1 ? ` One period in ${step} is drawn.` : "";
  return [
    linesFigure(
      {
        name: "portfolio-volatility",
        title: "The portfolio's volatility",
        caption: `With today's weights throughout.${thinned}`,
      },
      axisLabel("Volatility", unit),
      [volatility],
      timeline,
    ),
    linesFigure(
      { name: "correlations", title: "Correlations", caption: `The average is over all pairs.${thinned}` },
      "Correlation",
      correlations.slice(n === 2 ? 1 : 0),
      timeline,
    ),
  ];
}

function verdictOf(
  { result, risk: [first], levels, warnings }: Review,
  top: string,
  { unit, warnings: ofData = [] }: ReportOptions,
): Verdict {
  if (result.status === "failed")
    return { tone: "failure", text: "The fit failed. Do not use these figures." };
  const finding = `The portfolio's ${levelText(first.level, levels)} value at risk for the next period is ${withUnit(first.valueAtRisk, unit)}. The largest part, ${percent(first.contributions[top] / first.valueAtRisk)}, comes from ${top}.`;
  const isDoubtful = ofData.length > 0 || warnings.some(({ code }) => !ROUTINE.includes(code));
  return isDoubtful ? { tone: "caution", text: `${finding} ${DOUBTFUL}` } : { tone: "sound", text: finding };
}

/** Without `pairs`, those among the three largest contributors are drawn. */
export function portfolioContents(review: Review, given: ReportOptions, pairs?: readonly Pair[]): Contents {
  const {
    result,
    risk: [first],
    correlation,
    levels,
  } = review;
  const { names } = result;
  const options = { ...given, dates: given.dates ?? result.dates, unit: given.unit ?? result.unit };
  const { unit } = options;
  checkDates(options, result.observations);
  checkNames(Object.fromEntries(pairs?.flat().map((name) => [name, 0]) ?? []), names, "options.pairs");
  const sizes = names.map((name) => first.contributions[name]);
  const leaders = largest(sizes, 3).map((i) => names[i]);
  const drawn =
    pairs ?? leaders.flatMap((name, i) => leaders.slice(i + 1).map((other): Pair => [name, other]));
  const level = levelText(first.level, levels);
  const after = options.dates ? [`Forecasts are for the period after ${options.dates.at(-1)}.`] : [];
  const margins = marginTables(review);
  return {
    kind: "Portfolio",
    ...opening(
      options,
      multivariateTitle(result),
      [[methodLine(result), ...after].join(" ")],
      review.warnings.map(({ message }) => message),
    ),
    verdict: verdictOf(review, leaders[0], options),
    headlines: [
      ["Volatility, next period", withUnit(first.volatility, unit)],
      [`Value at risk at ${level}`, withUnit(first.valueAtRisk, unit)],
      [`Expected shortfall at ${level}`, withUnit(first.expectedShortfall, unit)],
      ...review.risk
        .filter(({ horizon, level }) => horizon > 1 && level === first.level)
        .map((own): [string, string] => [
          `Value at risk at ${level}, ${own.horizon} periods`,
          withUnit(own.valueAtRisk, unit),
        ]),
      ["Average correlation", decimals(meanCorrelation(sumOf(correlation.map(sumOf)), names.length), 2)],
    ],
    sections: [
      {
        title: "Risk",
        figures: [contributionFigure(names, first, level, unit), heatMap(names, correlation, sizes)],
        tables: [portfolioRiskTable(review, unit)],
      },
      {
        title: "Positions",
        figures: [],
        tables: [positionTable(review, unit)],
        folded: names.length > MOST_OPEN,
      },
      {
        title: "Through time",
        figures: historyFigures(
          result,
          Float64Array.from(names, (name) => first.weights[name]),
          drawn,
          options,
        ),
        tables: [],
      },
      { title: "The model", figures: [], tables: dynamicsTables(review) },
      { title: "The margins", figures: [], tables: margins, folded: names.length > MOST_OPEN },
      { title: "The correlations as a table", figures: [], tables: correlationTables(review), folded: true },
    ].filter(({ figures, tables }) => figures.length + tables.length > 0),
  };
}
