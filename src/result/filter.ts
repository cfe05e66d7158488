import { GarchError, refuseCombination, type Warning } from "../input/error.js";
import { fields, isRecord, parse } from "../input/options.js";
import { checkLength } from "../input/series.js";
import { layout, output, setBounds, setHistory, setSetting, type VarianceBounds } from "../kernel/model.js";
import { pass, summariseResiduals, takeSeries, view } from "../kernel/series.js";
import { boundsAfter, boundsAround, boundWarning, canRunAway, raisedCeiling } from "./bounds.js";
import { longRunVariance, persistence } from "../model/long-run.js";
import type { Model } from "../model/options.js";
import {
  mapColumns,
  readRegressors,
  regressorFields,
  type RegressorOptions,
  type Regressors,
} from "../model/regressors.js";
import { resolveModel, type ResolvedModel } from "../model/resolve.js";
import { historyOf, meanEffects, scaleAt, type Filtered } from "./filtered.js";
import { rowsOf, tradedRows } from "../model/rows.js";
import { isExponential, longestLag, toModel } from "../model/specification.js";
import { uploadTerms } from "../model/terms.js";
import { checkCount, loadSample, type Sample } from "../model/sample.js";
import { outlierWarnings } from "./warnings/data.js";

export const regressorSchema = fields(regressorFields);

/** No real change of regime takes a variance this many times above or below the sample's. */
const RUNAWAY = 1e6;
/** In place of the least variance of a sample that the model was not fitted to, as a share of its mean square. */
const USUAL_LEAST = 0.1;

function tryModel({ spec, terms }: ResolvedModel, wanted = 0): number {
  if (spec.errors.form === "mixture")
    refuseCombination('"ged-mixture" is for simulation only. Use "ged" or "skew-ged".');
  uploadTerms(spec, terms, wanted !== 0);
  return pass(wanted);
}

/** Runs the loaded sample through a model and returns the log-likelihood. */
export function runModel(model: ResolvedModel, wanted = 0): number {
  const logLikelihood = tryModel(model, wanted);
  if (Number.isFinite(logLikelihood)) return logLikelihood;
  throw new GarchError(
    "invalid-parameter",
    "These parameters drive the variance of this series to zero, below it or to infinity.",
  );
}

/** Loads returns that follow a result, with its last state and its bounds. */
export function loadSequel(
  { spec }: ResolvedModel,
  result: Filtered,
  returns: ArrayLike<number>,
  regressors: Regressors,
): { sample: Sample; bounds: VarianceBounds | undefined } {
  const [history, bounds] = [historyOf(result), boundsAfter(spec, result)];
  const sample = loadSample(spec, returns, regressors, "continue");
  setSetting(layout.PRESAMPLE, layout.FROM_HISTORY);
  setHistory(history);
  setBounds(bounds);
  return { sample, bounds };
}

/** Gives each row that does not count the variance that a trade in its place would have had. */
export function fillIdleRows(model: ResolvedModel, result: Filtered, from = 0): void {
  const { conditionalVariance: h, observations } = result;
  if (h[observations - 1] === 0) {
    const last = mapColumns(result.regressors, (column) => column.subarray(-1));
    // Any return but zero will do, since a variance is known before its return.
    loadSequel(model, result, [Number.MIN_VALUE], last);
    runModel(model);
    h[observations - 1] = takeSeries(1, 1).conditionalVariance[0];
  }
  for (let t = observations - 2; t >= from; t--)
    if (h[t] === 0) h[t] = h[t + 1] * (scaleAt(result, t) / scaleAt(result, t + 1));
}

/** The series of the kernel's last pass, with zeros in the rows that do not count. */
export function collectSeries(
  { spec }: ResolvedModel,
  { rows, length, unit }: Sample,
): Pick<Filtered, "residuals" | "conditionalVariance" | "lastDeviations"> {
  const { ar } = spec.mean;
  const lastDeviations =
    ar === 0 ? [] : Array.from(view(layout.DEVIATIONS_ARRAY, length).subarray(-ar), (u) => u * unit);
  const { residuals, conditionalVariance } = takeSeries(length, unit);
  if (length === rows.observations) return { conditionalVariance, residuals, lastDeviations };
  const places = tradedRows(rows, length);
  const spread = (values: Float64Array): Float64Array => {
    const series = new Float64Array(rows.observations);
    places.forEach((t, k) => (series[t] = values[k]));
    return series;
  };
  return { conditionalVariance: spread(conditionalVariance), residuals: spread(residuals), lastDeviations };
}

/** The result of the kernel's last pass, which ran `model` on `sample`. */
export function collect(
  model: ResolvedModel,
  sample: Sample,
  regressors: Regressors,
  logLikelihood: number,
  { targeted = false, varianceBounds }: { targeted?: boolean; varianceBounds?: VarianceBounds } = {},
): Filtered {
  const { rows } = sample;
  const { conditionalVariance, residuals, lastDeviations } = collectSeries(model, sample);
  const result: Filtered = {
    model: toModel(model.spec, model.params),
    params: model.params,
    logLikelihood,
    observations: rows.observations,
    persistence: persistence(model),
    unconditionalVariance: longRunVariance(model, meanEffects(model, rows, regressors), targeted),
    conditionalVariance,
    residuals,
    regressors,
    lastDeviations,
    warnings: [],
  };
  if (varianceBounds) result.varianceBounds = varianceBounds;
  if (rows.skipped || rows.heldBack) fillIdleRows(model, Object.assign(result, rows));
  return result;
}

/** What is doubtful about the kernel's last pass. `which` names its returns. */
export function passWarnings({ spec }: ResolvedModel, which: string): Warning[] {
  const held = output(layout.BOUNDED_COUNT);
  const warnings = outlierWarnings(summariseResiduals().largestSquare);
  return held === 0 ? warnings : [boundWarning(spec, `for ${held} of ${which}`), ...warnings];
}

/** Of the kernel's last pass. */
function hasRunAway({ spec }: ResolvedModel, { length }: Sample, logLikelihood: number): boolean {
  if (!Number.isFinite(logLikelihood)) return true;
  if (!isExponential(spec)) return false;
  const meanSquare = output(layout.MEAN_SQUARE);
  const { conditionalVariance } = takeSeries(length, 1);
  return conditionalVariance.some((h) => h < meanSquare / RUNAWAY || h > meanSquare * RUNAWAY);
}

function runFilter(returns: ArrayLike<number>, model: ResolvedModel, regressors: Regressors): Filtered {
  const sample = loadSample(model.spec, returns, regressors, "filter");
  let bounds: VarianceBounds | undefined;
  if (canRunAway(model.spec) && hasRunAway(model, sample, tryModel(model))) {
    const meanSquare = output(layout.MEAN_SQUARE);
    setBounds((bounds = boundsAround(model.spec, USUAL_LEAST * meanSquare, meanSquare)));
  }
  const logLikelihood = runModel(model);
  const warnings = passWarnings(model, "the returns");
  const result = collect(model, sample, regressors, logLikelihood, { varianceBounds: bounds });
  if (bounds) bounds[1] = raisedCeiling(bounds[1], historyOf(result, Infinity).scaledResiduals);
  return { ...result, warnings };
}

/**
 * Runs returns through a model whose parameters are given; nothing is estimated. Regressor columns go
 * beside the model's fields or in the third argument. Throws a GarchError for bad data or parameters.
 * @example filter(otherReturns, result.model).conditionalVariance
 */
export function filter(
  returns: ArrayLike<number>,
  model: Model & RegressorOptions,
  options: RegressorOptions = {},
): Filtered {
  const { meanRegressors, varianceRegressors, scaleRegressors, ...bare } = model ?? {};
  const resolved = resolveModel(isRecord(model) ? bare : model);
  const fewest = Math.max(1, longestLag(resolved.spec));
  checkLength(returns, "returns", fewest);
  checkCount(rowsOf(resolved.spec, returns), fewest);
  const columns = {
    ...parse(regressorSchema, { meanRegressors, varianceRegressors, scaleRegressors }, "model"),
    ...parse(regressorSchema, options),
  };
  const regressors = readRegressors(columns, returns.length, resolved.spec.regressors);
  return runFilter(returns, resolved, regressors);
}
