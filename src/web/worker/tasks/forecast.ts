// What lies ahead of a fit, as `garch forecast` tells it.
import { meanOf } from "../../../numeric/matrix.js";
import {
  briefingOf,
  USUAL_HORIZON,
  USUAL_LEVELS,
  type BriefingOptions,
  type Future,
} from "../../../report/briefing.js";
import { type Contents } from "../../../report/contents/contents.js";
import { morningContents } from "../../../report/contents/morning.js";
import { forecastTable, longRunTable, predictionTable } from "../../../report/tables/outlook.js";
import { pathsCsv } from "../../../report/tables/series.js";
import { badFlag } from "../../../request/errors.js";
import { completed, futureValues } from "../../../request/forecast.js";
import type { ReaderFlags } from "../../../request/reading.js";
import { parse } from "../../../input/options.js";
import { EQUATIONS } from "../../../model/regressors.js";
import { isCalendarDummy } from "../../../result/calendar.js";
import type { Filtered } from "../../../result/filtered.js";
import { isFit } from "../../../result/fit.js";
import { outlookFields } from "../../../risk/outlook.js";
import { simulatePortions } from "../../../simulate/simulate.js";
import { flagsOf } from "../../controls/flags.js";
import { call, code, source } from "../script.js";
import { aboutData, updateFlags, type Outcome, type Work } from "../work.js";
import { estimate, fitDownloads } from "./fit.js";

interface Flags extends Omit<BriefingOptions, "method">, ReaderFlags {
  historical?: boolean;
  future?: Map<string, number[]>;
}

const DOWNLOADED_PATHS = 1000;
/** Tables of more steps are folded away. */
const MOST_OPEN = 30;

/** The means of the regressors whose future was not given. */
function assumedFuture({ regressors }: Filtered, given: Flags["future"]): [name: string, values: number[]][] {
  const columns = new Map(EQUATIONS.flatMap((equation) => Object.entries(regressors[equation] ?? {})));
  return [...columns]
    .filter(([name]) => !isCalendarDummy(name) && !given?.has(name))
    .map(([name, past]) => [name, [Number(meanOf(past).toPrecision(6))]]);
}

function scriptOf(options: BriefingOptions, future: Future, unit: string | null): (string | false)[] {
  const { horizon = USUAL_HORIZON, levels = USUAL_LEVELS, method, paths, seed, position, coverage } = options;
  const side = position! < 0 ? "short" : options.side;
  const report = { horizon, levels: options.levels, position, side, coverage, method, paths, seed, unit };
  return [
    `const ahead = ${source({ horizon, method, paths, seed, ...future(horizon) })};`,
    "console.log(forecast(result, ahead).volatility);",
    `for (const level of ${source(levels)})`,
    `  console.log(valueAtRisk(result, { ...ahead, level${side ? `, side: "${side}"` : ""} }));`,
    position !== undefined &&
      `writeFileSync("risk.html", ${call("forecastReport", code("result"), report)});`,
  ];
}

/** `made` is the code that gives `origin`, unless it was opened. */
function forecastFrom(origin: Filtered, work: Work, made: string[]): Outcome {
  if (isFit(origin) && origin.status === "failed")
    throw badFlag(
      `The fit failed, so there is no forecast. ${origin.warnings.map(({ message }) => message).join(" ")}`,
    );
  const flags = flagsOf<Flags>(work.scene);
  const [result, unit] = completed(origin, flags);
  const horizon = parse(outlookFields.horizon, flags.horizon ?? USUAL_HORIZON, "--horizon");
  const assumed = assumedFuture(result, flags.future);
  const future = futureValues(result, horizon, new Map([...assumed, ...(flags.future ?? [])]));
  const options: BriefingOptions = { ...flags, method: flags.historical ? "historical" : undefined };
  const briefing = briefingOf(result, options, future, { unit });
  const note = assumed.length > 0 ? "Regressors without future values stay at their means." : "";
  const printed = morningContents(briefing, { ...aboutData(work), dates: undefined }, note);
  const [risk, lastYear] = printed.sections;
  const contents: Contents = {
    ...printed,
    sections: [
      { ...risk, tables: [...risk.tables, longRunTable(briefing)] },
      { ...lastYear, tables: [] },
      {
        title: "Step by step",
        figures: [],
        tables: [forecastTable(briefing), predictionTable(briefing)],
        folded: horizon > MOST_OPEN,
      },
    ],
  };
  const simulation = { length: horizon, paths: DOWNLOADED_PATHS, seed: flags.seed ?? 0, ...future(horizon) };
  return {
    contents,
    printed: () => printed,
    downloads: [
      ...fitDownloads([result]),
      {
        id: "paths",
        label: "Paths",
        ending: "paths.csv",
        pieces: () => pathsCsv(simulatePortions(result, simulation)),
      },
    ],
    command: [
      "forecast",
      ...updateFlags(work),
      ...assumed.flatMap(([name, [mean]]) => ["--future", `${name}=${mean}`]),
    ],
    script: [...made, ...scriptOf(options, future, unit)],
  };
}

export function forecastSeries(work: Work<"series">): Outcome {
  const { fits, calls } = estimate(work);
  return forecastFrom(fits[0], work, [`const result = withSource(${calls[0]}, series);`]);
}

export function forecastSaved(work: Work<"saved">): Outcome {
  return forecastFrom(work.opened.result, work, []);
}
