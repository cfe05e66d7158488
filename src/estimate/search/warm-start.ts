// Warm starts for a window that moves. Each window starts from the last one's maxima, the nearly as high ones
// included, and searches afresh once the data have changed enough for new ones to have appeared.
import type { Params } from "../../input/parameters.js";
import { hasManyZeros } from "../../model/sample.js";
import type { Solution } from "../optimiser/newton.js";
import type { Objective } from "../problem/objective.js";
import { HOPELESS, LocalMaxima } from "./maxima.js";
import type { Estimate } from "./maximum.js";
import { isInDoubt } from "./restarts.js";
import { maximiseLikelihood } from "./search.js";

const MOST_FOLLOWED = 4;
const LOWER_ORDER_PERIOD = 10;
/** Sums of squared changes in the log-likelihood, which gain 1 or 2 on a usual day. */
const STALE = 60;
const STALE_IN_DOUBT = 5;

export class WarmStart {
  private maxima: number[][] = [];
  /** In the user's units. */
  private logLikelihood = 0;
  private drift = Infinity;
  private windows = 0;

  /** Lower orders cost whole fits, so only some windows are given them. */
  get wantsLowerOrders(): boolean {
    return this.windows % LOWER_ORDER_PERIOD === 0;
  }

  maximise(objective: Objective, nested: readonly Params[]): Estimate {
    const { sample } = objective;
    const logLikelihoodOf = ({ point }: Solution): number =>
      point.value - sample.length * Math.log(sample.unit);
    this.windows++;
    const warm = new LocalMaxima(objective, true);
    for (const x of this.maxima) warm.searchFrom({ x: objective.makeFeasible(x), warm: true });
    const followed = warm.estimate("provisional");
    let best = followed?.optimal && !followed.flaw ? followed : undefined;
    if (best) this.drift += (logLikelihoodOf(best) - this.logLikelihood) ** 2;

    const fresh = new LocalMaxima(objective, true);
    if (
      !best ||
      nested.length > 0 ||
      hasManyZeros(sample) ||
      this.drift > (isInDoubt(objective, best) ? STALE_IN_DOUBT : STALE)
    ) {
      const searched = maximiseLikelihood(objective, nested, fresh);
      if (!best || (searched.optimal && fresh.meritOf(searched) > warm.meritOf(best))) best = searched;
      this.drift = 0;
    }
    this.logLikelihood = logLikelihoodOf(best);
    const floor = best.point.value - HOPELESS;
    const points = [...warm.found, ...fresh.found]
      .filter(({ flaw }) => !flaw)
      .map(({ point }) => point)
      .sort((a, b) => b.value - a.value);
    const distinct = points.filter(
      ({ value }, i) => value > floor && (i === 0 || points[i - 1].value - value > 1e-6),
    );
    this.maxima = distinct.slice(0, MOST_FOLLOWED).map(({ x }) => x);
    return best;
  }
}
