// Goodness of fit on residuals whose centre is missing. The zeros that emptied it also bias the estimates,
// so the location, the scale and the estimated shapes are fitted again, to the counts themselves.
import type { ErrorFamily, Law, ShapeParameter } from "../distribution/family.js";
import type { Params } from "../input/parameters.js";
import { constant } from "../numeric/jet.js";
import { leastSumOfSquares, type Unknown } from "../numeric/least-squares.js";
import { median } from "../numeric/sample-moments.js";
import type { Flanks } from "./zero-returns.js";

/** An error distribution, and the parameters of it that were not estimated. */
export interface Hypothesis {
  errors: ErrorFamily;
  held: Params;
}

const MOST_GROUPS = 20;
/** The end groups hold about T·(π/2G)² values, which is 5 at G = 0.7·√T. */
const GROUPS_PER_ROOT = 0.7;
/** About the median of |z| at variance 1. */
const MEDIAN_SIZE = 0.6;
const LOCATION_OR_LOG_SCALE: Unknown = { start: 0, lower: -20, upper: 20 };

function shapeUnknowns({ errors, held }: Hypothesis): Unknown[] {
  const starts = errors.parameters.map(({ name, start }) => held[name] ?? start);
  return errors.parameters.flatMap((parameter, i) => {
    if (parameter.name in held) return [];
    const { lower, upper } = parameter.search ?? parameter;
    const start = parameter.search?.toCoordinate(starts[i], starts.slice(0, i)) ?? starts[i];
    return [{ start, lower: Math.max(lower, parameter.lowerGiven?.(held) ?? lower), upper }];
  });
}

function lawAt({ errors, held }: Hypothesis, coordinates: number[]): Law {
  const values: number[] = [];
  let next = 0;
  const valueOf = ({ search }: ShapeParameter, coordinate: number): number =>
    search?.toValue(constant(coordinate), values.map(constant)).value ?? coordinate;
  for (const parameter of errors.parameters)
    values.push(held[parameter.name] ?? valueOf(parameter, coordinates[next++]));
  return errors.law(values);
}

/**
 * The least Freeman–Tukey statistic 4·Σ (√count − √expected)² of the distribution outside the gap, which is
 * chi-squared like Pearson's. Group j ends at the sample quantile sin²(πj/2G): with the scale free, it takes
 * narrow groups in the tails to tell distributions apart. Null if there are too few values.
 */
export function flankFit(
  { z, gap }: Flanks,
  hypothesis: Hypothesis,
): { statistic: number; degreesOfFreedom: number; groups: number } | null {
  const unknowns = [LOCATION_OR_LOG_SCALE, LOCATION_OR_LOG_SCALE, ...shapeUnknowns(hypothesis)];
  const groups = Math.min(MOST_GROUPS, Math.floor(GROUPS_PER_ROOT * Math.sqrt(z.length)));
  const degreesOfFreedom = groups - 1 - unknowns.length;
  if (degreesOfFreedom < 1) return null;
  const ranks = Array.from({ length: groups + 1 }, (_, j) =>
    Math.round(z.length * Math.sin((Math.PI * j) / (2 * groups)) ** 2),
  );
  const edges = ranks.slice(1, -1).map((rank) => z[rank]);
  const centre = (gap[0] + gap[1]) / 2;
  const unit = median(z.map((value) => Math.abs(value - centre))) / MEDIAN_SIZE;

  const statistic = leastSumOfSquares(([location, logScale, ...shapes]) => {
    const law = lawAt(hypothesis, shapes);
    const cdf = (value: number): number => law.cdf(((value - centre) / unit - location) / Math.exp(logScale));
    const missing = cdf(gap[1]) - cdf(gap[0]);
    const below = [0, ...edges.map((edge) => (cdf(edge) - (edge > centre ? missing : 0)) / (1 - missing)), 1];
    return ranks.slice(1).map((rank, j) => {
      const expected = z.length * Math.max(0, below[j + 1] - below[j]);
      return 2 * (Math.sqrt(rank - ranks[j]) - Math.sqrt(expected));
    });
  }, unknowns);
  return Number.isFinite(statistic) ? { statistic, degreesOfFreedom, groups } : null;
}
