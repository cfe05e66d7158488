// Ljung–Box and ARCH-LM on squared standardised residuals. Under heavy tails one chance pair of large
// squares makes a large autocorrelation, which chi-squared does not expect. The errors of a correct model
// are independent, so the p-values come from shuffling them instead.
import { cholesky, dot, solve } from "../numeric/matrix.js";
import { standardise, varyingSquares } from "../numeric/sample-moments.js";
import { chiSquaredTail } from "../numeric/tail-probability.js";
import { ARCH_VERDICTS, archLM } from "./arch-lm.js";
import { autocorrelations } from "./autocorrelation.js";
import { CLUSTERING_VERDICTS, ljungBoxOfSquares, ljungBoxStatistic } from "./ljung-box.js";
import { simulatedPValue } from "./monte-carlo.js";
import { shuffledAutocorrelations } from "./shuffle.js";
import { untestable, withPValue, type TestResult } from "./test-result.js";

const MOST_SHUFFLES = 499;
const FEWEST_SHUFFLES = 199;
/** Shuffles times observations. A series too long for the fewest shuffles is judged by chi-squared. */
const MOST_WORK = 10_000_000;

/** The R² of an autoregression, r′R⁻¹r, from its autocorrelations. */
function yuleWalkerFit(r: number[]): number {
  const toeplitz: number[] = [];
  for (let i = 0; i < r.length; i++)
    for (let j = 0; j < r.length; j++) toeplitz.push(i === j ? 1 : r[Math.abs(i - j) - 1]);
  const factor = cholesky(toeplitz, r.length);
  return factor ? dot(r, solve(factor, r)) : 1;
}

/**
 * Tests for volatility clustering left in standardised residuals. `fitted` counts the estimated lags of the
 * variance. It only widens Ljung–Box's window: they do not each take a degree of freedom (Li and Mak 1994).
 */
export function remainingClustering(
  z: Float64Array,
  fitted: number,
): { ljungBoxSquares: TestResult; archLM: TestResult } {
  const portmanteau = ljungBoxOfSquares(z, { fitted });
  const varies = z.some((value) => value !== z[0]);
  const regression = varies ? archLM(z) : untestable("the residuals do not vary.");
  const squares = varyingSquares(z.slice());
  if (!squares) return { ljungBoxSquares: portmanteau, archLM: regression };

  const { lags } = portmanteau;
  const ljungBoxSquares = (pValue: number): TestResult => ({
    ...withPValue(portmanteau, pValue, CLUSTERING_VERDICTS),
    degreesOfFreedom: lags,
  });
  const shuffles = Math.min(MOST_SHUFFLES, Math.floor(MOST_WORK / z.length));
  if (shuffles < FEWEST_SHUFFLES)
    return {
      ljungBoxSquares: ljungBoxSquares(chiSquaredTail(portmanteau.statistic, lags)),
      archLM: regression,
    };

  const observed = Array.from(autocorrelations(squares, lags));
  const shuffled = shuffledAutocorrelations(standardise(squares), lags);
  const pValueOf = (statistic: (r: number[]) => number): number =>
    simulatedPValue(statistic(observed), shuffles, (index) => statistic(shuffled(index)));
  const regressionFit = (r: number[]): number => z.length * yuleWalkerFit(r.slice(0, regression.lags));
  return {
    ljungBoxSquares: ljungBoxSquares(pValueOf((r) => ljungBoxStatistic(r, z.length))),
    archLM: regression.degreesOfFreedom
      ? withPValue(regression, pValueOf(regressionFit), ARCH_VERDICTS)
      : regression,
  };
}
