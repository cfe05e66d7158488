// A fit that moves through a series, and always has a forecast for the next return. A window that cannot be
// fitted keeps the last good parameters; without those, or if their filter has run away, a constant variance.
import { fitPlan, redundantRegressors } from "../estimate/fit.js";
import type { Plan } from "../estimate/options.js";
import type { Fit, Status } from "../estimate/result.js";
import { Trail } from "../estimate/search/trail.js";
import { update } from "../estimate/update.js";
import { unlessRefused, type Warning } from "../input/error.js";
import { isSerious } from "../model/doubts.js";
import { asOptions, mapColumns, type Regressors } from "../model/regressors.js";
import type { ResolvedModel } from "../model/resolve.js";
import { resolveResult } from "../model/result.js";
import { rowsOf } from "../model/rows.js";
import { specify } from "../model/specification.js";
import { nextStep, outlookWarnings, outlookWith } from "./outlook.js";

/** The same mean, with a constant variance and normal errors. */
function withoutDynamics({ spec, fixed, ...plan }: Plan): Plan {
  const plain = specify(
    { ...spec, variance: { arch: 0, garch: 0 }, distribution: "normal" },
    { mean: spec.regressors.mean, variance: [], scale: [] },
  );
  const kept = Object.entries(fixed).filter(
    ([name]) => name !== "omega" && plain.parameters.some((own) => own.name === name),
  );
  return {
    ...plan,
    spec: plain,
    method: "ml",
    targeting: false,
    start: undefined,
    fixed: Object.fromEntries(kept),
  };
}

const skip = (): undefined => undefined;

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

function hasRunAway({ warnings }: Position): boolean {
  return warnings.some(({ code }) => code === "variance-bound");
}

export class MovingFit {
  private position: Position | undefined;
  /** One for each set of regressors that were held at zero, since each has its own coordinates. */
  private readonly trails = new Map<string, Trail>();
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
    const carry = (status: Status): Position | undefined => {
      const carried = last && unlessRefused(() => this.carry(last, end, status), skip);
      return carried && !hasRunAway(carried) ? carried : undefined;
    };
    let position = due ? undefined : carry(last!.status);
    if (!position) {
      // What is wrong with the first window is wrong with the request, and is not hidden.
      const fitWindow = (): Fit => this.fitWindow(this.plan, start, end, this.warmStart);
      const fit = last ? unlessRefused(fitWindow, skip) : fitWindow();
      this.failure = fit?.status === "failed" ? fit.warnings.filter(({ code }) => code === "degenerate") : [];
      position =
        fit && fit.status !== "failed"
          ? unlessRefused(() => this.start(fit, end, fit.status), skip)
          : undefined;
      position ??=
        carry("failed") ??
        this.start(this.fitWindow(withoutDynamics(this.plan), start, end, false), end, "failed");
      position.refitted = true;
    }
    return (this.position = position);
  }

  private columns({ spec }: Pick<Plan, "spec">, start: number, end: number): Regressors {
    const all = mapColumns(this.regressors, (column) => column.subarray(start, end));
    const { variance, scale } = spec.regressors;
    return variance.length + scale.length > 0 ? all : { mean: all.mean, variance: {} };
  }

  /** A regressor that does not vary in this window, such as the dummy of a crisis to come, is held at zero. */
  private fitWindow(plan: Plan, start: number, end: number, warm: boolean): Fit {
    const [returns, regressors] = [this.series.subarray(start, end), this.columns(plan, start, end)];
    const idle = redundantRegressors(plan, rowsOf(plan.spec, returns), regressors).map(
      ({ equation, name }) => `${equation}.${name}`,
    );
    const fixed = { ...plan.fixed, ...Object.fromEntries(idle.map((name) => [name, 0])) };
    const key = JSON.stringify(idle);
    if (warm && !this.trails.has(key)) this.trails.set(key, new Trail());
    const fit = fitPlan(
      returns,
      { ...plan, ...asOptions(regressors), fixed },
      warm ? this.trails.get(key) : undefined,
    );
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
    const warnings = [...outlookWarnings(outlook, [variance]).filter(isSerious), ...this.failure];
    return { fit, model, carried, refitted: false, status, warnings, mean, variance };
  }
}
