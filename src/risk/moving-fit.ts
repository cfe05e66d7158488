// A fit that moves through a series, and always has a forecast for the next return. A window that cannot be
// fitted keeps the last good parameters. Without those, or if their filter has run away, it takes the same model
// with normal errors, and in the last resort a constant variance.
import { fitPlan, redundantRegressors } from "../estimate/fit-plan.js";
import type { Plan } from "../estimate/options.js";
import { WarmStart } from "../estimate/search/warm-start.js";
import { GarchError, mergeWarnings, unlessRefused, type Warning } from "../input/error.js";
import { asOptions, mapColumns, type Regressors } from "../model/regressors.js";
import type { ResolvedModel } from "../model/resolve.js";
import { rowsOf } from "../model/rows.js";
import { specify } from "../model/specification.js";
import { isSerious } from "../result/doubts.js";
import { resolveResult } from "../result/filtered.js";
import type { Fit, Status } from "../result/fit.js";
import { update } from "../result/update.js";
import { nextStep, outlookWarnings, outlookWith } from "./outlook.js";

/** The plan with normal errors and, if `constant`, a constant variance. */
function simplified({ spec, fixed, ...plan }: Plan, constant: boolean): Plan {
  const plain = constant
    ? specify(
        {
          ...spec,
          mean: { ...spec.mean, inMean: undefined },
          variance: { arch: 0, garch: 0 },
          distribution: "normal",
        },
        { ...spec.regressors, variance: [], scale: [] },
      )
    : specify({ ...spec, distribution: "normal" }, spec.regressors);
  const kept = Object.entries(fixed).filter(
    ([name]) => !(constant && name === "omega") && plain.parameters.some((own) => own.name === name),
  );
  const targeting = !constant && plan.targeting;
  return {
    ...plan,
    realized: undefined,
    spec: plain,
    method: "ml",
    targeting,
    start: undefined,
    fixed: Object.fromEntries(kept),
  };
}

/** A volatility this many times the window's largest return is of no use, whatever the model says. */
const BEYOND_LARGEST = 5;

const skip = (): undefined => undefined;

function refuseFirstWindow(error: GarchError): never {
  if (error.code !== "too-few-observations" && error.code !== "constant-series") throw error;
  throw new GarchError(
    error.code,
    `In the first window: ${error.message} Lengthen the window, or start later.`,
  );
}

export interface Position {
  /** The fit whose parameters are in use, and the same carried up to the present. */
  fit: Fit;
  model: ResolvedModel;
  carried: Fit;
  refitted: boolean;
  status: Status;
  /** Against the forecast, or against a refit that failed. */
  warnings: Warning[];
  /** Of the next return. */
  mean: number;
  variance: number;
}

export class MovingFit {
  private position: Position | undefined;
  /** One for each set of regressors that were held at zero, since each has its own coordinates. */
  private readonly warmStarts = new Map<string, WarmStart>();
  /** Why the latest refit failed, if it did. */
  private failure: Warning[] = [];

  constructor(
    private readonly series: Float64Array,
    private readonly regressors: Regressors,
    private readonly plan: Plan,
    private readonly warmStart: boolean,
  ) {}

  /**
   * Takes in the returns before `end`, which must grow by one each time, and forecasts the one at it.
   * A filter that has run away is refitted at once, whether that is due or not.
   */
  stepTo(start: number, end: number, due: boolean): Position {
    const last = this.position;
    const sound = (find: () => Position | undefined): Position | undefined => {
      const found = unlessRefused(find, skip);
      return found && !this.hasRunAway(found, start, end) ? found : undefined;
    };
    const carried = (status: Status): Position | undefined =>
      last && sound(() => this.carry(last, end, status));
    const started = (fit: Fit | undefined, status = fit?.status): Position | undefined =>
      fit && fit.status !== "failed" ? sound(() => this.start(fit, end, status!)) : undefined;
    const fitted = (plan: Plan): Fit =>
      this.fitWindow(plan, start, end, this.warmStart && plan === this.plan);

    let position = due ? undefined : carried(last!.status);
    if (!position) {
      // What is wrong with the first window is wrong with the request, and is not hidden.
      const fit = unlessRefused(() => fitted(this.plan), last ? skip : refuseFirstWindow);
      this.failure = [];
      position = started(fit);
      if (!position)
        this.failure = fit?.warnings.filter((own) => isSerious(own) && own.code !== "not-converged") ?? [];
      const gaussian = (): Fit | undefined => unlessRefused(() => fitted(simplified(this.plan, false)), skip);
      position ??= carried("failed") ?? started(gaussian(), "failed");
      position ??= this.start(fitted(simplified(this.plan, true)), end, "failed");
      position.refitted = true;
    }
    return (this.position = position);
  }

  private hasRunAway({ warnings, variance }: Position, start: number, end: number): boolean {
    const largest = this.series.subarray(start, end).reduce((most, y) => Math.max(most, Math.abs(y)), 0);
    const absurd = largest > 0 && Math.sqrt(variance) > BEYOND_LARGEST * largest;
    return absurd || warnings.some(({ code }) => code === "variance-bound");
  }

  /** The regressors of a position's model, on these rows. */
  futureOf({ model }: Position, rows: readonly number[]): Regressors {
    return mapColumns(this.columns(model, 0, this.series.length), (x) =>
      Float64Array.from(rows, (t) => x[t]),
    );
  }

  private columns({ spec }: Pick<Plan, "spec">, start: number, end: number): Regressors {
    const { realized, ...all } = mapColumns(this.regressors, (column) => column.subarray(start, end));
    const { variance, scale } = spec.regressors;
    const regressors = variance.length + scale.length > 0 ? all : { mean: all.mean, variance: {} };
    return spec.family.measurement ? { ...regressors, realized } : regressors;
  }

  /** A regressor that does not vary in this window, such as the dummy of a crisis to come, is held at zero. */
  private fitWindow(plan: Plan, start: number, end: number, warm: boolean): Fit {
    const [returns, regressors] = [this.series.subarray(start, end), this.columns(plan, start, end)];
    const idle = redundantRegressors(plan, rowsOf(plan.spec, returns), regressors).map(
      ({ equation, name }) => `${equation}.${name}`,
    );
    const fixed = { ...plan.fixed, ...Object.fromEntries(idle.map((name) => [name, 0])) };
    const key = JSON.stringify(idle);
    if (warm && !this.warmStarts.has(key)) this.warmStarts.set(key, new WarmStart());
    const warmStart = warm ? this.warmStarts.get(key) : undefined;
    const fit = fitPlan(returns, { ...plan, ...asOptions(regressors), fixed }, warmStart);
    if (idle.length > 0)
      fit.warnings.push({
        code: "idle-regressor",
        message: `The window says nothing of ${idle.join(", ")}, so that effect was held at zero.`,
      });
    return fit;
  }

  private start(fit: Fit, end: number, status: Status): Position {
    return this.at(end, { fit, model: resolveResult(fit) }, fit, status);
  }

  private carry(last: Position, end: number, status: Status): Position {
    const columns = asOptions(this.columns(last.model, end - 1, end));
    return this.at(end, last, update(last.carried, this.series.subarray(end - 1, end), columns), status);
  }

  private at(
    end: number,
    { fit, model }: Pick<Position, "fit" | "model">,
    carried: Fit,
    status: Status,
  ): Position {
    const outlook = outlookWith(carried, model, this.columns(model, end, end + 1), 1);
    const { mean, variance } = nextStep(outlook);
    const warnings = mergeWarnings(this.failure, outlookWarnings(outlook, [variance]).filter(isSerious));
    return { fit, model, carried, refitted: false, status, warnings, mean, variance };
  }
}
