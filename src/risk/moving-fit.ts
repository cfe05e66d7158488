// A fit that moves through a series, and always has a forecast for the next return. A window that cannot be
// fitted keeps the last good parameters; without those, or if their filter breaks down, a constant variance.
import { fitPlan } from "../estimate/fit.js";
import type { Plan } from "../estimate/options.js";
import type { Fit, Status } from "../estimate/result.js";
import { Trail } from "../estimate/search/trail.js";
import { update } from "../estimate/update.js";
import { unlessRefused } from "../input/error.js";
import { layout } from "../kernel/model.js";
import type { Columns, RegressorOptions, Regressors } from "../model/regressors.js";
import { derivedBeta, withParams } from "../model/resolve.js";
import { effectsOf } from "../simulate/paths.js";
import { nextStep } from "./outlook.js";

function sliceOf(regressors: Regressors, start: number, end: number): Regressors {
  const cut = (columns: Record<string, Float64Array>): Record<string, Float64Array> =>
    Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, column.subarray(start, end)]));
  return { mean: cut(regressors.mean), variance: cut(regressors.variance) };
}

function asOptions({ mean, variance }: Regressors): RegressorOptions {
  const unlessEmpty = (columns: Columns): Columns | undefined =>
    Object.keys(columns).length > 0 ? columns : undefined;
  return { meanRegressors: unlessEmpty(mean), varianceRegressors: unlessEmpty(variance) };
}

function withoutDynamics(plan: Plan): Plan {
  const groups: number[] = [layout.ALPHA, layout.GAMMA, layout.BETA, layout.VARIANCE_REGRESSOR];
  const dynamic = plan.spec.parameters.filter(
    ({ group, name }) => groups.includes(group) && name !== derivedBeta(plan.spec),
  );
  return { ...plan, start: undefined, fixed: Object.fromEntries(dynamic.map(({ name }) => [name, 0])) };
}

const skip = (): undefined => undefined;

export interface Position {
  /** The fit whose parameters are in use, and the same carried up to the present. */
  fit: Fit;
  carried: Fit;
  status: Status;
  /** Of the next return. */
  mean: number;
  variance: number;
}

export class MovingFit {
  private position: Position | undefined;
  private readonly trail: Trail | undefined;

  constructor(
    private readonly series: Float64Array,
    private readonly regressors: Regressors,
    private readonly plan: Plan,
    warmStart: boolean,
  ) {
    this.trail = warmStart ? new Trail() : undefined;
  }

  /** Takes in the returns before `end`, which must grow by one each time, and forecasts the one at it. */
  stepTo(start: number, end: number, refit: boolean): Position {
    const { plan, position: last } = this;
    const fitWindow = (chosen: Plan, trail?: Trail): Fit =>
      fitPlan(
        this.series.subarray(start, end),
        { ...chosen, ...asOptions(sliceOf(this.regressors, start, end)) },
        trail,
      );
    // What is wrong with the first window is wrong with the request, and is not hidden.
    const fit = !last
      ? fitWindow(plan, this.trail)
      : refit
        ? unlessRefused(() => fitWindow(plan, this.trail), skip)
        : undefined;
    let position =
      fit && fit.status !== "failed"
        ? unlessRefused(() => this.at(end, fit, fit, fit.status), skip)
        : undefined;
    position ??=
      last &&
      unlessRefused(
        () => this.at(end, last.fit, this.carry(last.carried, end), refit ? "failed" : last.status),
        skip,
      );
    if (!position) {
      const constant = fitWindow(withoutDynamics(plan));
      position = this.at(end, constant, constant, "failed");
    }
    return (this.position = position);
  }

  private carry(result: Fit, end: number): Fit {
    return update(
      result,
      this.series.subarray(end - 1, end),
      asOptions(sliceOf(this.regressors, end - 1, end)),
    );
  }

  private at(end: number, fit: Fit, carried: Fit, status: Status): Position {
    const model = withParams(this.plan.spec, fit.params);
    const effects = effectsOf(model, sliceOf(this.regressors, end, end + 1));
    return { fit, carried, status, ...nextStep({ result: carried, model, horizon: 1, effects }) };
  }
}
