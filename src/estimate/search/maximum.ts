// What kind of point a climb has ended on.
import { layout } from "../../kernel/model.js";
import { isExponential } from "../../model/specification.js";
import { totalOf } from "../../model/terms.js";
import { constant } from "../../numeric/jet.js";
import type { Outcome, Point } from "../optimiser/newton.js";
import type { Objective } from "../problem/objective.js";
import { isInvertible } from "./invertibility.js";
import { spikeAt, type Spike } from "./spikes.js";

export interface Maximum extends Outcome {
  /** Absent at a regular maximum. A spike is never optimal. */
  flaw: Spike | "invertibility" | "alternation" | undefined;
}

export function isSpike(flaw: Maximum["flaw"]): flaw is Spike {
  return flaw === "zeros" || flaw === "variance" || flaw === "peak";
}

/** With a persistence below this, EGARCH's variance is high and low on alternate days. */
const ALTERNATING = -0.5;

export function classify(
  objective: Objective,
  { point, optimal }: { point: Point; optimal: boolean },
): Maximum {
  const spike = spikeAt(objective, point.x);
  if (spike) return { point, optimal: false, flaw: spike };
  if (point.penalty > 0) return { point, optimal, flaw: "invertibility" };
  const { plan, spec } = objective.chart;
  // The penalty's measure is exact for one lag.
  const measured = plan.method === "ml" && spec.variance.arch === 1 && spec.variance.garch <= 1;
  if (!measured && !isInvertible(objective, point.x)) return { point, optimal: false, flaw: "invertibility" };
  const alternates =
    isExponential(spec) &&
    totalOf(spec, objective.chart.place(point.x.map(constant)), layout.BETA).value < ALTERNATING;
  return { point, optimal, flaw: alternates ? "alternation" : undefined };
}
