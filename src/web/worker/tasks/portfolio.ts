// Several series together, as `garch portfolio` takes them.
import { fitMultivariate, type MultivariateOptions } from "../../../multivariate/estimate/fit.js";
import type { MultivariateFit } from "../../../multivariate/result.js";
import { serializeMultivariate } from "../../../multivariate/saved.js";
import { USUAL_LEVELS } from "../../../report/briefing.js";
import { backtestContents } from "../../../report/contents/backtest.js";
import { portfolioContents } from "../../../report/contents/portfolio.js";
import { reviewOf } from "../../../report/tables/portfolio.js";
import { usualWindow } from "../../../request/backtest.js";
import {
  leverageWarnings,
  portfolioOptions,
  portfolioTrial,
  type PortfolioFlags,
} from "../../../request/portfolio.js";
import { flagsOf } from "../../controls/flags.js";
import { jsonDownload } from "../report.js";
import { call, code, source, writtenOptions } from "../script.js";
import { aboutData, updateFlags, type Outcome, type Work } from "../work.js";
import { PRINT_LEVELS } from "./backtest.js";

const written = (options: MultivariateOptions): object => ({
  ...options,
  margins: options.margins && writtenOptions(options.margins),
});

/** `made` is the code that gives `result`, unless it was opened. */
function review(result: MultivariateFit, work: Work, made: string[]): Outcome {
  const flags = flagsOf<PortfolioFlags>(work.scene);
  const { weights, horizon, levels = USUAL_LEVELS } = flags;
  const about = aboutData(work);
  const warnings = [...about.warnings!, ...leverageWarnings(weights)];
  return {
    contents: portfolioContents(reviewOf(result, flags), { ...about, warnings }, flags.pair),
    downloads:
      result.status === "failed"
        ? []
        : [jsonDownload("portfolio", "Fit", () => serializeMultivariate(result))],
    command: ["portfolio", ...updateFlags(work)],
    script: [
      ...made,
      `for (const level of ${source(levels)})`,
      `  console.log(${call("portfolioRisk", code("result"), { weights, horizon, level: code("level") })});`,
    ],
  };
}

export function fitPortfolio(work: Work<"portfolio">): Outcome {
  const { panel } = work.opened;
  const options = portfolioOptions(flagsOf(work.scene), panel);
  const result = fitMultivariate(panel.returns, { ...options, dates: panel.dates ?? undefined });
  const dates = panel.dates && code("panel.dates");
  return review(result, work, [
    `const result = ${call("fitMultivariate", code("panel.returns"), { ...written(options), dates })};`,
  ]);
}

export function showSavedPortfolio(work: Work<"savedPortfolio">): Outcome {
  return review(work.opened.result, work, []);
}

export function backtestPortfolio(work: Work<"portfolio">): Outcome {
  const { panel } = work.opened;
  const flags = flagsOf<PortfolioFlags>(work.scene);
  const { window = usualWindow(Object.values(panel.returns)[0].length), refitEvery, weights, levels } = flags;
  const fit = portfolioOptions(flags, panel);
  const { trial } = portfolioTrial(panel, fit, { ...flags, window });
  const about = aboutData(work);
  const options = { window, refitEvery, weights, levels, fit: written(fit) };
  return {
    contents: backtestContents(trial, {
      ...about,
      warnings: [...about.warnings!, ...leverageWarnings(weights)],
    }),
    downloads: [],
    command: ["portfolio", ...(flags.window === undefined ? ["--window", String(window)] : [])],
    script: [
      `const { forecasts } = ${call("rollingPortfolio", code("panel.returns"), options)};`,
      "const levels = forecasts.flatMap((own) => backtest(own).levels);",
      PRINT_LEVELS,
    ],
  };
}
