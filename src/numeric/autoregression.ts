// The Durbin–Levinson recursion between an autoregression's coefficients and its partial
// autocorrelations. The process is stationary exactly when every partial lies within (−1, 1).
import { minus, times, type Jet } from "./jet.js";

export function fromPartials(partials: readonly Jet[]): Jet[] {
  let phi: Jet[] = [];
  for (const partial of partials) {
    const lower = phi;
    phi = [...lower.map((value, j) => minus(value, times(partial, lower[lower.length - 1 - j]))), partial];
  }
  return phi;
}

/** The best predictors of orders 1 to p; null if the process is not stationary. */
function predictors(phi: readonly number[]): (readonly number[])[] | null {
  const all: (readonly number[])[] = [];
  for (let current = phi; current.length > 0;) {
    const higher = current;
    const partial = higher[higher.length - 1];
    if (!(Math.abs(partial) < 1)) return null;
    all.unshift(higher);
    current = higher
      .slice(0, -1)
      .map((value, j) => (value + partial * higher[higher.length - 2 - j]) / (1 - partial * partial));
  }
  return all;
}

export function toPartials(phi: readonly number[]): number[] | null {
  return predictors(phi)?.map((predictor) => predictor[predictor.length - 1]) ?? null;
}

/** The autocovariances at lags 0 to p under noise of variance 1; null if they do not exist. */
export function autocovariances(phi: readonly number[]): number[] | null {
  const all = predictors(phi);
  if (all === null) return null;
  const result = [all.reduce((variance, predictor, m) => variance / (1 - predictor[m] * predictor[m]), 1)];
  all.forEach((predictor, m) =>
    result.push(predictor.reduce((sum, value, j) => sum + value * result[m - j], 0)),
  );
  return result;
}

/** y[t] = x[t] + Σ phi_i·y[t−i] for `length` steps, with x zero past its end. */
export function impulseResponse(x: readonly number[], phi: readonly number[], length: number): number[] {
  const y: number[] = [];
  for (let t = 0; t < length; t++) {
    let value = t < x.length ? x[t] : 0;
    for (let i = 1; i <= Math.min(t, phi.length); i++) value += phi[i - 1] * y[t - i];
    y.push(value);
  }
  return y;
}
