/** The share of the variance that may still be owed to the pre-sample value. */
const FORGOTTEN = 0.05;
const LARGEST_PART = 0.2;

/**
 * How many observations pass before the recursion has forgotten its start, h[0]·(Σβ)^(t/lags) ≤ 0.05·h[t];
 * at most a fifth of them. Near a unit root the sample variance, which starts the recursion, can be many
 * times the variance at the start, so these observations' scores drift although no parameter changes.
 */
export function startUpLength(variances: Float64Array, betas: readonly number[]): number {
  const memory = betas.reduce((sum, beta) => sum + beta, 0);
  const decay = betas.length === 0 ? 0 : Math.abs(memory) ** (1 / betas.length);
  const most = Math.floor(LARGEST_PART * variances.length);
  let t = 0;
  for (let left = variances[0]; t < most && left > FORGOTTEN * variances[t]; left *= decay) t++;
  return t;
}
