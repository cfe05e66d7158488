// The matrices of any date. None is stored: k dates on from Q, the recursion has reached
//
//   bᵏ·Q + (1 + b + … + bᵏ⁻¹)·C + Σ bᵏ⁻¹⁻ʲ·(a·x[j]x[j]′ + g·n[j]n[j]′),   C the intercept.
import { GarchError } from "../input/error.js";
import { integer, parse, show } from "../input/options.js";
import { correctedNews, crossProducts } from "../kernel/multivariate/index.js";
import type { Coefficients, Columns, Square, Targets } from "../kernel/multivariate/index.js";
import { coefficientsOf, DYNAMICS } from "./dynamics.js";
import { fallsOf } from "./estimate/targets.js";
import { checkResult, marginsOf, standardised, type MultivariateFit } from "./result.js";
import { diagonalOf, mixture, rowsOf, withDiagonal } from "./square.js";

/** The last date asked for, so that a walk through the dates takes one step for each. */
const cursors = new WeakMap<MultivariateFit, { news: Columns; t: number; q: Square }>();

export function interceptOf({ target, negativeTarget }: Targets, { a, b, g }: Coefficients): Square {
  return mixture([1 - a - b, target], [-g, negativeTarget]);
}

/** Q for return t. That for t = `observations` is the next one's. */
export function stateAt(result: MultivariateFit, t: number): Square {
  const { targets } = result;
  const coefficients = coefficientsOf(result.params);
  const { a, b, g } = coefficients;
  const cursor = cursors.get(result);
  let news = cursor?.news ?? marginsOf(result).map(standardised);
  if (!cursor && DYNAMICS[result.dynamics].corrected) news = correctedNews(news, coefficients);
  const from = cursor && cursor.t <= t ? cursor : { t: 0, q: targets.target };
  if (from.t === t) return from.q;
  const steps = t - from.t;
  const roots = new Float64Array(steps).map((_, j) => b ** ((steps - 1 - j) / 2));
  const weighted = news.map((column) => roots.map((root, j) => root * column[from.t + j]));
  const q = mixture(
    [b ** steps, from.q],
    [(1 - b ** steps) / (1 - b), interceptOf(targets, coefficients)],
    [a, crossProducts(weighted)],
    [g, g > 0 ? crossProducts(fallsOf(weighted)) : undefined],
  );
  cursors.set(result, { news, t, q });
  return q;
}

/** From Q and the margins' variances. */
export function covarianceOf(result: MultivariateFit, q: Square, variances: number[]): Square {
  return withDiagonal(
    q,
    DYNAMICS[result.dynamics].scaled ? variances : diagonalOf(q).map((own, i) => own * variances[i]),
  );
}

export function covarianceSquare(result: MultivariateFit, t: number): Square {
  return covarianceOf(
    result,
    stateAt(result, t),
    marginsOf(result).map((own) => own.conditionalVariance[t]),
  );
}

export function indexOf(result: MultivariateFit, date: number | string): number {
  const { dates, observations } = checkResult(result);
  if (typeof date !== "string") return parse(integer(0, observations - 1), date, "t");
  const t = dates?.indexOf(date) ?? -1;
  if (t >= 0) return t;
  const reason = dates
    ? `The returns run from ${dates[0]} to ${dates.at(-1)}.`
    : "The fit was given no dates.";
  throw new GarchError("invalid-option", `There is no return for ${show(date)}. ${reason}`);
}

/**
 * The covariance of return t given those before it, as rows in the order of `names`. t counts from 0, or is a date.
 * @example covarianceAt(result, result.observations - 1)
 */
export function covarianceAt(result: MultivariateFit, t: number | string): number[][] {
  return rowsOf(covarianceSquare(result, indexOf(result, t)));
}

/**
 * The correlations of return t given those before it.
 * @example correlationAt(result, "1998-10-08")[0][1]
 */
export function correlationAt(result: MultivariateFit, t: number | string): number[][] {
  return rowsOf(withDiagonal(stateAt(result, indexOf(result, t))));
}
