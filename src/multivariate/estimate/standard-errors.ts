// Standard errors of the second step, which allow for the first (Newey and McFadden 1994, section 6):
//
//   θ̂ − θ = A⁻¹·Σ (score + what the date adds through the targets + what it adds through the margins)
//
// The kernel gives the likelihood's slopes in the targets and in every z. Their differences along θ are the score's.
import type { Coefficients, Columns } from "../../kernel/multivariate/index.js";
import { addScaled, cholesky, dot, meanOf, solve } from "../../numeric/matrix.js";
import { sumOfProducts } from "../../numeric/sample-moments.js";
import type { Filtered } from "../../result/filtered.js";
import { coefficientsOf } from "../dynamics.js";
import { MOST_SHARE } from "./coordinates.js";
import { curvatureOf, type Criterion } from "./criterion.js";
import { marginInfluences } from "./margin-influence.js";

/**
 * A target's terms are autocorrelated, as xx′ is. Their sum is a weighted sum of their surprises, which are not:
 * each surprise adds a·(1 − φᵏ)/(1 − φ) of itself over the k dates that follow, with φ = a + b.
 */
function asSurprises(terms: Float64Array, { a, b }: Coefficients): Float64Array {
  const mean = meanOf(terms);
  let expected = 0;
  return terms.map((term, t) => {
    const surprise = term - mean - expected;
    expected = a * (term - mean) + b * expected;
    return surprise * (1 + (a * (1 - (a + b) ** (terms.length - 1 - t))) / (1 - a - b));
  });
}

export function isAtLimit({ coordinates: { shares } }: Criterion, x: readonly number[]): boolean {
  return dot(shares, x) > MOST_SHARE - 1e-9;
}

/** The indices of the coordinates that are not on a bound. */
export function interiorOf(criterion: Criterion, x: readonly number[]): number[] {
  const { lower, upper, shares } = criterion.coordinates;
  return [...x.keys()].filter(
    (i) => x[i] > lower[i] && x[i] < upper[i] && !(shares[i] && isAtLimit(criterion, x)),
  );
}

export function standardErrorsAt(
  criterion: Criterion,
  x: number[],
  margins: readonly Filtered[],
  z: Columns,
): Record<string, number | null> {
  const { coordinates, likelihood } = criterion;
  const errors = Object.fromEntries(
    coordinates.names.map((name): [string, number | null] => [name, name in coordinates.fixed ? 0 : null]),
  );
  const interior = interiorOf(criterion, x);
  if (interior.length === 0) return errors;
  const centre = criterion.at(x, "influence");
  const nudges = interior.map((i) => criterion.nudged(x, i, "influence"));
  const factor = cholesky(curvatureOf(centre, nudges, interior), interior.length, 1e-6);
  if (!factor) return errors;

  const coefficients = coefficientsOf(coordinates.paramsAt(x));
  const parts = nudges.map(({ byDate, throughTargets, step }) => {
    const own = byDate.map((value, t) => (value - centre.byDate[t]) / step);
    const terms = throughTargets.map((value, t) => value - centre.throughTargets[t]);
    addScaled(own, 1 / (step * likelihood.blocks), asSurprises(terms, coefficients));
    return own;
  });
  margins.forEach((margin, i) => {
    for (const { slopes, errors: ofMargin } of marginInfluences(margin, z[i])) {
      const before = sumOfProducts(centre.dataSlopes[i], slopes);
      nudges.forEach(({ dataSlopes, step }, k) =>
        addScaled(
          parts[k],
          (sumOfProducts(dataSlopes[i], slopes) - before) / (step * likelihood.blocks),
          ofMargin,
        ),
      );
    }
  });
  const jacobian = coordinates.jacobianAt(x);
  for (const name of interior.map((i) => coordinates.free[i])) {
    const loadings = solve(
      factor,
      interior.map((i) => jacobian[i][name as keyof Coefficients] ?? 0),
    );
    const error = new Float64Array(centre.byDate.length);
    parts.forEach((own, k) => addScaled(error, loadings[k], own));
    errors[name] = Math.sqrt(sumOfProducts(error, error)) || null;
  }
  return errors;
}
