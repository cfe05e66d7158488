// EGARCH's news depends on its own variance, so an error in log h can grow from step to step, most often
// when alpha is negative and beta near 1. The filter then never forgets its start, the likelihood is
// erratic, and its peaks mean nothing (Wintenberger 2013). The kernel penalises that region, so climbs
// end at its edge.
import { layout } from "../../kernel/model.js";
import { isExponential } from "../../model/specification.js";
import { valuesOf } from "../../model/terms.js";
import { constant } from "../../numeric/jet.js";
import type { Objective } from "../problem/objective.js";
import { climb, partWay, type Outcome } from "../optimiser/newton.js";
import { settleKinks } from "./kinks.js";
import { plainMean, startAt, USUAL } from "./starts.js";

/** Whether a change in the first log h has shrunk by the end of the sample. */
export function isInvertible(objective: Objective, x: number[]): boolean {
  const { spec } = objective.chart;
  if (!isExponential(spec)) return true;
  const terms = objective.chart.place(x.map(constant));
  const [alpha, gamma, beta] = [layout.ALPHA, layout.GAMMA, layout.BETA].map((group) =>
    valuesOf(spec, terms, group),
  );
  const { residuals, conditionalVariance } = objective.seriesAt(x);
  // The change at each of the last steps, newest first, kept at unit size.
  const changes = new Float64Array(Math.max(alpha.length, beta.length)).fill(1);
  let logGrowth = 0;
  for (let t = changes.length; t < residuals.length; t++) {
    let next = 0;
    for (let i = changes.length - 1; i >= 0; i--) {
      const z = residuals[t - 1 - i] / Math.sqrt(conditionalVariance[t - 1 - i]);
      const news = i < alpha.length ? alpha[i] * Math.abs(z) + gamma[i] * z : 0;
      next += ((i < beta.length ? beta[i] : 0) - news / 2) * changes[i];
      changes[i] = i > 0 ? changes[i - 1] : next;
    }
    if (t % 16 > 0 && t < residuals.length - 1) continue;
    const size = Math.hypot(...changes);
    if (size === 0) return true;
    logGrowth += Math.log(size);
    for (let i = 0; i < changes.length; i++) changes[i] /= size;
  }
  return logGrowth < 0;
}

/** The log growth at which an estimate on the limit is placed: an error shrinks by 1% over the sample. */
const EDGE = -0.01;
const MOST_ROUNDS = 15;
/**
 * The edge is usually reached in 10 to 30 passes. Where it takes this many, the likelihood is erratic even there,
 * and the best invertible point that was found must do.
 */
const MOST_PASSES = 250;

/**
 * From a maximum of the penalised likelihood to the best invertible point near it, by the method of multipliers:
 * the penalty is made to start earlier until the maximum lies on the edge.
 */
export function settleOnEdge(objective: Objective, penalised: Outcome): Outcome {
  let outcome: Outcome | null = penalised;
  const end = objective.passes + MOST_PASSES;
  const abandon = (): boolean => objective.passes > end;
  let [limit, miss] = [0, objective.growthAt(penalised.point.x) - EDGE];
  for (let round = 0; outcome && round < MOST_ROUNDS && !abandon() && Math.abs(miss) > -EDGE / 2; round++) {
    objective.limitGrowth((limit = Math.min(limit - miss, EDGE)));
    const climbed: Outcome | null = climb(objective, outcome.point.x, { warm: true, abandon });
    outcome = climbed && settleKinks(objective, climbed, end);
    miss = outcome ? objective.growthAt(outcome.point.x) - EDGE : Infinity;
    if (limit === EDGE && miss < 0) break;
  }
  objective.limitGrowth(0);
  const x = (outcome ?? penalised).point.x;
  const point = objective.evaluate(objective.growthAt(x) < 0 ? x : retreat(objective, x), "near");
  return point ? { point, optimal: point.penalty === 0 } : { ...penalised, optimal: false };
}

/** The first invertible point on the way from x to the usual start, by bisection. */
function retreat(objective: Objective, x: number[]): number[] {
  const safe = startAt(objective, plainMean(objective), USUAL) ?? x;
  let [outside, inside] = [0, 1];
  for (let halvings = 0; halvings < 20; halvings++) {
    const middle = (outside + inside) / 2;
    if (objective.growthAt(partWay(x, safe, middle)) < EDGE) inside = middle;
    else outside = middle;
  }
  return partWay(x, safe, inside);
}
