import { decimals } from "../../display/numbers.js";
import { breachFigures } from "../figures/breaches.js";
import { timelineOf } from "../figures/timeline.js";
import { checkDates, type ReportOptions } from "../options.js";
import { accuracyTables, backtestWarnings, breachTable, exceptionTables } from "../tables/backtest.js";
import { levelTable, testsOf } from "../tables/backtest.js";
import { rejects } from "../tables/tests.js";
import type { Judged, Trial } from "../trial.js";
import { backtestVerdict, passes } from "../verdicts.js";
import { opening, type Contents, type Section } from "./contents.js";

/** A longer list of breaches is folded away, and none has more than the second number. */
const [MOST_OPEN, MOST_LISTED] = [30, 1000];

/** The trial with the report's dates in place of indices. */
function dated(trial: Trial, options: ReportOptions): Trial {
  const last = trial.dates.at(-1)!;
  // With skipped zeros, the last forecast of several periods may end before the series does.
  if (typeof last === "number" && !(trial.skipsZeros && (options.dates?.length ?? 0) > last))
    checkDates(options, last + 1);
  const dateOf = (date: string | number): string | number =>
    typeof date === "number" ? (options.dates?.[date] ?? date) : date;
  const judged = trial.judged.map((own) => {
    const levels = own.tests.levels.map((level) => ({
      ...level,
      exceptions: level.exceptions.map((breach) => ({ ...breach, date: dateOf(breach.date) })),
    }));
    return { ...own, tests: { ...own.tests, levels } };
  });
  return { ...trial, judged, dates: trial.dates.map(dateOf) };
}

function headlinesOf({ judged, levelNames, confidenceSets: [set] }: Trial): Contents["headlines"] {
  const share = (holds: (own: Judged, i: number) => boolean): string =>
    `${judged.filter(holds).length} of ${judged.length}`;
  if (set)
    return [
      ["Pass every test", share(passes)],
      ...levelNames.map((name, i): [string, string] => [
        `In Basel's green zone at ${name}`,
        share(({ tests }) => tests.levels[i].trafficLight === "green"),
      ]),
      ["In the confidence set, by QLIKE", share((_, i) => set.models[i].included)],
    ];
  return judged[0].tests.levels.flatMap((own, i): Contents["headlines"] => {
    const results = testsOf(own).map(([, result]) => result);
    return [
      [
        `Breaches of the ${levelNames[i]} limit (${decimals(own.expectedBreaches, 1)} expected)`,
        String(own.breaches),
      ],
      [`Basel's zone at ${levelNames[i]}`, own.trafficLight],
      [
        `Tests that reject the ${levelNames[i]} forecasts`,
        `${results.filter(rejects).length} of ${results.length}`,
      ],
    ];
  });
}

export function backtestContents(given: Trial, options: ReportOptions): Contents {
  const trial = dated(given, options);
  const { judged, levelNames, dates, name, design } = trial;
  const [{ label, rolling }] = judged;
  const timeline = timelineOf(dates.map(String), (rolling?.rows[0].index ?? 0) + trial.horizon);
  const whose = judged.length === 2 ? ` Headline figures: ${label}.` : "";
  const accuracy: Section = {
    title: "Accuracy of the variance",
    note: `Lower losses are better.${judged.length > 1 ? " A negative Diebold-Mariano statistic favours the first forecast." : ""}`,
    tables: accuracyTables(trial),
    figures: [],
  };
  return {
    kind: "Backtest",
    ...opening(options, name, [`${design}.${whose}`], backtestWarnings(trial)),
    verdict: backtestVerdict(trial),
    headlines: headlinesOf(trial),
    sections: [
      { title: "Coverage", tables: [breachTable(trial)], figures: [] },
      ...levelNames.flatMap((level, index): Section[] => [
        {
          title: `Value at risk at ${level}`,
          tables: [levelTable(trial, index)],
          figures: breachFigures(trial, index, timeline, options.unit),
        },
        ...exceptionTables(trial, index, options.unit, MOST_LISTED).map((table) => ({
          title: `The breaches at ${level}`,
          tables: [table],
          figures: [],
          folded: table.rows.length > MOST_OPEN,
        })),
      ]),
      ...(rolling ? [accuracy] : []),
    ],
  };
}
