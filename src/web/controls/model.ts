// The controls that choose one model, and those that say how any is estimated.
import { FITTED_DISTRIBUTIONS } from "../../distribution/registry.js";
import { DYNAMICS, type DynamicsName } from "../../multivariate/dynamics.js";
import { IN_MEAN, PRESAMPLES } from "../../model/options.js";
import { suitsRegression, type VarianceFamily } from "../../model/variance/family.js";
import { VARIANCE_FAMILIES, VARIANCE_TYPES, type VarianceType } from "../../model/variance/registry.js";
import { level, namedValues, number, targeting } from "../../request/values.js";
import { COVARIANCES, INTERVAL_METHODS, type Method } from "../../result/fit.js";
import { about, check, during, many, named, rare, select, text, valueOf } from "./control.js";
import type { Choice, Control, Group, Scene } from "./control.js";

const MOST_LAGS = 5;
const ORDERS = Array.from({ length: MOST_LAGS + 1 }, (_, order): Choice => [`${order}`, `${order}`]);

export const VARIANCES = VARIANCE_TYPES.map((type): Choice => [type, VARIANCE_FAMILIES[type].label]);
export const IN_MEANS: Choice[] = [["none", "Nothing"], ...named(IN_MEAN)];
export const METHODS = Object.entries({
  ml: "Maximum likelihood",
  robust: "Robust to heavy tails",
  mml: "Modified maximum likelihood",
  ls: "Two-step least squares",
  qgls: "Quasi-generalised least squares",
} satisfies Record<Method, string>);

export function distributionChoices(names: readonly string[]): Choice[] {
  return named(names).map(([name, label]) => [
    name,
    label.replace(/^T$/, "Student t").replace(/\b(ged|nig|su)\b/i, (short) => short.toUpperCase()),
  ]);
}
export const DISTRIBUTIONS = distributionChoices(FITTED_DISTRIBUTIONS);

const LEAST_SQUARES = {
  suits: suitsRegression,
  hint: "Least squares estimates no distribution, so the risk figures assume normal errors.",
};
/** The estimators that assume no distribution and fit the mean first: the models that each suits, and its hint. */
const RESTRICTED: Partial<Record<string, typeof LEAST_SQUARES>> = {
  robust: {
    suits: ({ scalable }) => scalable === true,
    hint: "This estimator assumes no distribution, so the risk figures come from the residuals.",
  },
  ls: LEAST_SQUARES,
  qgls: LEAST_SQUARES,
};

function familyOf(scene: Scene): VarianceFamily {
  return VARIANCE_FAMILIES[(valueOf(scene, "variance") ?? "garch") as VarianceType];
}

function suits(method: string, scene: Scene): boolean {
  return RESTRICTED[method]?.suits(familyOf(scene)) ?? true;
}

/** One that does not suit the model gives way to maximum likelihood. */
function methodOf(scene: Scene): string {
  const method = valueOf(scene, "method") ?? "ml";
  return suits(method, scene) ? method : "ml";
}

export const usesLikelihood = (scene: Scene): boolean => !RESTRICTED[methodOf(scene)];
const hasOrders = (scene: Scene): boolean => familyOf(scene).firstOrder === undefined;

function whyNoTargeting(scene: Scene): string | undefined {
  const { label, targeting: reason } = familyOf(scene);
  if (typeof reason === "string") return `${label} cannot be targeted: ${reason}.`;
  if (methodOf(scene) === "robust") return "It sets the scale itself, so it cannot be targeted.";
  if (usesLikelihood(scene) && (valueOf(scene, "inMean") ?? "none") !== "none")
    return "A model with the variance in its mean cannot be targeted.";
  return undefined;
}

const canTarget = (scene: Scene): boolean => whyNoTargeting(scene) === undefined;
const hasTwoSides = (scene: Scene): boolean => scene.subject === "series" && during("fit", "backtest")(scene);
const isTargeted = (scene: Scene): boolean =>
  canTarget(scene) &&
  !!(valueOf(scene, "targeting") ?? (hasTwoSides(scene) ? valueOf(scene, "sideBySide") : undefined));
const isAlone = about("series", "each");

/** The variance models that the view fits. */
function familiesOf(scene: Scene): VarianceFamily[] {
  const { task, values } = scene;
  const listed =
    { fit: [], forecast: [], compare: values.variances, backtest: values.alsoVariances }[task] ?? [];
  return [
    ...(task === "compare" ? [] : [familyOf(scene)]),
    ...listed.map((type) => VARIANCE_FAMILIES[type as VarianceType]),
  ];
}

const realized = select(
  "realized",
  "Realized measure",
  [
    ["", "None"],
    ["parkinson", "Parkinson's range"],
    ["garman-klass", "Garman–Klass range"],
  ],
  {
    ...{ listsColumns: true, ofFile: true, span: 6 },
    shown: (scene) => isAlone(scene) && familiesOf(scene).some(({ measurement }) => measurement),
  },
);

export const MODEL: Group = {
  id: "model",
  legend: ({ subject }) => (subject === "series" ? "Model" : "Model of each series"),
  more: "Mean and lags",
  shown: (scene) =>
    scene.task !== "compare" &&
    (isAlone(scene) ||
      (scene.subject === "portfolio" &&
        DYNAMICS[(valueOf(scene, "dynamics") ?? "dcc") as DynamicsName].scaled)),
  hint: (scene) => [RESTRICTED[methodOf(scene)]?.hint, whyNoTargeting(scene)].filter(Boolean).join(" "),
  controls: [
    select("variance", "Variance model", VARIANCES),
    select("distribution", "Distribution", DISTRIBUTIONS, {
      initial: ["t"],
      shown: isAlone,
      enabled: usesLikelihood,
    }),
    select("marginDistribution", "Distribution", DISTRIBUTIONS, {
      shown: about("portfolio"),
      enabled: usesLikelihood,
    }),
    select("method", "Estimator", METHODS, { span: 6, offers: suits }),
    check("targeting", "Variance targeting", { enabled: canTarget }),
    check("sideBySide", "Side by side with targeting", { enabled: canTarget, shown: hasTwoSides }),
    ...rare(
      select("mean", "Mean", [["", "The model's usual"], ...named(["constant", "zero"])]),
      select("inMean", "In the mean", IN_MEANS, { enabled: usesLikelihood }),
      select("ar", "AR lags", ORDERS, { parse: number }),
      select("ma", "MA lags", ORDERS, { parse: number }),
      select("arch", "ARCH lags", ORDERS.slice(1), { parse: number, enabled: hasOrders }),
      select("garch", "GARCH lags", ORDERS, { parse: number, usual: "1", enabled: hasOrders }),
      text("truncation", "Lags of memory", "1000", {
        parse: number,
        shown: (scene) => familyOf(scene).defaults?.truncation !== undefined,
      }),
      text("knownVariance", "Variance to target", "The sample's", {
        flag: "targeting",
        parse: targeting,
        ofFile: true,
        shown: isTargeted,
      }),
    ),
  ],
};

const regressors = (id: string, label: string): Control =>
  many(id, label, [], { listsColumns: true, ofFile: true, shown: about("series") });
const hasIntervals = (scene: Scene): boolean =>
  scene.subject === "series" && during("fit", "forecast")(scene);
const offersInterval = (method: string, { task }: Scene): boolean =>
  task === "fit" || ["", "bootstrap"].includes(method);
const resamples = (scene: Scene): boolean =>
  hasIntervals(scene) && valueOf(scene, "intervals") === "bootstrap";

/** The margins of a portfolio take none of these. */
const ofOneSeries = (control: Control): Control => ({ shown: isAlone, ...control });

export const ESTIMATION: Group = {
  id: "estimation",
  legend: () => "Estimation",
  more: "Fixed parameters, regressors and more",
  shown: (scene) => isAlone(scene) || MODEL.shown(scene),
  controls: [
    realized,
    ...rare(
      select(
        "zeros",
        "Zeros",
        [
          ["keep", "Keep as returns"],
          ["skip", "Skip as days without a trade"],
        ],
        { span: 6 },
      ),
      ...[
        text("fixed", "Fixed parameters", "e.g. shape=5,mu=0", { parse: namedValues, span: 6 }),
        text("start", "Starting values", "e.g. omega=0.1,alpha1=0.05", { parse: namedValues, span: 6 }),
        regressors("meanRegressors", "Regressors in the mean"),
        regressors("varianceRegressors", "Regressors in the variance"),
        regressors("scaleRegressors", "Regressors that scale it"),
        check("weekdayDummies", "Weekday effects", { span: 3, ofFile: true }),
        check("hourDummies", "Hour effects", { span: 3, ofFile: true }),
        select("covariance", "Standard errors", [["", "The usual"], ...named(COVARIANCES)], {
          shown: (scene) => isAlone(scene) && scene.task !== "backtest",
        }),
        select("presample", "Pre-sample", named(PRESAMPLES)),
        select("intervals", "Intervals", [["", "None"], ...named(INTERVAL_METHODS)], {
          shown: hasIntervals,
          offers: offersInterval,
        }),
        text("intervalLevel", "Their level", "95%", {
          parse: level,
          shown: (scene) =>
            hasIntervals(scene) && (scene.task === "fit" ? !!valueOf(scene, "intervals") : resamples(scene)),
        }),
        text("refits", "Refits", "999", { flag: "replications", parse: number, shown: resamples }),
        text("bootstrapSeed", "Their seed", "0", { parse: number, shown: resamples }),
        text("periodsPerYear", "Periods a year", "From the dates", {
          parse: number,
          ofFile: true,
          shown: hasIntervals,
        }),
        check("holdBack", "Hold back a return for each AR lag"),
        check("noStationary", "Allow a persistence of 1 or more"),
      ].map(ofOneSeries),
    ),
  ],
};
