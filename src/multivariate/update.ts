import { GarchError, mergeWarnings } from "../input/error.js";
import { fields, parse } from "../input/options.js";
import type { ColumnOptions } from "../model/regressors.js";
import type { Fit } from "../result/fit.js";
import { update } from "../result/update.js";
import { futureFields } from "./forecast.js";
import { checkDates, checkNames, datesSchema, entryOf, forSeries, readEachSeries } from "./input.js";
import { marginWarnings } from "./margins.js";
import {
  byName,
  checkResult,
  fullLikelihood,
  marginsOf,
  type MultivariateFit,
  type SeriesByName,
} from "./result.js";

/** The options of `updateMultivariate`. */
export interface MultivariateUpdateOptions {
  /** Of the new returns. A result that has dates needs them. */
  dates?: readonly string[];
  /** The margins' regressors and realized measures, by the name of the series. */
  margins?: Record<string, ColumnOptions>;
}

const schema = fields({ dates: datesSchema, ...futureFields });

function joinedDates(earlier: string[] | undefined, later: string[] | undefined): string[] | undefined {
  if (!earlier !== !later)
    throw new GarchError(
      "invalid-update",
      `The fit has ${earlier ? "dates, so options.dates is needed" : "no dates, so it takes none"}.`,
    );
  const last = earlier?.at(-1);
  // Only ISO dates are in the order of their text.
  if (last && /^\d{4}-\d\d/.test(last) && later![0] <= last)
    throw new GarchError(
      "invalid-update",
      `The new returns start on ${later![0]}, but the fit runs to ${last}. Give only later ones.`,
    );
  return earlier?.concat(later!);
}

/** `updateMultivariate` without the likelihood. */
export function extend(
  result: MultivariateFit,
  newReturns: SeriesByName,
  options: MultivariateUpdateOptions = {},
): MultivariateFit {
  const { margins: columnsByName = {}, ...given } = parse(schema, options);
  const { names, columns } = readEachSeries(newReturns, 0, checkResult(result).names);
  checkDates(given.dates, columns[0].length);
  checkNames(columnsByName, names, "options.margins");
  const dates = joinedDates(result.dates, given.dates);
  const carried = marginsOf(result).map((own, i) =>
    forSeries(names[i], () => update(own, columns[i], entryOf(columnsByName, names[i]))),
  );
  const { margins, demeaned, ...rest } = result;
  return {
    ...structuredClone(rest),
    ...(demeaned
      ? { margins: {}, demeaned: byName(names, carried) }
      : { margins: byName(names, carried as Fit[]) }),
    ...(dates && { dates }),
    observations: carried[0].observations,
    warnings: mergeWarnings(result.warnings, marginWarnings(names, carried as Fit[])),
  };
}

/**
 * Carries a result forward over new returns of every series, with its parameters and targets unchanged.
 * @example updateMultivariate(result, { GE: [0.4], XOM: [-1.2] })
 */
export function updateMultivariate(
  result: MultivariateFit,
  newReturns: SeriesByName,
  options: MultivariateUpdateOptions = {},
): MultivariateFit {
  const next = extend(result, newReturns, options);
  return { ...next, logLikelihood: fullLikelihood(next) };
}
