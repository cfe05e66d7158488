// Fits the series that was read, without and with targeting.
import { fit } from "../../estimate/fit.js";
import type { FitOptions } from "../../estimate/options.js";
import { VARIANCE_FAMILIES, type VarianceType } from "../../model/variance/registry.js";
import type { Fit } from "../../result/fit.js";
import { serialize } from "../../result/saved.js";
import { GarchError, unlessRefused } from "../../input/error.js";
import { withSource } from "../../io/index.js";
import { fitContents } from "../../report/contents/fit.js";
import { seriesOptions } from "../../report/options.js";
import { READER_LABELS } from "../reader-controls.js";
import { latestSeries } from "./reading.js";
import { openReport, type Outline } from "./report.js";

export interface Fitted {
  outline: Outline;
  /** Whether each fit, the unrestricted one first, is good to save. */
  usable: boolean[];
  milliseconds: number;
}

export type ChosenModel = FitOptions & { variance: { type: VarianceType } };

let fits: Fit[] = [];

/** `about` names the data in the report, and credits its source. */
export function fitSeries(model: ChosenModel, about: { name: string; credit?: string }): Fitted {
  const series = latestSeries();
  const warnings = [...series.warnings];
  const { measurement } = VARIANCE_FAMILIES[model.variance.type];
  if (measurement && !series.realized)
    throw new GarchError(
      "invalid-regressor",
      `Realized GARCH needs a measure of each return's variance. Choose one under “${READER_LABELS.realized}”: a column, or a range from the file's highs and lows.`,
    );
  const options: FitOptions = { ...model, realized: measurement && series.realized };
  const started = performance.now();
  fits = [fit(series.returns, options)];
  // A model that cannot be targeted is shown alone, with the reason.
  unlessRefused(
    () => fits.push(fit(series.returns, { ...options, targeting: true })),
    ({ code, message }) => warnings.push({ code, message }),
  );
  const milliseconds = performance.now() - started;
  fits = fits.map((own) => withSource(own, series));
  const description = [series.description, about.credit].filter(Boolean).join(" ");
  const contents = fitContents(fits, seriesOptions({ ...series, description, warnings }, about.name));
  return {
    outline: openReport(contents),
    usable: fits.map(({ status }) => status !== "failed"),
    milliseconds,
  };
}

export function savedFit(index: number): string {
  return serialize(fits[index]);
}
