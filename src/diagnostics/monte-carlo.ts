/** The least value that counts as reaching a statistic, so that rounding error cannot break a tie. */
export function allowingTies(statistic: number): number {
  return statistic * (1 - 1e-9) - 1e-9;
}

/**
 * The chance that `draw`, a statistic simulated under the null hypothesis, reaches the observed one. This is
 * Besag and Clifford's sequential p-value: it stops as soon as it is sure to be 5% or more, has the right
 * size for any number of draws, and is at least 1/(mostDraws + 1).
 */
export function simulatedPValue(
  observed: number,
  mostDraws: number,
  draw: (index: number) => number,
): number {
  const threshold = allowingTies(observed);
  const enough = Math.ceil((mostDraws + 1) / 20);
  let reached = 0;
  for (let index = 0; index < mostDraws; index++)
    if (draw(index) >= threshold && ++reached === enough) return reached / (index + 1);
  return (reached + 1) / (mostDraws + 1);
}
