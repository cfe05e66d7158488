// EGARCH's news depends on its own variance, so an error in log h can grow from step to step, most often
// when alpha is negative and beta near 1. The filter then never forgets its start, the likelihood is
// erratic, and its peaks mean nothing (Wintenberger 2013).
import { layout } from "../../kernel/model.js";
import { isExponential } from "../../model/specification.js";
import { valuesOf } from "../../model/terms.js";
import { constant } from "../../numeric/jet.js";
import type { Objective } from "../problem/objective.js";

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
