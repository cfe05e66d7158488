// Fits all the series that were read, and reports on a portfolio of them.
import { DYNAMICS } from "../../multivariate/dynamics.js";
import { fitMultivariate, type MultivariateOptions } from "../../multivariate/estimate/fit.js";
import type { Weights } from "../../multivariate/portfolio/weights.js";
import type { MultivariateFit } from "../../multivariate/result.js";
import { serializeMultivariate } from "../../multivariate/saved.js";
import { portfolioContents } from "../../report/contents/portfolio.js";
import { reviewOf } from "../../report/tables/portfolio.js";
import type { ChosenModel, Fitted } from "./fitting.js";
import { latestPanel } from "./reading.js";
import { openReport } from "./report.js";

export type ChosenPortfolio = Required<Pick<MultivariateOptions, "dynamics" | "distribution" | "target">> & {
  weights: Weights;
};

let result: MultivariateFit;

export function fitPortfolio(
  { weights, ...joint }: ChosenPortfolio,
  margins: ChosenModel,
  name: string,
): Fitted {
  const { returns, dates, unit, description, warnings } = latestPanel();
  const started = performance.now();
  result = fitMultivariate(returns, {
    ...joint,
    margins: DYNAMICS[joint.dynamics].scaled ? margins : undefined,
    dates: dates ?? undefined,
    unit: unit ?? undefined,
  });
  const milliseconds = performance.now() - started;
  const outline = openReport(
    portfolioContents(reviewOf(result, { weights }), { name, description, warnings }),
  );
  return { outline, usable: [result.status !== "failed"], milliseconds };
}

export function savedPortfolio(): string {
  return serializeMultivariate(result);
}
