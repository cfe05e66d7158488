// A regressor that marks a few observations, such as a one-day dummy, fits them almost exactly. Their scores then
// vanish, and so does any standard error that is made from them.
import { EQUATIONS, type Equation } from "../../model/regressors.js";
import type { Filtered } from "../../result/filtered.js";
import { counted, countOf } from "../../model/rows.js";
import { cholesky, solve, unitVector } from "../../numeric/matrix.js";
import { sumOfProducts } from "../../numeric/sample-moments.js";
import type { Plan } from "../options.js";
import type { Uncertainty } from "./covariance.js";

/** With this many, a sandwich test at 5% rejects about 7% of true hypotheses. */
const FEWEST_FOR_SANDWICH = 20;
/** An effect on the variance is the mean of a few squares, which is far from normal below this. */
const FEWEST_FOR_VARIANCE = 10;

interface Leverage {
  name: string;
  /** The coefficient's variance by weighted least squares. */
  variance: number;
  /** (Σa²)²/Σa⁴, where the coefficient is Σ a·z: the number of observations that it rests on. */
  support: number;
}

function leveragesOf({ spec, fixed }: Plan, result: Filtered, equation: Equation): Leverage[] {
  const free = spec.regressors[equation].filter((name) => !(`${equation}.${name}` in fixed));
  if (free.length === 0) return [];
  const columns = free.map((name) => counted(result, result.regressors[equation]![name]));
  if (equation !== "mean" || (spec.mean.constant && !("mu" in fixed)))
    columns.push(new Float64Array(countOf(result)).fill(1));
  const h = counted(result, result.conditionalVariance);
  const design =
    equation === "mean" ? columns.map((x) => x.map((value, t) => value / Math.sqrt(h[t]))) : columns;
  const factor = cholesky(
    design.flatMap((a) => design.map((b) => sumOfProducts(a, b))),
    design.length,
  );
  if (factor === null) return [];
  return free.map((name, j) => {
    const row = solve(factor, unitVector(design.length, j));
    const shares = h.map((_, t) => design.reduce((sum, x, k) => sum + row[k] * x[t], 0) ** 2 / row[j]);
    return { name: `${equation}.${name}`, variance: row[j], support: 1 / sumOfProducts(shares, shares) };
  });
}

/** In the mean, such an error is raised to that of weighted least squares. In the variance it is withdrawn. */
export function allowForLeverage(uncertainty: Uncertainty, plan: Plan, result: Filtered): void {
  const { standardErrors, covarianceMatrix } = uncertainty;
  for (const equation of EQUATIONS)
    for (const { name, variance, support } of leveragesOf(plan, result, equation)) {
      if (standardErrors[name] === null) continue;
      if (equation === "mean" && support < FEWEST_FOR_SANDWICH && variance > covarianceMatrix[name][name]) {
        covarianceMatrix[name][name] = variance;
        standardErrors[name] = Math.sqrt(variance);
        uncertainty.replaced.push(name);
      } else if (equation !== "mean" && support < FEWEST_FOR_VARIANCE) {
        standardErrors[name] = null;
        delete covarianceMatrix[name];
        for (const row of Object.values(covarianceMatrix)) delete row[name];
        uncertainty.sparse.push(name);
      }
    }
}
