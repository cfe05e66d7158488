// The long-run moments E[h] and E[h²] that a model implies.
import { layout } from "../kernel/model.js";
import { autocovariances, impulseResponse } from "../numeric/autoregression.js";
import { sumOf } from "../numeric/matrix.js";
import { exp, gammaln, ln, pow } from "../numeric/special.js";
import { coefficients, lawOf, type ResolvedModel } from "./resolve.js";
import type { MeanEffects } from "../result/filtered.js";
import { isExponential } from "./specification.js";
import { newsMoments, persistenceOf, powerOf } from "./terms.js";

/** The coefficients of the level's recursion, padded to one length. */
export interface Lags {
  alpha: number[];
  gamma: number[];
  beta: number[];
}

export function lagsOf(model: ResolvedModel): Lags {
  const length = Math.max(model.spec.variance.arch, model.spec.variance.garch);
  const padded = (group: number): number[] => {
    const values = coefficients(model, group);
    while (values.length < length) values.push(0);
    return values;
  };
  return { alpha: padded(layout.ALPHA), gamma: padded(layout.GAMMA), beta: padded(layout.BETA) };
}

export function persistence({ spec, terms }: ResolvedModel): number {
  return spec.family.integrated ? 1 : persistenceOf(spec, terms).value;
}

/** At the limit that `fit` sets, the long-run level is a million times omega and no path comes near it. */
export function isAtLimit(decay: number): boolean {
  return Math.abs(decay) > 1 - 2e-6;
}

/** E[v], the mean of σ^δ or of log h. `effect` is the mean effect of the variance regressors. */
export function longRunLevel(model: ResolvedModel, effect = 0): number {
  const decay = persistence(model);
  return Math.abs(decay) < 1 ? (model.params.omega + effect) / (1 - decay) : Infinity;
}

/** Σ_k ψa[k]·ψb[k] for the impulse responses to the lag weights a and b, from the recursion's autocovariances. */
function quadraticForm(covariances: readonly number[], a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++)
    for (let j = 0; j < b.length; j++) total += a[i] * b[j] * covariances[Math.abs(i - j)];
  return total;
}

/**
 * In the power family v is an autoregression driven by the surprises in its news, which have a variance
 * of E[v²] times that of the news of z. So Var v = K·E[v²], and this is K. It takes E|z|^(2δ) and its part for z < 0.
 */
export function varianceShare(model: ResolvedModel, [whole, negative]: [number, number]): number {
  const { alpha, gamma, beta } = lagsOf(model);
  const { size, sign } = newsMoments(model.spec, model.terms);
  const covariances = autocovariances(beta.map((b, i) => b + alpha[i] * size.value + gamma[i] * sign.value));
  if (covariances === null) return Infinity;
  if (alpha.every((a, i) => a === 0 && gamma[i] === 0)) return 0;
  if (whole === Infinity) return Infinity;
  const response = (a: number[], b: number[]): number => quadraticForm(covariances, a, b);
  return (
    (whole - size.value ** 2) * response(alpha, alpha) +
    2 * (negative - size.value * sign.value) * response(alpha, gamma) +
    (negative - sign.value ** 2) * response(gamma, gamma)
  );
}

/** With one lag v = ω + A·v, so for a whole s the binomial theorem gives E[v^s] from the moments of A. */
function exactRatio(multiplierMoment: (order: number) => number, decay: number, s: number): number {
  const ratios = [1];
  const moments = [1];
  for (let n = 1; n <= s; n++) {
    moments.push(n === 1 ? decay : multiplierMoment(n));
    if (moments[n] >= 1) return Infinity;
    let total = 0;
    for (let j = 0, binomial = 1; j < n; binomial *= (n - j) / ++j)
      total += binomial * pow(1 - decay, n - j) * moments[j] * ratios[j];
    ratios.push(total / (1 - moments[n]));
  }
  return ratios[s];
}

/**
 * E[v^s]/E[v]^s in the power family. Where no closed form exists, v is taken to be inverse gamma, which
 * is its diffusion limit, with the shape at which E[v^s] becomes infinite just when E[A^s] reaches 1.
 */
function powerRatio(model: ResolvedModel, s: number): number {
  if (Math.abs(s - 1) < 1e-6) return 1;
  const law = lawOf(model);
  if (s === 2)
    return (
      1 /
      Math.max(1 - varianceShare(model, law.absoluteMoments(2 * powerOf(model.spec, model.terms).value)), 0)
    );
  const { alpha, gamma, beta } = lagsOf(model);
  const [a, g, b] = [alpha, gamma, beta].map(sumOf);
  const delta = powerOf(model.spec, model.terms).value;
  if (a === 0 && g === 0) return 1;
  if (s * delta >= law.tailIndex) return Infinity;
  const decay = persistence(model);
  const multiplierMoment = (order: number): number =>
    law.expect((z) => pow(b + (z < 0 ? a + g : a) * pow(Math.abs(z), delta), order));
  if (beta.length === 1 && Number.isInteger(s)) return exactRatio(multiplierMoment, decay, s);

  // Spreading the news over more lags smooths v, by the same factor as it does for s = 2.
  const { size, sign } = newsMoments(model.spec, model.terms);
  const news = alpha.map((value, i) => value * size.value + gamma[i] * sign.value);
  const covariances = autocovariances(news.map((value, i) => value + beta[i])) ?? [];
  const response = quadraticForm(covariances, news, news);
  const smoothing = (response * (1 - decay * decay)) / sumOf(news) ** 2;
  const share = (smoothing * (multiplierMoment(s) - pow(decay, s))) / ((s - 1) * (1 - pow(decay, s)));
  if (!(share > 1e-6)) return 1;
  const shape = 1 + 1 / share;
  return shape > s ? exp(gammaln(shape - s) - gammaln(shape) + s * ln(shape - 1)) : Infinity;
}

const SERIES_TERMS = 60;
const EXPLICIT_LAGS = 400;

/** log E[h^r] − r·E[log h] in EGARCH: Σ_j log E exp(r·(a_j·(|z| − E|z|) + g_j·z)) over the impulse responses. */
function exponentialLogRatio(model: ResolvedModel, r: number): number {
  const { alpha, gamma, beta } = lagsOf(model);
  if (autocovariances(beta) === null) return Infinity;
  // The coefficients E[|z|^n·1[side]]/n! of the two half-line moment generating functions.
  const [left, right] = [new Float64Array(SERIES_TERMS), new Float64Array(SERIES_TERMS)];
  const { nodes, weights } = lawOf(model).rule();
  nodes.forEach((z, i) => {
    const side = z < 0 ? left : right;
    if (Math.abs(z) > layout.LARGEST_ERROR) return;
    for (let n = 0, term = weights[i]; n < SERIES_TERMS && term > 1e-30; term *= Math.abs(z) / ++n)
      side[n] += term;
  });
  const mass = left[0] + right[0];
  const logMean = (a: number, g: number): number => {
    let [down, up] = [0, 0];
    for (let n = Math.abs(a) + Math.abs(g) < 0.02 ? 10 : SERIES_TERMS - 1; n >= 0; n--)
      [down, up] = [down * (a - g) + left[n], up * (a + g) + right[n]];
    return ln((down + up) / mass) - ((a - g) * left[1] + (a + g) * right[1]) / mass;
  };
  const [a, g] = [alpha, gamma].map((news) =>
    impulseResponse(
      news.map((value) => r * value),
      beta,
      EXPLICIT_LAGS + 1,
    ),
  );
  let total = 0;
  for (let j = 0; j < EXPLICIT_LAGS; j++) total += logMean(a[j], g[j]);
  // Later terms are small, hence quadratic in responses that by now fall geometrically.
  const [last, before] = [EXPLICIT_LAGS, EXPLICIT_LAGS - 1].map((j) => a[j] * a[j] + g[j] * g[j]);
  if (last > 1e-16 && last < before)
    total += logMean(a[EXPLICIT_LAGS], g[EXPLICIT_LAGS]) / (1 - last / before);
  return Number.isNaN(total) ? Infinity : total;
}

/** E[h^r], or Infinity. `effect` is the mean effect of the variance regressors. */
export function varianceMoment(model: ResolvedModel, r: number, effect = 0): number {
  const level = longRunLevel(model, effect);
  if (level === Infinity) return Infinity;
  if (isExponential(model.spec)) return exp(r * level + exponentialLogRatio(model, r));
  const s = (2 * r) / powerOf(model.spec, model.terms).value;
  if (level <= 0) return 0;
  return s === 1 ? level : pow(level, s) * powerRatio(model, s);
}

/** E[ε²]. At the limit of the persistence there is none, unless targeting has set it. */
export function longRunVariance(
  model: ResolvedModel,
  { effect, scale }: MeanEffects,
  targeted: boolean,
): number {
  return !targeted && isAtLimit(persistence(model)) ? Infinity : scale * varianceMoment(model, 1, effect);
}

/** The variance at the long-run level of the recursion: a typical value even where E[h] is infinite. */
export function restingVariance(model: ResolvedModel, effect = 0): number {
  const level = longRunLevel(model, effect);
  return isExponential(model.spec) ? exp(level) : pow(level, 2 / powerOf(model.spec, model.terms).value);
}
