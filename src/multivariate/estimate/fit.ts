// The two steps: each margin, and then the correlations of the standardised residuals.
import * as v from "valibot";
import { FEWEST_OBSERVATIONS } from "../../estimate/fit-plan.js";
import { refuseCombination } from "../../input/error.js";
import { choice, expected, fields, parse } from "../../input/options.js";
import { readParams, type Params } from "../../input/parameters.js";
import type { ByJointParameter } from "../../input/parameter-names.js";
import { correctedNews, PanelLikelihood } from "../../kernel/multivariate/index.js";
import { checkRanges, coefficientsOf, DYNAMICS, jointFields, parameterNames } from "../dynamics.js";
import { checkDates, datesSchema, readEachSeries, recordSchema } from "../input.js";
import { checkVarying, demean, fitMargins, marginWarnings, type MarginOptions } from "../margins.js";
import { byName, fullLikelihood, LIKELIHOODS, MOST_FULL, standardised, TARGETS } from "../result.js";
import type { MultivariateFit, SeriesByName } from "../result.js";
import { Coordinates } from "./coordinates.js";
import { Criterion } from "./criterion.js";
import { search } from "./search.js";
import { interiorOf, isAtLimit, standardErrorsAt } from "./standard-errors.js";
import { fallWeightOf, targetsOf } from "./targets.js";
import { fitWarnings } from "./warnings.js";

/** The options of `fitMultivariate`. */
export interface MultivariateOptions {
  /** The default is `"dcc"`. */
  dynamics?: MultivariateFit["dynamics"];
  /** The options of `fit` for every series, and under a series' name those that differ for it. */
  margins?: MarginOptions;
  /** Of the errors together. The default is `"normal"`. */
  distribution?: MultivariateFit["distribution"];
  /** `"composite"` sums over neighbouring pairs, and is the default above 50 series. */
  likelihood?: MultivariateFit["likelihood"];
  /** The default is `"sample"`. `"shrinkage"` also works with more series than dates. */
  target?: MultivariateFit["target"];
  /** Parameters to hold at given values. */
  fixed?: ByJointParameter;
  /** One for each return. They are kept with the result. */
  dates?: readonly string[];
  /** Of the returns, such as `"%"`. It is kept with the result, for reports. */
  unit?: string;
}

const MOST_USUALLY_FULL = 50;

const schema = fields({
  ...jointFields,
  margins: v.optional(recordSchema),
  likelihood: v.optional(choice(LIKELIHOODS)),
  target: v.optional(choice(TARGETS), "sample"),
  fixed: v.optional(v.unknown(), {}),
  dates: datesSchema,
  unit: v.optional(v.string(expected("text"))),
});

type Plan = v.InferOutput<typeof schema> &
  Pick<MultivariateFit, "likelihood"> & { fixed: Params; parameters: string[] };

function planOf(options: MultivariateOptions, count: number, length: number): Plan {
  const given = parse(schema, options);
  const { dynamics, distribution, likelihood = count > MOST_USUALLY_FULL ? "composite" : "full" } = given;
  const parameters = parameterNames(dynamics, distribution);
  const fixed = readParams(given.fixed, parameters, "options.fixed");
  checkRanges(fixed, "options.fixed");
  checkDates(given.dates, length);
  if (likelihood === "full" && count > MOST_FULL)
    refuseCombination(
      `The full likelihood takes at most ${MOST_FULL} series, but there are ${count}. Set likelihood to "composite".`,
    );
  if (given.target === "sample" && count >= length)
    refuseCombination(
      `The target of ${count} series is singular with only ${length} dates. Set target to "shrinkage".`,
    );
  if (given.margins && !DYNAMICS[dynamics].scaled)
    refuseCombination("BEKK moves the variances too, so it takes no model for the margins. Leave that out.");
  return { ...given, likelihood, fixed, parameters };
}

/** `fitMultivariate`, where a rolling window can do without the standard errors and the full likelihood. */
export function estimate(
  series: SeriesByName,
  options: MultivariateOptions,
  withInference: boolean,
): MultivariateFit {
  const { names, columns } = readEachSeries(series, FEWEST_OBSERVATIONS);
  const observations = columns[0].length;
  const plan = planOf(options, names.length, observations);
  const { dynamics, distribution, likelihood, target, fixed, dates, unit } = plan;
  checkVarying(names, columns);
  const form = DYNAMICS[dynamics];
  const fits = form.scaled
    ? fitMargins(names, columns, { ...(!withInference && { covariance: "none" }), ...plan.margins })
    : [];
  const margins = form.scaled ? fits : columns.map(demean);
  const z = margins.map(standardised);
  const [composite, shrinks] = [likelihood === "composite", target === "shrinkage"];
  // Pairs need no shrinkage. The corrected news are not known yet, so their target waits.
  const defers = shrinks && composite && form.corrected;
  let targets = defers ? undefined : targetsOf(z, names, form, shrinks);
  const fallWeight = targets ? fallWeightOf(targets) : 0;
  checkRanges(fixed, "options.fixed", fallWeight);
  const coordinates = new Coordinates(plan.parameters, fixed, fallWeight);

  const secondStep = (hasErrors: boolean) =>
    PanelLikelihood.over(
      z,
      { ...form, composite, targets: shrinks && !composite ? targets : undefined },
      (panel) => {
        const criterion = new Criterion(panel, coordinates);
        const { x, optimal, gain } = search(criterion);
        const interior = interiorOf(criterion, x);
        return {
          ...{ optimal, gain, params: coordinates.paramsAt(x), isAtLimit: isAtLimit(criterion, x) },
          onBound: coordinates.free.filter((_, i) => !interior.includes(i)),
          standardErrors: hasErrors ? standardErrorsAt(criterion, x, margins, z) : {},
        };
      },
    );
  const correctedTargets = ({ params }: { params: Params }): MultivariateFit["targets"] =>
    targetsOf(correctedNews(z, coefficientsOf(params)), names, form, shrinks);
  // Shrinking at every pass would take too long, so the full likelihood holds the target of a first estimate.
  const holds = form.corrected && shrinks && !composite;
  if (holds) targets = correctedTargets(secondStep(false));
  const found = secondStep(withInference && fits.every(({ covariance }) => covariance !== "none"));
  if (form.corrected && !holds) targets = correctedTargets(found);

  const hasFailed = !found.optimal || fits.some(({ status }) => status === "failed");
  const result: MultivariateFit = {
    ...{ names, dynamics, distribution, likelihood, target },
    params: found.params,
    standardErrors: found.standardErrors,
    margins: form.scaled ? byName(names, fits) : {},
    ...(!form.scaled && { demeaned: byName(names, margins) }),
    targets: targets!,
    observations,
    logLikelihood: null,
    status: hasFailed ? "failed" : found.onBound.length > 0 ? "boundary" : "converged",
    warnings: [],
    ...(dates && { dates: [...dates] }),
    ...(unit && { unit }),
  };
  result.warnings = [...fitWarnings(result, found), ...(form.scaled ? marginWarnings(names, fits) : [])];
  if (withInference) result.logLikelihood = fullLikelihood(result);
  return result;
}

/**
 * Estimates the conditional covariances of 2 to 2,000 series of equal length. The default is DCC with GARCH(1,1)
 * margins and normal errors. Bad input throws a GarchError; a doubtful fit does not, so read `status` and `warnings`.
 * @example fitMultivariate({ GE: ge, XOM: xom }, { margins: { variance: "gjr" }, distribution: "t" })
 */
export function fitMultivariate(series: SeriesByName, options: MultivariateOptions = {}): MultivariateFit {
  return estimate(series, options, true);
}
