// Every code that a warning can have. The source is compiled against this list; see closed-codes.d.ts.
import type { GarchErrorCode } from "./error.js";

/** Warnings about a model of one series, and about the figures made from it. */
export type ModelWarningCode =
  /** A constraint holds at the estimate. */
  | "boundary"
  /** A parameter is on a bound, the likelihood is flat along it, or it rests on too few observations. */
  | "no-standard-error"
  /** A few observations decide a mean regressor's coefficient. */
  | "high-leverage"
  /** The fit is targeted, but the model lacks the moment that gives the target a variance. */
  | "no-fourth-moment"
  /** The AR and MA terms nearly cancel. */
  | "common-root"
  /** The intervals need a moment that may not exist. */
  | "doubtful-interval"
  /** A constant variance fits about as well. */
  | "no-clustering"
  /** A residual or a realized measure is extreme. */
  | "outlier"
  /** There are few observations. */
  | "short-series"
  /** Many returns are exactly zero. */
  | "many-zeros"
  /** Some refits of a bootstrap or a rolling portfolio failed. */
  | "failed-refits"
  /** The search did not reach a maximum. */
  | "not-converged"
  /** The likelihood has only a spike, or the variance fades away. */
  | "degenerate"
  /** The fitted errors' tails are far from the residuals'. */
  | "poor-tail"
  /** The volatility is far above the size of the residuals. */
  | "inflated-volatility"
  /** EGARCH's filter may not forget its start. */
  | "unstable-filter"
  /** EGARCH's persistence is strongly negative. */
  | "alternating-variance"
  /** NAGARCH's γ is so large that it stands in for β. */
  | "large-shift"
  /** Beyond the sample, the variance was held at one of its bounds. */
  | "variance-bound"
  /** Rare paths decide a forecast, or it explodes. */
  | "unstable-forecast"
  /** The long-run volatility is far from the sample's. */
  | "distant-long-run"
  /** The mean is so persistent that the first return pins `mu`. */
  | "persistent-mean"
  /** The persistence is 1 or more. */
  | "not-stationary"
  /** The returns seem to be prices. */
  | "looks-like-prices"
  /** A regressor does not vary in a rolling window, and was held at zero. */
  | "idle-regressor";

/** Warnings about several series together. */
export type MultivariateWarningCode =
  /** A warning of one or more margins. */
  | `margin-${ModelWarningCode}`
  /** The fit of a margin failed. */
  | "failed-margin"
  /** Constant correlations fit about as well. */
  | "no-dynamics"
  /** The correlations never return to their target. */
  | "integrated"
  /** There are too many series for the sample's correlations. */
  | "noisy-target"
  /** A few extreme paths decide a simulated figure. */
  | "freak-paths";

/** Warnings about a file. */
export type FileWarningCode =
  /** The usual time between rows changes. */
  | "frequency-change"
  /** Many rows are missing in one place. */
  | "long-gap"
  /** A price jumps as it would at a split. */
  | "possible-split"
  /** The rows were out of order. */
  | "unsorted-dates"
  /** Only the first of several tables was read. */
  | "second-table"
  /** An undated row below the data was left out. */
  | "numbers-in-footer"
  /** The last row has too few fields. */
  | "short-row"
  /** The rows have one field more than the header. */
  | "unnamed-column"
  /** A vendor's code, such as −99.99, was taken as missing. */
  | "missing-value-code"
  /** A price of CRSP's was negative or 0. */
  | "signed-price"
  /** Returns were read in place of a price with a split. */
  | "unadjusted-prices"
  /** Blocks of rows with different names were read as one series. */
  | "joined-rows"
  /** Rows that repeat another were skipped. */
  | "repeated-rows"
  /** Bars of zeros were skipped, as days without trading. */
  | "suspended-rows"
  /** A bar had no range, so one was taken from the last close. */
  | "empty-range"
  /** Percentages read as returns move like an interest rate. */
  | "returns-like-levels"
  /** The series of a panel seem to be in different units. */
  | "mixed-units"
  /** Many dates are not common to all series of a panel. */
  | "dropped-dates";

/** Warnings about the new rows of an update. */
export type UpdateWarningCode =
  /** The file and the fit differ about the past. */
  | "revised-data"
  /** The prices differ but the returns agree, as after a dividend. */
  | "rescaled-prices"
  /** A few rows are missing, and were taken as holidays. */
  | "gap"
  /** A new return is extreme. */
  | "large-return"
  /** The new returns are so small that they may be in another unit. */
  | "small-returns"
  /** The new values repeat the fit's last ones. */
  | "repeated-values"
  /** The new rows could not be checked against the old. */
  | "unchecked-update"
  /** The column is not the fit's. */
  | "other-column"
  /** The realized measure is not the fit's. */
  | "other-measure";

/** Warnings about a backtest's or a report's input. */
export type ReportWarningCode =
  /** The value at risk and the returns seem to be in different units. */
  | "other-units"
  /** The value at risk is lower at the higher confidence. */
  | "crossed-levels"
  /** The returns were taken to be in percent, to put losses into money. */
  | "assumed-unit"
  /** The volatility is implausible in the unit given. */
  | "doubtful-unit";

/** The codes of this release's warnings. A later release may add to them. */
export type WarningCode =
  ModelWarningCode | MultivariateWarningCode | FileWarningCode | UpdateWarningCode | ReportWarningCode;

/** Empty in the package. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- closed-codes.d.ts adds to it
export interface CodeChecks {}

/** Any other code, such as your own. Unlike plain `string`, it leaves the known ones for an editor to offer. */
export type OtherCode = CodeChecks extends { closed: true } ? GarchErrorCode : string & {};
