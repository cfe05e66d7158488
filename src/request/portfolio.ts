// From the flags of a portfolio to the options of its fit and its backtest.
import type { Warning } from "../input/error.js";
import { isRecord } from "../input/options.js";
import type { Panel } from "../io/index.js";
import type { MultivariateOptions } from "../multivariate/estimate/fit.js";
import { rollingPortfolio, type RollingPortfolio } from "../multivariate/portfolio/rolling.js";
import { RULES, type Weights } from "../multivariate/portfolio/weights.js";
import { sumOf } from "../numeric/matrix.js";
import type { ReviewOptions } from "../report/tables/portfolio.js";
import { ownTrial, periodName, type Trial } from "../report/trial.js";
import { badFlag } from "./errors.js";
import { modelOptions, type FitFlags } from "./model.js";
import { listOf, namedValues } from "./values.js";

export interface PortfolioFlags
  extends
    ReviewOptions,
    Omit<FitFlags, "distribution">,
    Pick<MultivariateOptions, "dynamics" | "distribution" | "likelihood" | "target"> {
  marginDistribution?: FitFlags["distribution"];
  pair?: [string, string][];
  window?: number;
  refitEvery?: number;
}

const MOST_LEVERAGE = 5;

/** A rule, or such as `GE=0.6,XOM=40%`. */
export function weights(text: string): Weights {
  const rule = RULES.find((own) => own === text);
  if (rule) return rule;
  if (text.split(",").some((item) => !item.includes("=")))
    throw badFlag("Give each weight with the name of its series, as GE=0.6,XOM=0.4.");
  const given = namedValues(text.replace(/(=[-+\d.]+)%/g, "$1e-2"));
  if (Object.keys(given).length < text.split(",").length) throw badFlag("--weights names a series twice.");
  return given;
}

export function leverageWarnings(given: Weights = "equal"): Warning[] {
  const sum = typeof given === "string" ? 1 : sumOf(Object.values(given));
  const message = `The weights sum to ${sum}, so the figures are for ${sum} times the capital. For shares of it, write 0.6 or 60%.`;
  return Math.abs(sum) > MOST_LEVERAGE ? [{ code: "doubtful-unit", message }] : [];
}

export function pair(text: string, earlier: string[][] = []): string[][] {
  const names = listOf(String)(text);
  if (names.length !== 2) throw badFlag("--pair takes two names, as GE,XOM.");
  return [...earlier, names];
}

export function portfolioOptions(flags: PortfolioFlags, { unit }: Panel): MultivariateOptions {
  const { dynamics, distribution, likelihood, target, fixed, method, targeting, zeros } = flags;
  const model = modelOptions({ ...flags, distribution: flags.marginDistribution });
  const margins = { ...model, method, targeting, zeros };
  // BEKK has no margins, and refuses any options for them.
  const isGiven = (value: unknown): boolean =>
    isRecord(value) ? Object.values(value).some(isGiven) : value !== undefined;
  return {
    dynamics,
    distribution,
    likelihood,
    target,
    fixed,
    unit: unit ?? undefined,
    margins: isGiven(margins) ? margins : undefined,
  };
}

export function portfolioTrial(
  panel: Panel,
  fit: MultivariateOptions,
  { window, refitEvery, weights, levels }: PortfolioFlags,
): { rolling: RollingPortfolio; trial: Trial } {
  const rolling = rollingPortfolio(panel.returns, {
    window: window!,
    refitEvery,
    weights,
    levels: levels?.slice(),
    dates: panel.dates ?? Array.from(Object.values(panel.returns)[0], (_, t) => periodName(t)),
    fit,
  });
  const trial = ownTrial(
    rolling.forecasts.map((own, i) => ({ ...own, level: levels?.[i] ?? own.level })),
    "Portfolio value at risk",
  );
  trial.judged[0].tests.warnings.push(...rolling.warnings);
  return { rolling, trial };
}
