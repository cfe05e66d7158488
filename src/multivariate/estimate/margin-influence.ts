// How the error of a margin's estimate reaches its standardised residuals.
import { unlessRefused } from "../../input/error.js";
import { cholesky, crossProducts, solveLower } from "../../kernel/multivariate/index.js";
import { OPTION_OF } from "../../model/regressors.js";
import { tradedRows } from "../../model/rows.js";
import { derivedName } from "../../model/specification.js";
import { addScaled, congruence } from "../../numeric/matrix.js";
import { filter } from "../../result/filter.js";
import { resolveResult, returnsOf, type Filtered } from "../../result/filtered.js";
import { isFit, type Fit } from "../../result/fit.js";
import { moments } from "../../result/moments.js";
import { scoresOf } from "../../result/scores.js";
import { standardised } from "../result.js";
import { powerOf, times } from "../square.js";

/** For one parameter: the slope of each z in it, and each date's part of its error. */
export interface Influence {
  slopes: Float64Array;
  errors: Float64Array;
}

/** Of a standard error. */
const STEP = 1e-4;

/** Null if the model allows no step either way. */
function slopesIn(fit: Fit, name: string, returns: Float64Array, z: Float64Array): Float64Array | null {
  const { realized, ...equations } = fit.regressors;
  const columns = Object.fromEntries(
    Object.entries(equations).map(([equation, own]) => [OPTION_OF[equation as keyof typeof OPTION_OF], own]),
  );
  const along = (step: number): Float64Array => {
    const params = { ...fit.params, [name]: fit.params[name] + step };
    delete params[derivedName(resolveResult(fit).spec) ?? ""];
    const model = { ...fit.model, params };
    if (fit.targeting !== false) params.omega *= (1 - moments(model).persistence) / (1 - fit.persistence);
    const slopes = standardised(filter(returns, model, { ...columns, realized }));
    for (let t = 0; t < z.length; t++) slopes[t] = (slopes[t] - z[t]) / step;
    return slopes;
  };
  const step = STEP * fit.standardErrors[name]!;
  return unlessRefused(
    () => along(step),
    () =>
      unlessRefused(
        () => along(-step),
        () => null,
      ),
  );
}

/**
 * An estimate errs by M·Σs, for scores s with outer product J = LL′. M is the symmetric matrix with M·J·M equal to
 * the fit's covariance V, which under the sandwich is the inverse Hessian: M = L′⁻¹·(L′VL)^½·L⁻¹.
 */
function errorsOf(fit: Fit, names: string[], scores: Float64Array[]): Float64Array[] {
  const k = names.length;
  const { factor, rows } = cholesky(crossProducts(scores), 1e-12);
  if (rows < k) return rows === 0 ? [] : errorsOf(fit, names.slice(0, rows), scores.slice(0, rows));
  const columns = names.map((_, j) => names.map((_, i) => (i < j ? 0 : factor[i * k + j])));
  const covariance = names.flatMap((row) => names.map((column) => fit.covarianceMatrix[row][column]));
  const root = powerOf(Float64Array.from(congruence(covariance, columns)), 0.5);
  const inverse = solveLower(
    factor,
    names.map((_, j) => new Float64Array(k).with(j, 1)),
  );
  const flat = Float64Array.from(inverse.flatMap((own) => [...own]));
  const traded = scores[0].length < fit.observations && tradedRows(fit, scores[0].length);
  return inverse.map((column) => {
    const weights = times(flat, times(root, column));
    const own = new Float64Array(scores[0].length);
    scores.forEach((score, j) => addScaled(own, weights[j], score));
    if (!traded) return own;
    const errors = new Float64Array(fit.observations);
    traded.forEach((t, at) => (errors[t] = own[at]));
    return errors;
  });
}

export function marginInfluences(margin: Filtered, z: Float64Array): Influence[] {
  // A series that was only demeaned has the error of its mean. Its scale cancels.
  if (!isFit(margin)) return [{ slopes: z.map(() => -1), errors: z.map((own) => own / z.length) }];
  const scores = Object.entries(
    unlessRefused(
      () => scoresOf(margin),
      () => ({}),
    ),
  ).filter(([name]) => name in margin.covarianceMatrix) as [string, Float64Array][];
  if (scores.length === 0) return [];
  const returns = returnsOf(margin);
  return errorsOf(
    margin,
    scores.map(([name]) => name),
    scores.map(([, own]) => own),
  ).flatMap((errors, i) => {
    const slopes = slopesIn(margin, scores[i][0], returns, z);
    return slopes ? [{ slopes, errors }] : [];
  });
}
