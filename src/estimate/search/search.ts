// Maximum likelihood by multistart. Newton's method first runs from the user's values or the usual start, and from
// the estimates of any lower orders. For most series that is all. Then each rule in restarts.ts looks for one sign
// that the likelihood has further local maxima, and gives starting points if it finds it. A run is dropped as soon as
// it heads for a known maximum or a far lower one. The maxima are ranked with regular ones before irregular ones and
// spikes last, and the best is verified where the likelihood has kinks, since no gradient vanishes there.
import type { Params } from "../../input/parameters.js";
import { mapTerms } from "../../model/terms.js";
import { USUAL } from "../../model/variance/family.js";
import { constant } from "../../numeric/jet.js";
import { regressMean } from "../least-squares.js";
import { Objective } from "../problem/objective.js";
import { LocalMaxima } from "./maxima.js";
import type { Estimate } from "./maximum.js";
import { isInDoubt, RESTART_RULES } from "./restarts.js";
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
  // A variance in the mean hardly moves the other estimates, so those without it are the better start.
  if (objective.spec.mean.inMean) for (const own of fromNested.splice(0)) maxima.searchFrom(own);
  if (!maxima.verifyBest("provisional")?.optimal) maxima.searchFrom({ x: startAt(objective, mean, USUAL) });
  for (const own of fromNested) maxima.searchFrom(own);

  const first = maxima.estimate("provisional");
  const state = { objective, maxima, mean, first, doubtful: !first || isInDoubt(objective, first) };
  for (const rule of RESTART_RULES) for (const restart of rule(state)) maxima.searchFrom(restart);

  const best = maxima.estimate("final", first);
  if (best === undefined) throw impossibleStart(objective);
  return best;
}
