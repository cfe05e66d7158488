// Maximum likelihood: one climb from a good start, and more from other starts when that one is in doubt.
import { gatherEvidence, type Evidence } from "./evidence.js";
import { climbOverKinks } from "./kinks.js";
import type { Outcome } from "./newton.js";
import type { Objective } from "./objective.js";
import { impossibleStart, plainMean, startAt, USUAL } from "./starts.js";

export interface Estimate extends Outcome {
  evidence: Evidence;
}

export function maximiseLikelihood(objective: Objective): Estimate {
  const { chart } = objective;
  const mean = plainMean(objective);
  const first = startAt(objective, mean, USUAL, chart.plan.start);
  const outcome = first && climbOverKinks(objective, first);
  if (!outcome) throw impossibleStart(objective);
  return { ...outcome, evidence: gatherEvidence(objective, outcome.point.x) };
}
