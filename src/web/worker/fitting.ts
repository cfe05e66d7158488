// Fits the series that was read, without and with targeting.
import { fit } from "../../estimate/fit.js";
import type { FitOptions } from "../../estimate/options.js";
import type { Fit } from "../../result/fit.js";
import { serialize } from "../../result/saved.js";
import { unlessRefused } from "../../input/error.js";
import { fitContents } from "../../report/contents/fit.js";
import { seriesOptions } from "../../report/options.js";
import { latestSeries } from "./reading.js";
import { openReport, type Outline } from "./report.js";

export interface Fitted {
  outline: Outline;
  /** Whether each fit, the unrestricted one first, is good to save. */
  usable: boolean[];
  milliseconds: number;
}

let fits: Fit[] = [];

/** `about` names the data in the report, and credits its source. */
export function fitSeries(options: FitOptions, about: { name: string; credit?: string }): Fitted {
  const series = latestSeries();
  const warnings = [...series.warnings];
  const started = performance.now();
  fits = [fit(series.returns, options)];
  // A model that cannot be targeted is shown alone, with the reason.
  unlessRefused(
    () => fits.push(fit(series.returns, { ...options, targeting: true })),
    ({ code, message }) => warnings.push({ code, message }),
  );
  const milliseconds = performance.now() - started;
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
