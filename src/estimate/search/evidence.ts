// What the kernel's arrays say about a maximum: how strong the clustering is, and how wild the residuals are.
import { layout, output, setParameter, setSetting } from "../../kernel/model.js";
import { pass } from "../../kernel/series.js";
import { isExponential } from "../../model/specification.js";
import { powerOf } from "../../model/terms.js";
import type { Objective } from "../problem/objective.js";

export interface Evidence {
  /** Twice the log-likelihood's gain over a constant variance, allowing for the residuals' kurtosis. */
  clustering: number;
  /** Of the standardised residuals. */
  meanSquare: number;
  kurtosis: number;
  largestSquare: number;
}

/** Without clustering, about 95 in 100 fits gain less than this. */
export const CLUSTERING_THRESHOLD = 6.5;

const DECISIVE = 40;

export function gatherEvidence(objective: Objective, x: number[]): Evidence {
  const { spec, sample } = objective.chart;
  const visited = objective.visit(x, 0);
  if (visited === null) return { clustering: 0, meanSquare: NaN, kurtosis: NaN, largestSquare: NaN };
  const { point, terms } = visited;
  const { meanSquare, kurtosis, largestSquare } = objective.residualsAt(x)!;
  const logVariance = output(layout.MEAN_LOG_VARIANCE);
  // The Gaussian likelihood ratio needs no pass. Heavy tails inflate it by (kurtosis − 1)/2.
  const gaussian = sample.length * (Math.log(output(layout.MEAN_SQUARE) / meanSquare) - logVariance);
  const clustering = (2 * gaussian) / Math.max(kurtosis - 1, 2);
  if (spec.distribution === "normal" || clustering > DECISIVE)
    return { clustering, meanSquare, kurtosis, largestSquare };

  // The best constant variance is close to the geometric mean of the fitted ones.
  for (let slot = spec.slots[layout.ALPHA]; slot < spec.slots[layout.CENTRE]; slot++) setParameter(slot, 0);
  setParameter(
    spec.slots[layout.OMEGA],
    isExponential(spec) ? logVariance : Math.exp((logVariance * powerOf(spec, terms).value) / 2),
  );
  setSetting(layout.TARGETED, 0);
  const flat = pass(0);
  setSetting(layout.TARGETED, Number(objective.chart.plan.targeting === true));
  objective.passes++;
  objective.forget();
  return { clustering: 2 * (point.value - flat), meanSquare, kurtosis, largestSquare };
}
