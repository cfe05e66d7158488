import { checkFittable } from "../distribution/registry.js";
import type { Warning } from "../input/error.js";
import { fields, isRecord, parse } from "../input/options.js";
import { impossible } from "../input/parameters.js";
import { checkLength } from "../input/series.js";
import { Pass, type FilteredSeries, type VarianceBounds, type Wants } from "../kernel/index.js";
import { persistence } from "../model/long-run.js";
import { readColumnsFor } from "../model/measure.js";
import type { Model } from "../model/options.js";
import { columnFields, mapColumns, type ColumnOptions, type Regressors } from "../model/regressors.js";
import { resolveModel, type ResolvedModel } from "../model/resolve.js";
import { rowsOf, tradedRows } from "../model/rows.js";
import { checkCount, loadSample, type Sample } from "../model/sample.js";
import { longestLag, toModel } from "../model/specification.js";
import { coefficientsOf } from "../model/terms.js";
import { boundsAfter, boundsAround, boundWarning, canRunAway } from "./bounds.js";
import { extremesOf, raisedCeiling, runawayOf } from "./bounds.js";
import { longRunVariance, meanEffects, pastOf, scaleAt, type Filtered } from "./filtered.js";
import { measureWarnings, outlierWarnings } from "./warnings/data.js";

export const columnSchema = fields(columnFields);

/** No real change of regime takes a variance this many times above or below the sample's. */
const RUNAWAY = 1e6;
/** In place of the least variance of a sample that the model was not fitted to, as a share of its mean square. */
const USUAL_LEAST = 0.1;

const VALUE: Wants = { derivatives: "none" };

/** Runs a sample through a model. Throws unless the likelihood is finite. */
export function runModel(
  { spec, terms }: ResolvedModel,
  { series }: Sample,
  bounds?: VarianceBounds,
  wants = VALUE,
): Pass {
  const pass = series.evaluate(coefficientsOf(spec, terms, wants !== VALUE), wants, { bounds });
  if (Number.isFinite(pass.value)) return pass;
  return impossible("These parameters drive the variance of this series to zero, below it or to infinity.");
}

/** Gives each row that does not count the variance that a trade in its place would have had. */
export function fillIdleRows(model: ResolvedModel, result: Filtered, from = 0): void {
  const { conditionalVariance: h, observations } = result;
  if (h[observations - 1] === 0) {
    const last = mapColumns(result.regressors, (column) => column.subarray(-1));
    // Any return and measure but zero will do, since a variance is known before them.
    last.realized &&= Float64Array.of(1);
    const trade = loadSample(model.spec, [Number.MIN_VALUE], last, "filter", pastOf(result, model));
    const pass = runModel(model, trade, boundsAfter(model.spec, result));
    [h[observations - 1]] = pass.filtered().conditionalVariance;
  }
  for (let t = observations - 2; t >= from; t--)
    if (h[t] === 0) h[t] = h[t + 1] * (scaleAt(result, t) / scaleAt(result, t + 1));
}

/** A pass's series in the user's units, with zeros in the rows that do not count. There is no pass if none does. */
export function seriesOf(
  { spec }: ResolvedModel,
  { rows, length, unit }: Sample,
  pass?: Pass,
): FilteredSeries {
  const own = pass?.filtered(unit, spec.mean.ar);
  if (own && length === rows.observations) return own;
  const [conditionalVariance, residuals] = [own?.conditionalVariance, own?.residuals].map((values) => {
    const series = new Float64Array(rows.observations);
    tradedRows(rows, length).forEach((t, k) => (series[t] = values![k]));
    return series;
  });
  return { conditionalVariance, residuals, lastDeviations: own?.lastDeviations ?? [] };
}

/** What a pass says of its model as a whole. */
export function totalsOf(
  model: ResolvedModel,
  { rows, length, unit }: Sample,
  regressors: Regressors,
  pass: Pass,
  targeted: boolean,
): Pick<Filtered, "logLikelihood" | "persistence" | "unconditionalVariance"> {
  return {
    logLikelihood: pass.value + pass.penalty - pass.measurement - length * Math.log(unit),
    persistence: persistence(model),
    unconditionalVariance: longRunVariance(model, meanEffects(model, rows, regressors), targeted),
  };
}

/** The result of a pass that ran `model` on `sample`. */
export function collect(
  model: ResolvedModel,
  sample: Sample,
  regressors: Regressors,
  pass: Pass,
  targeted = false,
): Filtered {
  const { rows } = sample;
  const totals = totalsOf(model, sample, regressors, pass, targeted);
  const { conditionalVariance, residuals, lastDeviations } = seriesOf(model, sample, pass);
  const result: Filtered = {
    model: toModel(model.spec, model.params),
    params: model.params,
    logLikelihood: totals.logLikelihood,
    observations: rows.observations,
    persistence: totals.persistence,
    unconditionalVariance: totals.unconditionalVariance,
    conditionalVariance,
    residuals,
    regressors,
    lastDeviations,
    warnings: [],
  };
  if (regressors.realized) result.jointLogLikelihood = result.logLikelihood + pass.measurement;
  if (rows.skipped || rows.heldBack) fillIdleRows(model, Object.assign(result, rows));
  return result;
}

/** What is doubtful about a pass. `which` names its returns. */
export function passWarnings({ spec }: ResolvedModel, pass: Pass, which: string): Warning[] {
  const warnings = outlierWarnings(pass.residualSummary().largestSquare);
  return pass.bounded === 0 ? warnings : [boundWarning(spec, `for ${pass.bounded} of ${which}`), ...warnings];
}

/** Bounds, if the filter runs away without them. */
function boundsNeeded({ spec, terms }: ResolvedModel, { series }: Sample): VarianceBounds | undefined {
  if (!canRunAway(spec)) return undefined;
  const pass = series.evaluate(coefficientsOf(spec, terms), VALUE);
  const { value, meanSquare } = pass;
  const strays = (h: number): boolean => h < meanSquare / RUNAWAY || h > meanSquare * RUNAWAY;
  const sound =
    Number.isFinite(value) && !(runawayOf(spec) && pass.filtered().conditionalVariance.some(strays));
  return sound ? undefined : boundsAround(spec, USUAL_LEAST * meanSquare, meanSquare);
}

/**
 * Runs returns through a model whose parameters are given; nothing is estimated. Regressors and a realized
 * measure go beside the model's fields or in the third argument. Throws a GarchError for bad data or parameters.
 * @example filter(otherReturns, result.model).conditionalVariance
 */
export function filter(
  returns: ArrayLike<number>,
  model: Model & ColumnOptions,
  options: ColumnOptions = {},
): Filtered {
  const { meanRegressors, varianceRegressors, scaleRegressors, realized, ...bare } = model ?? {};
  const resolved = resolveModel(isRecord(model) ? bare : model);
  checkFittable(resolved.spec.distribution);
  const fewest = Math.max(1, longestLag(resolved.spec));
  checkLength(returns, "returns", fewest);
  checkCount(rowsOf(resolved.spec, returns), fewest);
  const columns = {
    ...parse(columnSchema, { meanRegressors, varianceRegressors, scaleRegressors, realized }, "model"),
    ...parse(columnSchema, options),
  };
  const regressors = readColumnsFor(resolved.spec, columns, returns);
  const sample = loadSample(resolved.spec, returns, regressors, "filter");
  const bounds = boundsNeeded(resolved, sample);
  const pass = runModel(resolved, sample, bounds);
  const warnings = passWarnings(resolved, pass, "the returns");
  const result = Object.assign(collect(resolved, sample, regressors, pass), { warnings });
  warnings.push(...measureWarnings(resolved, result));
  if (bounds) result.varianceBounds = [bounds[0], raisedCeiling(bounds[1], [extremesOf(result).largest])];
  return result;
}
