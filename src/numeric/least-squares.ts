// Small nonlinear least-squares problems under bounds, by Levenberg and Marquardt's method.
import { cholesky, dot, solve } from "./matrix.js";

/** A coordinate of about unit scale, and the interval it must stay in. */
export interface Unknown {
  start: number;
  lower: number;
  upper: number;
}

const MOST_ITERATIONS = 60;
const DIFFERENCE = 1e-6;
const LEAST_GAIN = 1e-4;
const MOST_DAMPING = 1e8;

/** The least Σ residual² that is found from the start, to about four decimals. */
export function leastSumOfSquares(
  residualsAt: (x: number[]) => number[],
  unknowns: readonly Unknown[],
): number {
  const clamp = (value: number, i: number): number =>
    Math.min(unknowns[i].upper, Math.max(unknowns[i].lower, value));
  let x = unknowns.map(({ start }, i) => clamp(start, i));
  let residuals = residualsAt(x);
  let sum = dot(residuals, residuals);
  let damping = 1e-2;

  /** The residuals' derivatives along a coordinate; zeros where a bound stops it from going downhill. */
  const slopesAlong = ({ lower, upper }: Unknown, i: number): number[] => {
    const step = x[i] + DIFFERENCE > upper ? -DIFFERENCE : DIFFERENCE;
    const moved = residualsAt(x.map((value, j) => (j === i ? value + step : value)));
    const slopes = moved.map((value, k) => (value - residuals[k]) / step);
    return x[i] === (dot(slopes, residuals) > 0 ? lower : upper) ? slopes.fill(0) : slopes;
  };

  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const jacobian = unknowns.map(slopesAlong);
    const gradient = jacobian.map((slopes) => dot(slopes, residuals));
    const before = sum;
    for (; sum === before && damping < MOST_DAMPING; damping *= sum < before ? 0.1 : 10) {
      const curvature = jacobian.flatMap((a, i) =>
        jacobian.map((b, j) => dot(a, b) + (i === j ? damping * (1 + dot(a, a)) : 0)),
      );
      const factor = cholesky(curvature, x.length);
      if (!factor) continue;
      const trial = solve(factor, gradient).map((step, i) => clamp(x[i] - step, i));
      const tried = residualsAt(trial);
      if (dot(tried, tried) < sum) [x, residuals, sum] = [trial, tried, dot(tried, tried)];
    }
    if (!(before - sum > LEAST_GAIN)) break;
  }
  return sum;
}
