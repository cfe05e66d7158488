// Maximum likelihood by multistart. Newton's method first runs from the user's values or the usual start, and from
// the estimates of any lower orders or simpler model. For most series that is all. Then each rule in restarts.ts looks for one sign
// that the likelihood has further local maxima, and gives starting points if it finds it:
// from a list, or for the commonest models the peaks of a rough profile. A run is dropped as soon as
// it heads for a known maximum or a far lower one. The maxima are ranked with regular ones before irregular ones and
// spikes last, and the best is verified where the likelihood has kinks, since no gradient vanishes there.
import type { Params } from "../../input/parameters.js";
import { mapTerms } from "../../model/terms.js";
import { USUAL } from "../../model/variance/family.js";
import { constant } from "../../numeric/jet.js";
import { regressMean } from "../least-squares.js";
import { Objective } from "../problem/objective.js";
import { startsFromSimpler } from "./lower-orders.js";
import { LocalMaxima, type Start } from "./maxima.js";
import type { Estimate } from "./maximum.js";
import { isInDoubt, RESTART_RULES, WITHIN_REACH } from "./restarts.js";
import { impossibleStart, plainMean, startAt, type MeanStart } from "./starts.js";

/** Least squares for a mean with regressors, whose residuals may be far smaller than the returns. */
function startingMean(objective: Objective): MeanStart {
  const { spec, sample } = objective;
  const mean = plainMean(objective);
  // Below this autocorrelation, ARMA terms take under 4% off the variance.
  const predictable = spec.mean.ar + spec.mean.ma > 0 && Math.abs(sample.summary.autocorrelation) > 0.2;
  const x = spec.regressors.mean.length > 0 || predictable ? startAt(objective, mean, USUAL) : null;
  const regression = x && regressMean(objective, x);
  const fitted = regression && objective.at(regression.point.x);
  if (!fitted) return mean;
  const { mu, meanRegressor, ar, ma, lambda } = mapTerms(fitted.coefficients.terms, ({ value }) =>
    constant(value),
  );
  return { terms: { ...mean.terms, mu, meanRegressor, ar, ma, lambda }, meanSquare: fitted.pass.meanSquare };
}

/** Runs from the highest start, and then from any within reach of the best maximum. The last is the nested model itself. */
function searchBestFirst(objective: Objective, maxima: LocalMaxima, starts: Start[]): void {
  if (starts.length === 1) return maxima.searchFrom(starts[0]);
  const heights = starts.map(({ x }) => (x && objective.evaluate(x, "value")?.value) ?? -Infinity);
  const order = [...starts.keys()].slice(0, -1).sort((a, b) => heights[b] - heights[a]);
  const best = (): number => maxima.found.at(0)?.point.value ?? -Infinity;
  for (const i of order) if (heights[i] + WITHIN_REACH > best()) maxima.searchFrom(starts[i]);
  if (heights.at(-1)! > best()) maxima.searchFrom(starts.at(-1)!);
}

/** `nested` holds the estimates of lower orders. */
export function maximiseLikelihood(
  objective: Objective,
  nested: readonly Params[],
  maxima = new LocalMaxima(objective),
): Estimate {
  const { start } = objective.plan;
  const mean = startingMean(objective);
  if (start) maxima.searchFrom({ x: startAt(objective, mean, USUAL, start), warm: true });
  const fromNested = nested.map((params) => ({ x: startAt(objective, mean, USUAL, params), warm: true }));
  if (startsFromSimpler(objective.spec)) searchBestFirst(objective, maxima, fromNested.splice(0));
  if (!maxima.verifyBest("provisional")?.optimal) maxima.searchFrom({ x: startAt(objective, mean, USUAL) });
  for (const own of fromNested) maxima.searchFrom(own);

  const first = maxima.estimate("provisional");
  const state = { objective, maxima, mean, first, doubtful: !first || isInDoubt(objective, first) };
  for (const rule of RESTART_RULES) for (const restart of rule(state)) maxima.searchFrom(restart);

  const best = maxima.estimate("final", first);
  if (best === undefined) throw impossibleStart(objective);
  return best;
}
