import { describe } from "../../diagnostics/describe.js";
import { diagnose } from "../../diagnostics/diagnose.js";
import type { Fit } from "../../result/fit.js";
import { estimatorName, labelsOf, modelTitle, sampleText } from "../../result/summary.js";
import { GarchError, unlessRefused } from "../../input/error.js";
import { isCalendarDummy } from "../../result/calendar.js";
import { halfLife } from "../../result/moments.js";
import { regressorsIn } from "../../model/regressors.js";
import { resolveResult, returnsOf, type Filtered } from "../../result/filtered.js";
import { forecast } from "../../risk/forecast.js";
import { valueAtRisk } from "../../risk/value-at-risk.js";
import { decimals } from "../../display/numbers.js";
import { fanFigures } from "../figures/fan.js";
import type { Figure } from "../figures/figure.js";
import { bandFigure, volatilityFigure, type Shown } from "../figures/history.js";
import { autocorrelationFigure, newsImpactFigure, quantileFigure } from "../figures/residuals.js";
import { timelineOf } from "../figures/timeline.js";
import { completedFor, type ReportOptions } from "../options.js";
import { fitTables, fitWarnings } from "../tables/fits.js";
import { longRunTable, riskTable } from "../tables/outlook.js";
import { datesAhead, riskFigures, typicalFuture, USUAL_HORIZON } from "../briefing.js";
import { fitVerdict, type Verdict } from "../verdicts.js";
import { longRunWarnings } from "../../result/doubts.js";
import { densityFigure } from "../figures/density.js";
import { descriptionTables, diagnosticTable } from "../tables/tests.js";
import { deferred, once, opening, withUnit, type Contents, type Section } from "./contents.js";

const RISK_LEVELS = [0.01, 0.025, 0.05];

function outlookSection(
  fits: readonly Fit[],
  shown: Shown,
  madeFor: string[] | null,
  horizon: number,
): Omit<Section, "title"> {
  const without = (reason: string): Omit<Section, "title"> => ({
    note: `There is no forecast. ${reason}`,
    tables: [],
    figures: [],
  });
  if (fits.some(({ status }) => status === "failed")) return without("The fit failed.");
  const design = { levels: RISK_LEVELS, horizon };
  // An explosive model has no forecast, which must not cost it the rest of its report.
  return unlessRefused(
    () => ({
      note: [
        `From the last observation${madeFor ? `. The next period is taken to be ${madeFor[0]}` : ""}.`,
        ...new Set(fits.map(futureNote)),
      ].join(" "),
      figures: fanFigures(shown, typicalFuture(fits[0])),
      tables: fits.flatMap((fit, i) => {
        const figures = riskFigures(fit, design, typicalFuture(fit), { unit: shown.unit ?? null, madeFor });
        return [riskTable, longRunTable].map((tableOf) =>
          tableOf(figures, fits.length > 1 ? shown.labels[i] : ""),
        );
      }),
    }),
    ({ message }) => without(message),
  );
}

/** What `typicalFuture` assumes, if anything. */
export function futureNote({ params }: Filtered): string {
  const assumes = Object.values(regressorsIn(Object.keys(params))).some(
    (names) => !names.every(isCalendarDummy),
  );
  return assumes ? "Calendar dummies go on in turn, and other regressors are at their means." : "";
}

/** Such as "Volatility is forecast at 14.1% a year, below its long-run 16.2%." */
export function volatilityFinding(
  result: Filtered,
  volatility: number,
  { unit, periodsPerYear }: ReportOptions,
): string {
  const [now, longRun] = [volatility, Math.sqrt(result.unconditionalVariance)].map(
    (own) => own * Math.sqrt(periodsPerYear ?? 1),
  );
  const against =
    longRun === Infinity
      ? ", and has no long-run level"
      : longRunWarnings(result).length > 0
        ? ""
        : `, ${now < 0.95 * longRun ? "below" : now > 1.05 * longRun ? "above" : "close to"} its long-run ${withUnit(longRun, unit)}`;
  return `Volatility is forecast at ${withUnit(now, unit)} ${periodsPerYear ? "a year" : "a period"}${against}.`;
}

/** The headline figures, and the sentence that opens the verdict. */
function findingsOf(fit: Fit, options: ReportOptions): [Contents["headlines"], string] {
  const { unit, periodsPerYear } = options;
  const next = typicalFuture(fit)(1);
  const decay = halfLife(fit.persistence);
  const lasting: Contents["headlines"] = [
    [
      `Long-run volatility, ${periodsPerYear ? "annualised" : "per period"}`,
      withUnit(Math.sqrt(fit.unconditionalVariance * (periodsPerYear ?? 1)), unit),
    ],
    ["Persistence", decimals(fit.persistence, fit.persistence > 0.9999 && fit.persistence < 1 ? 6 : 4)],
    ["Half-life, in periods", decimals(decay, decay < 100 ? 1 : 0)],
  ];
  return unlessRefused(
    (): [Contents["headlines"], string] => {
      const [volatility] = forecast(fit, next).volatility;
      const ahead: Contents["headlines"] = [
        ["Volatility, next period", withUnit(volatility, unit)],
        [
          "1% value at risk, next period",
          withUnit(valueAtRisk(fit, { level: 0.01, ...next }).valueAtRisk, unit),
        ],
        [
          "2.5% shortfall, next period",
          withUnit(valueAtRisk(fit, { level: 0.025, ...next }).expectedShortfall, unit),
        ],
      ];
      return [[...ahead, ...lasting], volatilityFinding(fit, volatility, options)];
    },
    () => [lasting, ""],
  );
}

/** No figure if the model has no resting variance. */
export function newsImpactFigures(shown: Shown): Figure[] {
  return unlessRefused(
    () => [newsImpactFigure(shown)],
    () => [],
  );
}

/** Risk is given for one period and for the `horizon`, where it is simulated and takes most of the time. */
export function fitContents(fits: readonly Fit[], given: ReportOptions, horizon = USUAL_HORIZON): Contents {
  fits.forEach(resolveResult);
  const [first] = fits;
  if (fits.some(({ observations }) => observations !== first.observations))
    throw new GarchError(
      "invalid-data",
      "Fits in one report must be of the same returns, but their lengths differ.",
    );
  const options = completedFor(first, given);
  const labels = labelsOf(fits);
  const shown: Shown = { results: fits, labels, unit: options.unit, periodsPerYear: options.periodsPerYear };
  const timeline = once(() => timelineOf(options.dates));
  const failed = labels.filter((_, i) => fits[i].status === "failed");
  const distinct = (nameOf: (fit: Fit) => string, link = " and "): string =>
    [...new Set(fits.map(nameOf))].join(link);
  const errors =
    first.covariance === "none" || first.estimatedParameters === 0
      ? ""
      : `; ${distinct(({ covariance }) => covariance)} standard errors`;
  const method = `${first.estimatedParameters > 0 ? "Estimated" : "Run"} on ${sampleText(first, "returns")} by ${distinct(estimatorName, ", and by ")}${errors}.`;
  const whose = fits.length > 1 && failed.length === 0 ? ` Verdict and headline figures: ${labels[0]}.` : "";
  const diagnostics = once(() => fits.map(diagnose));
  const [headlines, lead] = failed.length > 0 ? [[], ""] : findingsOf(first, options);
  const failure = `The fit failed${fits.length > 1 ? ` (${failed.join(", ")})` : ""}. Its estimates are only the best point found: do not use them.`;
  return {
    kind: "Volatility model",
    ...opening(options, distinct(modelTitle), [method + whose], fitWarnings(fits)),
    get verdict(): Verdict {
      return failed.length > 0
        ? { tone: "failure", text: failure }
        : fitVerdict(lead, first, diagnostics()[0]);
    },
    headlines,
    sections: [
      { title: "Model", tables: fitTables(fits), figures: [] },
      deferred("History", () => ({
        tables: [],
        figures: [bandFigure(shown, timeline()), volatilityFigure(shown, timeline())],
      })),
      deferred("Forecast and risk", () =>
        outlookSection(fits, shown, datesAhead(first, options.dates, horizon), horizon),
      ),
      deferred("Diagnostics", () => ({
        tables: [diagnosticTable(diagnostics(), labels)],
        figures: [
          ...[quantileFigure(shown), densityFigure(shown), ...newsImpactFigures(shown)].map(
            (figure, _, { length }): Figure => ({ ...figure, size: length > 2 ? "third" : "half" }),
          ),
          autocorrelationFigure(shown, false),
          autocorrelationFigure(shown, true),
        ],
      })),
      deferred("The data", () => ({ tables: descriptionTables(describe(returnsOf(first))), figures: [] })),
    ],
  };
}
