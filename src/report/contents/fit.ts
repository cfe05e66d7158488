import { describe } from "../../diagnostics/describe.js";
import { diagnose } from "../../diagnostics/diagnose.js";
import type { Fit } from "../../result/fit.js";
import { estimatorName, labelsOf, modelTitle, sampleText } from "../../result/summary.js";
import { GarchError, unlessRefused } from "../../input/error.js";
import { isCalendarDummy } from "../../result/calendar.js";
import { halfLife } from "../../result/moments.js";
import { regressorsIn } from "../../model/regressors.js";
import { resolveResult, returnsOf } from "../../result/filtered.js";
import { forecast } from "../../risk/forecast.js";
import { valueAtRisk } from "../../risk/value-at-risk.js";
import { decimals } from "../../display/numbers.js";
import { fanFigures } from "../figures/fan.js";
import type { Figure } from "../figures/figure.js";
import { bandFigure, volatilityFigure, type Shown } from "../figures/history.js";
import { autocorrelationFigure, newsImpactFigure, quantileFigure } from "../figures/residuals.js";
import { timelineOf } from "../figures/timeline.js";
import { checkDates, type ReportOptions } from "../options.js";
import { fitTables, fitWarnings } from "../tables/fits.js";
import { riskFigures, riskTable, typicalFuture } from "../tables/outlook.js";
import { descriptionTables, diagnosticTable } from "../tables/tests.js";
import { opening, withUnit, type Contents, type Section } from "./contents.js";

const RISK_LEVELS = [0.01, 0.025, 0.05];
const RISK_HORIZON = 10;

function outlookSection(fits: readonly Fit[], shown: Shown): Section {
  const title = "Forecast and risk";
  const without = (reason: string): Section => ({
    title,
    note: `There is no forecast. ${reason}`,
    tables: [],
    figures: [],
  });
  if (fits.some(({ status }) => status === "failed")) return without("The fit failed.");
  const hasRegressors = fits.some(({ params }) =>
    Object.values(regressorsIn(Object.keys(params))).some((names) => !names.every(isCalendarDummy)),
  );
  const unit = shown.unit ?? "the units of the data";
  // An explosive model has no forecast, which must not cost it the rest of its report.
  return unlessRefused(
    () => ({
      title,
      note: `From the last observation. Losses are positive, in ${unit}.${hasRegressors ? " Calendar dummies go on in turn, and other regressors are at their means." : ""}`,
      figures: fanFigures(shown, typicalFuture(fits[0])),
      tables: fits.map((fit, i) =>
        riskTable(
          riskFigures(fit, RISK_LEVELS, RISK_HORIZON, typicalFuture(fit)),
          fits.length > 1 ? `Risk: ${shown.labels[i]}` : "Risk",
        ),
      ),
    }),
    ({ message }) => without(message),
  );
}

function headlinesOf(fit: Fit, unit: string | undefined): Contents["headlines"] {
  const next = typicalFuture(fit)(1);
  const decay = halfLife(fit.persistence);
  const ahead = (): Contents["headlines"] => [
    ["Volatility, next period", withUnit(forecast(fit, next).volatility[0], unit)],
    ["1% value at risk, next period", withUnit(valueAtRisk(fit, { level: 0.01, ...next }).valueAtRisk, unit)],
    [
      "2.5% shortfall, next period",
      withUnit(valueAtRisk(fit, { level: 0.025, ...next }).expectedShortfall, unit),
    ],
  ];
  return [
    ...unlessRefused(ahead, () => []),
    ["Long-run volatility, per period", withUnit(Math.sqrt(fit.unconditionalVariance), unit)],
    ["Persistence", decimals(fit.persistence, fit.persistence > 0.9999 && fit.persistence < 1 ? 6 : 4)],
    ["Half-life, in periods", decimals(decay, decay < 100 ? 1 : 0)],
  ];
}

/** No figure if the model has no resting variance. */
export function newsImpactFigures(shown: Shown): Figure[] {
  return unlessRefused(
    () => [newsImpactFigure(shown)],
    () => [],
  );
}

export function fitContents(fits: readonly Fit[], options: ReportOptions): Contents {
  fits.forEach(resolveResult);
  const [first] = fits;
  if (fits.some(({ observations }) => observations !== first.observations))
    throw new GarchError(
      "invalid-data",
      "Fits in one report must be of the same returns, but their lengths differ.",
    );
  checkDates(options, first.observations);
  const labels = labelsOf(fits);
  const shown: Shown = { results: fits, labels, unit: options.unit };
  const timeline = timelineOf(options.dates);
  const failed = labels.filter((_, i) => fits[i].status === "failed");
  const distinct = (nameOf: (fit: Fit) => string, link = " and "): string =>
    [...new Set(fits.map(nameOf))].join(link);
  const errors =
    first.covariance === "none" || first.estimatedParameters === 0
      ? ""
      : `; ${distinct(({ covariance }) => covariance)} standard errors`;
  const method = `${first.estimatedParameters > 0 ? "Estimated" : "Run"} on ${sampleText(first, "returns")} by ${distinct(estimatorName, ", and by ")}${errors}.`;
  const whose = fits.length > 1 && failed.length === 0 ? ` Headline figures: ${labels[0]}.` : "";
  return {
    kind: "Volatility model",
    ...opening(options, distinct(modelTitle), [method + whose], fitWarnings(fits)),
    failure:
      failed.length > 0
        ? `The fit failed${fits.length > 1 ? ` (${failed.join(", ")})` : ""}. Its estimates are only the best point found: do not use them.`
        : undefined,
    headlines: failed.length > 0 ? [] : headlinesOf(first, options.unit),
    sections: [
      { title: "Model", tables: fitTables(fits), figures: [] },
      {
        title: "History",
        tables: [],
        figures: [bandFigure(shown, timeline), volatilityFigure(shown, timeline)],
      },
      outlookSection(fits, shown),
      {
        title: "Diagnostics",
        tables: [diagnosticTable(fits.map(diagnose), labels)],
        figures: [
          quantileFigure(shown),
          ...newsImpactFigures(shown),
          autocorrelationFigure(shown, false),
          autocorrelationFigure(shown, true),
        ],
      },
      { title: "The data", tables: descriptionTables(describe(returnsOf(first))), figures: [] },
    ],
  };
}
