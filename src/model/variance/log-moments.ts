// The long-run moments of a level v = log h, which is a sum of independent responses to past news.
import { autocovariances, impulseResponse } from "../../numeric/autoregression.js";
import { dot } from "../../numeric/matrix.js";

const EXPLICIT_LAGS = 400;

/**
 * log E[h^r] − r·E[log h]. `logMean` gives log E exp(Σ response·news) for one error, from r times the response of v
 * to each kind of its news.
 */
export function sumOverResponses(
  news: readonly number[][],
  beta: readonly number[],
  r: number,
  logMean: (responses: number[]) => number,
): number {
  if (autocovariances(beta) === null) return Infinity;
  const responses = news.map((weights) => impulseResponse(weights, beta, EXPLICIT_LAGS + 1));
  const at = (lag: number): number[] => responses.map((own) => r * own[lag]);
  let total = 0;
  for (let lag = 0; lag < EXPLICIT_LAGS; lag++) total += logMean(at(lag));
  // Later terms are small, hence quadratic in responses that by now fall geometrically.
  const [last, before] = [EXPLICIT_LAGS, EXPLICIT_LAGS - 1].map((lag) => dot(at(lag), at(lag)));
  if (last > 1e-16 && last < before) total += logMean(at(EXPLICIT_LAGS)) / (1 - last / before);
  return Number.isNaN(total) ? Infinity : total;
}
