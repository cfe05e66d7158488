// The long-run moments of a level v = σ^δ.
import type { Law } from "../../distribution/family.js";
import type { Terms } from "../../kernel/index.js";
import { autocovariances } from "../../numeric/autoregression.js";
import type { Jet } from "../../numeric/jet.js";
import { sumOf } from "../../numeric/matrix.js";
import { integrate } from "../../numeric/quadrature.js";
import { exp, gammaln, ln, pow } from "../../numeric/special.js";
import { persistence } from "../long-run.js";
import type { ResolvedModel } from "../resolve.js";
import type { Specification } from "../specification.js";
import { lagsOf, lawOf, powerOf } from "../terms.js";

/** The two kinds of news of an error z, which the level multiplies. */
export interface News {
  of(z: number, delta: number): [size: number, sign: number];
  expected(spec: Specification, terms: Terms): { size: Jet; sign: Jet };
  /** E[size²], E[size·sign] and E[sign²]. A kurtosis stands in for the law's own, with symmetry. */
  products(law: Law, delta: number, kurtosis?: number): [number, number, number];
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
 * of E[v²] times that of the news of z. So Var v = K·E[v²], and this is K.
 */
export function varianceShare(model: ResolvedModel, news: News, kurtosis?: number): number {
  const { alpha, gamma, beta } = lagsOf(model.terms);
  const { size, sign } = news.expected(model.spec, model.terms);
  const delta = powerOf(model.spec, model.terms).value;
  const [ofSize, ofBoth, ofSign] = news.products(lawOf(model), delta, kurtosis);
  const covariances = autocovariances(beta.map((b, i) => b + alpha[i] * size.value + gamma[i] * sign.value));
  if (covariances === null) return Infinity;
  if (alpha.every((a, i) => a === 0 && gamma[i] === 0)) return 0;
  if (ofSize === Infinity) return Infinity;
  const response = (a: number[], b: number[]): number => quadraticForm(covariances, a, b);
  return (
    (ofSize - size.value ** 2) * response(alpha, alpha) +
    2 * (ofBoth - size.value * sign.value) * response(alpha, gamma) +
    (ofSign - sign.value ** 2) * response(gamma, gamma)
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
export function powerRatio(model: ResolvedModel, news: News, s: number): number {
  if (Math.abs(s - 1) < 1e-6) return 1;
  if (s === 2) return 1 / Math.max(1 - varianceShare(model, news), 0);
  const law = lawOf(model);
  const { alpha, gamma, beta } = lagsOf(model.terms);
  const [a, g, b] = [alpha, gamma, beta].map(sumOf);
  const delta = powerOf(model.spec, model.terms).value;
  if (a === 0 && g === 0) return 1;
  if (s * delta >= law.tailIndex) return Infinity;
  const decay = persistence(model);
  const multiplierMoment = (order: number): number =>
    integrate(law.rule(), (z) => {
      const [size, sign] = news.of(z, delta);
      return pow(Math.max(b + a * size + g * sign, 0), order);
    });
  if (beta.length === 1 && Number.isInteger(s)) return exactRatio(multiplierMoment, decay, s);

  // Spreading the news over more lags smooths v, by the same factor as it does for s = 2.
  const { size, sign } = news.expected(model.spec, model.terms);
  const weights = alpha.map((value, i) => value * size.value + gamma[i] * sign.value);
  const covariances = autocovariances(weights.map((value, i) => value + beta[i])) ?? [];
  const response = quadraticForm(covariances, weights, weights);
  const smoothing = (response * (1 - decay * decay)) / sumOf(weights) ** 2;
  const share = (smoothing * (multiplierMoment(s) - pow(decay, s))) / ((s - 1) * (1 - pow(decay, s)));
  if (!(share > 1e-6)) return 1;
  const shape = 1 + 1 / share;
  return shape > s ? exp(gammaln(shape - s) - gammaln(shape) + s * ln(shape - 1)) : Infinity;
}
