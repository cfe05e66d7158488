// Engle and Sheppard's (2001) test. With y = R̄^(−½)·z, the products y[i]·y[j] of all pairs are regressed on their own
// lags together. Under constant correlation nothing predicts them.
import * as v from "valibot";
import { chiSquaredResult, untestable, type TestResult } from "../diagnostics/test-result.js";
import { fields, integer, parse } from "../input/options.js";
import { crossProducts, transform } from "../kernel/multivariate/index.js";
import { cholesky, dot, solve } from "../numeric/matrix.js";
import { marginsOf, standardised, type MultivariateFit } from "./result.js";
import { powerOf, transposed } from "./square.js";

const schema = fields({ lags: v.optional(integer(1, 100), 5) });

/** Σ over dates and pairs of y[i]·y[j] times the same product `lag` dates before, without forming the pairs. */
function laggedProducts(rows: readonly Float64Array[], lag: number): number {
  let total = 0;
  for (let t = lag; t < rows.length; t++) {
    let [sum, squares] = [0, 0];
    for (let i = 0; i < rows[t].length; i++) {
      const product = rows[t][i] * rows[t - lag][i];
      sum += product;
      squares += product * product;
    }
    total += (sum * sum - squares) / 2;
  }
  return total;
}

/** The options of `testConstantCorrelation`. */
export interface ConstantCorrelationOptions {
  /** Lags of the residuals' cross products in the regression. The default is 5. */
  lags?: number;
}

/**
 * Tests whether the correlations of a result's margins are constant, whatever its own dynamics. The default is 5 lags.
 * @example testConstantCorrelation(result).verdict
 */
export function testConstantCorrelation(
  result: MultivariateFit,
  options: ConstantCorrelationOptions = {},
): TestResult {
  const { lags } = parse(schema, options);
  const z = marginsOf(result).map(standardised);
  const [n, { length }] = [z.length, z[0]];
  if (result.demeaned)
    return untestable(
      'BEKK has no margins to take the variances out. Test a fit with the dynamics "constant".',
    );
  if (length < 2 * n + 5 * lags) return untestable("there are too few dates for so many series and lags.");
  const rows = transposed(transform(powerOf(crossProducts(z, 1 / length), -0.5), z));
  const variance = laggedProducts(rows, 0);
  // Each pair's products sum to zero, which lowers every autocorrelation by 1/T. Over many pairs that would reject.
  const correlations = Array.from({ length: lags + 1 }, (_, lag) =>
    lag === 0 ? 1 : laggedProducts(rows, lag) / variance + 1 / length,
  );
  const later = correlations.slice(1);
  const factor = cholesky(
    later.flatMap((_, i) => later.map((_, j) => correlations[Math.abs(i - j)])),
    lags,
  );
  if (!factor) return untestable("the products of the residuals repeat themselves.");
  const statistic = (((length - lags) * n * (n - 1)) / 2) * dot(later, solve(factor, later));
  return {
    ...chiSquaredResult(statistic, lags, {
      rejected: "The correlations move over time.",
      retained: "No sign that the correlations move.",
    }),
    lags,
  };
}
