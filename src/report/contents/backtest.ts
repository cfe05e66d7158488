import type { RollingForecast } from "../../risk/rolling.js";
import { decimals, percent } from "../../display/numbers.js";
import { breachFigures } from "../figures/breaches.js";
import { timelineOf } from "../figures/timeline.js";
import { checkDates, type ReportOptions } from "../options.js";
import { accuracyTables, backtestWarnings, breachTable, designText } from "../tables/backtest.js";
import { judge, levelTable, testsOf } from "../tables/backtest.js";
import { opening, type Contents } from "./contents.js";

export function backtestContents(forecasts: readonly RollingForecast[], options: ReportOptions): Contents {
  const judged = judge(forecasts);
  const [{ rolling, tests, label }] = judged;
  const { rows, levels, name } = rolling;
  checkDates(options, rows.at(-1)!.index + 1);
  const dates = rows.map(({ index, madeFor }) => options.dates?.[index] ?? String(madeFor));
  const timeline = timelineOf(dates, rows[0].index + 1);
  const whose = judged.length > 1 ? ` Headline figures: ${label}.` : "";
  return {
    kind: "Backtest",
    ...opening(options, name, [`${designText(rolling)}.${whose}`], backtestWarnings(judged)),
    failure:
      tests.fits.converged + tests.fits.boundary === 0
        ? "Every fit failed: do not use these figures."
        : undefined,
    headlines: tests.levels.flatMap((own): Contents["headlines"] => {
      const pValues = testsOf(own).map(([, { pValue }]) => pValue);
      const level = percent(own.level);
      return [
        [
          `Breaches of the ${level} limit (${decimals(own.expectedBreaches, 1)} expected)`,
          String(own.breaches),
        ],
        [
          `Tests that reject the ${level} forecasts`,
          `${pValues.filter((p) => p < 0.05).length} of ${pValues.length}`,
        ],
      ];
    }),
    sections: [
      { title: "Coverage", tables: [breachTable(judged)], figures: [] },
      ...levels.map((level, index) => ({
        title: `Value at risk at ${percent(level)}`,
        tables: [levelTable(judged, index)],
        figures: breachFigures(judged, index, timeline, options.unit),
      })),
      {
        title: "Accuracy of the variance",
        note: `Lower losses are better.${judged.length > 1 ? " A negative Diebold-Mariano statistic favours the first forecast." : ""}`,
        tables: accuracyTables(judged),
        figures: [],
      },
    ],
  };
}
