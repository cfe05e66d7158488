// What kind of point a run has ended on, and what the residuals there say.
import type { Irregularity } from "../../model/variance/family.js";
import { constant } from "../../numeric/jet.js";
import type { Spike } from "../../result/warnings/estimate.js";
import type { Evidence } from "../../result/warnings/model.js";
import type { Solution } from "../optimiser/newton.js";
import { Objective, WANTS, type Evaluation } from "../problem/objective.js";
import { spikeAt } from "./spikes.js";
import { impossibleStart } from "./starts.js";

export interface Maximum extends Solution {
  /** Absent at a regular maximum. A spike is never optimal. */
  flaw: Spike | Irregularity | undefined;
}

export interface Estimate extends Maximum {
  evidence: Evidence;
}

export function classify(objective: Objective, { point, optimal }: Solution): Maximum {
  const spike = spikeAt(objective, point.x);
  if (spike) return { point, optimal: false, flaw: spike };
  if (point.penalty > 0) return { point, optimal, flaw: "invertibility" };
  const { plan, spec } = objective;
  // The penalty's measure is exact for one lag.
  const measured = plan.method === "ml" && spec.variance.arch === 1 && spec.variance.garch <= 1;
  const flaw = spec.family.irregularity?.(
    objective.termsAt(point.x),
    measured ? null : () => objective.seriesAt(point.x),
  );
  return { point, optimal: optimal && flaw !== "invertibility", flaw };
}

/** Above this Gaussian likelihood ratio, the errors' own cannot be small enough to matter. */
const DECISIVE = 40;

function clusteringAt(objective: Objective, { point, coefficients, pass }: Evaluation): number {
  const { spec, sample } = objective;
  const { meanSquare, kurtosis } = pass.residualSummary();
  // The Gaussian likelihood ratio needs no pass. Heavy tails inflate it by (kurtosis − 1)/2.
  const gaussian = sample.length * (Math.log(pass.meanSquare / meanSquare) - pass.meanLogVariance);
  const clustering = (2 * gaussian) / Math.max(kurtosis - 1, 2);
  if (spec.errors.gaussian || clustering > DECISIVE) return clustering;

  // The best constant variance is close to the geometric mean of the fitted ones.
  const { alpha, gamma, beta, varianceRegressor, own } = spec.blank;
  const omega = [constant(spec.family.levelOf(spec, coefficients.terms, Math.exp(pass.meanLogVariance)))];
  const terms = { ...coefficients.terms, omega, alpha, gamma, beta, varianceRegressor };
  if (!spec.family.measurement) terms.own = own;
  const flat = objective.under({ targeted: false }, () =>
    objective.run({ ...coefficients, terms }, WANTS.value),
  );
  return 2 * (point.value - pass.measurement - flat.value + flat.measurement);
}

export function withEvidence(objective: Objective, { point, optimal, flaw }: Maximum): Estimate {
  const evaluation = objective.at(point.x);
  if (evaluation === null) throw impossibleStart(objective);
  const { meanSquare, kurtosis, largestSquare } = evaluation.pass.residualSummary();
  const clustering = clusteringAt(objective, evaluation);
  return { point, optimal, flaw, evidence: { clustering, meanSquare, kurtosis, largestSquare } };
}
