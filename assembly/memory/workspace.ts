// The memory of a fit. Series are full length. Columns hold one block; a table is one column per slot.
// A "tangent" is a derivative with respect to a parameter, carried forwards. An "adjoint" is the
// derivative of the whole criterion with respect to a value, carried backwards.
import { isStepwise, reserveRings } from "../steps/rings";
import { recursion } from "../variance/recursion";
import { commit, MARGIN, releaseAll, reserve, reserveColumns, reserveSeries } from "./arena";
import { clear } from "../math/column";
import * as layout from "../layout";
import { count, INPUTS, OUTPUTS, PARAMETERS, residualSlots } from "./model";
import { setting, SETTINGS, slot, varianceLags } from "./model";
import { bytes } from "./access";

// Series
export let returns: usize;
/** u = y − mu − x′b */
export let deviations: usize;
/** ε, net of the scale regressors; without any, the next is the same series. */
export let residuals: usize;
export let unscaledResiduals: usize;
/** exp(−c′x/2) of the scale regressors. */
export let inverseScales: usize;
/** The news that alpha multiplies: |ε|^δ, or |z| − E|z|. */
export let sizeNews: usize;
/** The news that gamma multiplies: |ε|^δ·1[ε < 0], or z. */
export let signNews: usize;
/** v, the quantity that the recursion runs on: σ^δ, or log h. */
export let levels: usize;
/** 1/σ */
export let precisions: usize;
export let levelAdjoints: usize;
export let residualAdjoints: usize;
/** The part of the scaled residuals' adjoints that acts through later variances. */
export let newsAdjoints: usize;
export let weights: usize;
export let tangentSlopes: usize;
/** The returns as singles, four to a vector. */
export let segments: usize;

// Tables of tangents
export let residualTangents: usize;
export let unscaledTangents: usize;
export let sizeTangents: usize;
export let signTangents: usize;
export let levelTangents: usize;
export let logVarianceTangents: usize;
export let scoreColumns: usize;
/** One column per lag. */
export let lagColumns: usize;

// One value per slot: the gradient, and the slopes of the sample moments and of the pre-sample level.
export let gradient: usize;
export let squareSlopes: usize;
export let sizeSlopes: usize;
export let signSlopes: usize;
export let presampleSlopes: usize;
export let growthSlopes: usize;

// Matrices
export let hessian: usize;
export let crossTerms: usize;
export let outerProduct: usize;

let regressors: usize;
let scores: usize;
let seriesStride: usize;

export function length(): i32 {
  return setting(layout.LENGTH);
}

export function meanRegressor(index: i32): usize {
  return regressors + (index as usize) * seriesStride;
}

export function varianceRegressor(index: i32): usize {
  return meanRegressor(count(layout.MEAN_REGRESSOR) + index);
}

export function scaleRegressor(index: i32): usize {
  return varianceRegressor(count(layout.VARIANCE_REGRESSOR) + index);
}

export function logMeasures(): usize {
  return scaleRegressor(count(layout.SCALE_REGRESSOR));
}

export function scoreSeries(index: i32): usize {
  return scores + (index as usize) * seriesStride;
}

export function clearPast(series: usize): void {
  clear(series - bytes(MARGIN), MARGIN);
}

export function clearFuture(series: usize): void {
  clear(series + bytes(length()), MARGIN);
}

function reserveMany(series: i32): usize {
  const first = reserveSeries(length());
  for (let i = 1; i < series; i++) reserveSeries(length());
  return first;
}

/** Lays out the memory for the current settings; false when it does not fit. */
export function openWorkspace(withScores: bool): bool {
  const slots = slot(layout.SLOT_COUNT);
  const varianceSlots = slot(layout.SHAPE);
  const scales = count(layout.SCALE_REGRESSOR);
  releaseAll();
  gradient = reserve(slots);
  squareSlopes = reserve(slots);
  sizeSlopes = reserve(slots);
  signSlopes = reserve(slots);
  presampleSlopes = reserve(slots);
  growthSlopes = reserve(slots);
  hessian = reserve(slots * slots);
  crossTerms = reserve(slots * slots);
  outerProduct = reserve((slots + 1) * (slots + 1));
  residualTangents = reserveColumns(residualSlots());
  sizeTangents = reserveColumns(varianceSlots);
  signTangents = reserveColumns(varianceSlots);
  levelTangents = reserveColumns(varianceSlots);
  logVarianceTangents = reserveColumns(varianceSlots);
  scoreColumns = reserveColumns(slots + 1);
  lagColumns = reserveColumns(varianceLags());
  returns = reserveSeries(length());
  residuals = reserveSeries(length());
  seriesStride = residuals - returns;
  levels = reserveSeries(length());
  sizeNews = reserveSeries(length());
  precisions = reserveSeries(length());
  levelAdjoints = reserveSeries(length());
  signNews = reserveSeries(length());
  deviations = reserveSeries(length());
  residualAdjoints = reserveSeries(length());
  weights = reserveSeries(length());
  tangentSlopes = reserveSeries(length());
  regressors = reserveMany(count(layout.MEAN_REGRESSOR) + count(layout.VARIANCE_REGRESSOR) + scales + 1);
  segments = reserve(length() / 2 + 2);
  unscaledResiduals = residuals;
  unscaledTangents = residualTangents;
  if (scales > 0) {
    unscaledResiduals = reserveSeries(length());
    unscaledTangents = reserveColumns(slot(layout.SCALE_REGRESSOR));
    inverseScales = reserveSeries(length());
    newsAdjoints = reserveSeries(length());
  }
  if (isStepwise()) reserveRings();
  recursion.reserve(length());
  scores = reserveMany(withScores ? slots : 0);
  if (!commit()) return false;
  for (let j = 0; j < count(layout.MEAN_REGRESSOR); j++) clearPast(meanRegressor(j));
  return true;
}

/** The address of one of layout's arrays. */
export function addressOf(array: i32, index: i32): usize {
  if (array == layout.SETTINGS_ARRAY) return SETTINGS;
  if (array == layout.INPUTS_ARRAY) return INPUTS;
  if (array == layout.OUTPUTS_ARRAY) return OUTPUTS;
  if (array == layout.PARAMETERS_ARRAY) return PARAMETERS;
  if (array == layout.GRADIENT_ARRAY) return gradient;
  if (array == layout.HESSIAN_ARRAY) return hessian;
  if (array == layout.OUTER_PRODUCT_ARRAY) return outerProduct;
  if (array == layout.SIZE_SLOPES_ARRAY) return sizeSlopes;
  if (array == layout.RETURNS_ARRAY) return returns;
  if (array == layout.DEVIATIONS_ARRAY) return deviations;
  // Results in the user's units are written over series that a finished pass no longer needs.
  if (array == layout.RESIDUALS_ARRAY) return levelAdjoints;
  if (array == layout.VARIANCES_ARRAY) return sizeNews;
  if (array == layout.WEIGHTS_ARRAY) return weights;
  if (array == layout.TANGENT_SLOPES_ARRAY) return tangentSlopes;
  return array == layout.REGRESSOR_ARRAY ? meanRegressor(index) : scoreSeries(index);
}
