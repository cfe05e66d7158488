// One page on what lies ahead.
import { decimals, money, significant } from "../../display/numbers.js";
import { lawOf } from "../../model/terms.js";
import { tradedRows } from "../../model/rows.js";
import { forecastWarnings, isSerious } from "../../result/doubts.js";
import { resolveResult, returnsOf } from "../../result/filtered.js";
import { estimatorName, modelTitle, sampleText } from "../../result/summary.js";
import { BASEL_YEAR, trafficLight } from "../../risk/level-tests.js";
import { gainOf, gainsOf, lawLosses, sampleLosses, scaleLosses } from "../../risk/losses.js";
import { historicalErrors } from "../../simulate/resample.js";
import type { Briefing, DatedRisk } from "../briefing.js";
import { recentFigures, type Recent } from "../figures/recent.js";
import type { ReportOptions } from "../options.js";
import { positionText, predictionTable, riskTable } from "../tables/outlook.js";
import { DOUBTFUL, type Verdict } from "../verdicts.js";
import { opening, withUnit, type Contents } from "./contents.js";
import { volatilityFinding } from "./fit.js";

function recentOf(
  { result, risk: [{ level, side, method }] }: Briefing,
  dates: ReportOptions["dates"],
): Recent {
  const { residuals, conditionalVariance, observations, source } = result;
  const rows = tradedRows(result, BASEL_YEAR);
  const returns = returnsOf(result);
  const errors =
    method === "historical"
      ? sampleLosses(gainsOf(side, historicalErrors(result)), level)
      : lawLosses(lawOf(resolveResult(result)), level, side);
  return {
    realised: rows.map((t) => returns[t]),
    limits: rows.map(
      (t) => scaleLosses(errors, gainOf(side, returns[t] - residuals[t]), conditionalVariance[t]).valueAtRisk,
    ),
    volatility: rows.map((t) => Math.sqrt(conditionalVariance[t])),
    dates: rows.map((t) => (dates ?? source?.dates)?.[t] ?? null),
    first: observations - rows.length + 1,
    side,
  };
}

/** The rows of a table by step that a page has room for: the first, the fifth and the last. */
function fewSteps<Row>(rows: Row[]): Row[] {
  return rows.filter((_, step) => step === 0 || step === 4 || step === rows.length - 1);
}

/** `note` says what was assumed of the future. */
export function morningContents(briefing: Briefing, options: ReportOptions, note = ""): Contents {
  const { result, ahead, risk, unit, madeOn, madeFor, levelName } = briefing;
  const periodsPerYear = briefing.periodsPerYear ?? undefined;
  const [next] = risk;
  const furthest = risk.find(({ horizon }) => horizon > 1);
  const recent = recentOf(briefing, options.dates);
  const breached = recent.realised.map((value, t) => -gainOf(next.side, value) > recent.limits[t]);
  const breaches = breached.filter(Boolean).length;
  const zone = trafficLight(breaches, breached.length, next.level);
  const [level, when] = [levelName(next.level), madeFor?.[0] ?? "the next period"];
  const warnings = [
    ...forecastWarnings(result),
    ...briefing.warnings.filter(({ code }) => code !== "distant-long-run"),
  ];
  const doubtful = [...(options.warnings ?? []).filter(({ code }) => code !== "gap"), ...warnings].some(
    isSerious,
  );

  const [today, before] = [next.valueAtRisk, recent.limits.at(-1)!].map((own) => withUnit(own, unit));
  const move =
    today === before
      ? "as it was"
      : `${next.valueAtRisk > recent.limits.at(-1)! ? "up" : "down"} from ${before}`;
  const verdict: Verdict = {
    tone: doubtful || zone !== "green" || breached.at(-1) ? "caution" : "sound",
    text: [
      doubtful && DOUBTFUL,
      `For ${when}, the ${level} value at risk of ${positionText(briefing)} is ${next.money ? `${money(next.money.valueAtRisk)}. As a ${unit === "points" ? "change" : "log return"} that is ` : ""}${today}, ${move}.`,
      breached.at(-1) && `The last return, ${withUnit(recent.realised.at(-1)!, unit)}, breached that limit.`,
      volatilityFinding(result, ahead.volatility[0], { unit: unit ?? undefined, periodsPerYear }),
      zone !== "green" &&
        `With ${breaches} breaches in the last ${breached.length} periods, the model is in Basel's ${zone} zone.`,
    ]
      .filter(Boolean)
      .join(" "),
  };
  const size = (own: DatedRisk, name: "valueAtRisk" | "expectedShortfall"): string =>
    own.money ? money(own.money[name]) : withUnit(own[name], unit);
  const price = result.source?.lastPrice;
  const [losses, prediction] = [riskTable(briefing), predictionTable(briefing)];
  const simulated = furthest ? ` Risk over ${furthest.horizon} periods is simulated.` : "";
  const method = next.method === "historical" ? " Errors are drawn from the residuals." : "";
  return {
    kind: "Morning report",
    ...opening(
      options,
      `Risk after ${madeOn ?? `observation ${result.observations}`}`,
      [
        `${modelTitle(result)}, by ${estimatorName(result)}, through ${sampleText(result, "returns")}.${method}${simulated}${madeFor ? " Future dates foresee no holiday." : ""} ${note}`,
      ],
      warnings.map(({ message }) => message),
    ),
    verdict,
    brief: true,
    headlines: [
      [`${level} value at risk, 1 period`, size(next, "valueAtRisk")],
      [`${level} shortfall, 1 period`, size(next, "expectedShortfall")],
      ...(furthest
        ? [
            [`${level} value at risk, ${furthest.horizon} periods`, size(furthest, "valueAtRisk")] as [
              string,
              string,
            ],
          ]
        : []),
      [
        `Volatility, ${periodsPerYear ? "annualised" : "per period"}`,
        withUnit((ahead.annualVolatility ?? ahead.volatility)[0], unit),
      ],
      [`Last return${price ? `, to ${+significant(price)}` : ""}`, withUnit(recent.realised.at(-1)!, unit)],
      [
        `Breaches in ${breached.length} periods (${decimals(next.level * breached.length, 1)} expected)`,
        `${breaches}, ${zone}`,
      ],
    ],
    sections: [
      {
        title: "Risk",
        tables: [
          {
            ...losses,
            columns: losses.columns.slice(0, -1),
            rows: losses.rows.map((row) => row.slice(0, -1)),
          },
        ],
        figures: [],
      },
      {
        title: `The last ${breached.length} periods`,
        tables: [{ ...prediction, rows: fewSteps(prediction.rows) }],
        figures: recentFigures(briefing, recent),
      },
    ],
  };
}
