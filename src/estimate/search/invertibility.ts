// A filter whose news depends on its own variance, as EGARCH's does, may never forget its start. The likelihood is
// then erratic, and its peaks mean nothing. The kernel penalises that region, so runs end just beyond its edge.
import { USUAL } from "../../model/variance/family.js";
import { maximise, partWay, type Solution } from "../optimiser/newton.js";
import type { Objective } from "../problem/objective.js";
import { verifyKinks } from "./kinks.js";
import { plainMean, startAt } from "./starts.js";

/** The log growth at which an estimate on the limit is placed: an error shrinks by 1% over the sample. */
const EDGE = -0.01;
const MOST_ROUNDS = 15;
/**
 * The edge is usually reached in 10 to 30 passes. Where it takes this many, the likelihood is erratic even there,
 * and the best invertible point that was found must do.
 */
const MOST_PASSES = 250;

const growthAt = (objective: Objective, x: number[]): number => objective.at(x)?.pass.logGrowth ?? Infinity;

/**
 * From a maximum of the penalised likelihood to the best invertible point near it, by the method of multipliers:
 * the penalty is made to start earlier until the maximum lies on the edge.
 */
export function maximiseOnEdge(objective: Objective, penalised: Solution): Solution {
  let solution: Solution | null = penalised;
  const end = objective.passes + MOST_PASSES;
  const abandon = (): boolean => objective.passes > end;
  let [limit, miss] = [0, growthAt(objective, penalised.point.x) - EDGE];
  for (let round = 0; solution && round < MOST_ROUNDS && !abandon() && Math.abs(miss) > -EDGE / 2; round++) {
    limit = Math.min(limit - miss, EDGE);
    objective.impose({ growthLimit: limit });
    const reached: Solution | null = maximise(objective, solution.point.x, { warm: true, abandon });
    solution = reached && verifyKinks(objective, reached, end);
    miss = solution ? growthAt(objective, solution.point.x) - EDGE : Infinity;
    if (limit === EDGE && miss < 0) break;
  }
  objective.impose({ growthLimit: 0 });
  const x = (solution ?? penalised).point.x;
  const point = objective.evaluate(growthAt(objective, x) < 0 ? x : retreat(objective, x), "near");
  return point ? { point, optimal: point.penalty === 0 } : { ...penalised, optimal: false };
}

/** The first invertible point on the way from x to the usual start, by bisection. */
function retreat(objective: Objective, x: number[]): number[] {
  const safe = startAt(objective, plainMean(objective), USUAL) ?? x;
  let [outside, inside] = [0, 1];
  for (let halvings = 0; halvings < 20; halvings++) {
    const middle = (outside + inside) / 2;
    if (growthAt(objective, partWay(x, safe, middle)) < EDGE) inside = middle;
    else outside = middle;
  }
  return partWay(x, safe, inside);
}
