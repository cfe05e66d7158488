// The controls that choose a model and its estimator.
import { FITTED_DISTRIBUTIONS, type DistributionName } from "../../distribution/registry.js";
import { IN_MEAN, type InMean } from "../../model/options.js";
import { suitsRegression, type VarianceFamily } from "../../model/variance/family.js";
import { VARIANCE_FAMILIES, VARIANCE_TYPES, type VarianceType } from "../../model/variance/registry.js";
import type { Method } from "../../result/fit.js";
import type { ChosenModel } from "../worker/fitting.js";
import { byId, fillSelect, type Choice } from "./dom.js";

const MOST_LAGS = 5;

const METHODS: Record<Method, string> = {
  ml: "Maximum likelihood",
  robust: "Robust to heavy tails",
  mml: "Modified maximum likelihood",
  ls: "Two-step least squares",
  qgls: "Quasi-generalised least squares",
};

const control = (id: string): HTMLSelectElement => byId<HTMLSelectElement>(id);

function distributionLabel(name: DistributionName): string {
  const words = name
    .replace(/^t$/, "Student t")
    .replace(/ged|nig|su$/, (short) => short.toUpperCase())
    .replace("-", " ");
  return words[0].toUpperCase() + words.slice(1);
}

/** The estimators that assume no distribution and fit the mean first: the models that each suits, and its hint. */
const RESTRICTED: Record<string, { suits(family: VarianceFamily): boolean; hint: string } | undefined> = {
  robust: {
    suits: ({ scalable }) => scalable === true,
    hint: "This fits GARCH, GJR and the power models, and assumes no distribution. Risk figures come from the residuals.",
  },
  ...Object.fromEntries(
    ["ls", "qgls"].map((method) => [
      method,
      {
        suits: suitsRegression,
        hint: "Least squares fits GARCH and GJR only, and estimates no distribution. Risk figures assume normal errors.",
      },
    ]),
  ),
};

const familyOf = (type: string): VarianceFamily => VARIANCE_FAMILIES[type as VarianceType];

function disableUnsuitable(): void {
  const [method, variance, distribution] = ["method", "variance", "distribution"].map(control);
  const suit = (name: string, type: string): boolean => RESTRICTED[name]?.suits(familyOf(type)) ?? true;
  const hint = RESTRICTED[method.value]?.hint;
  if ((distribution.disabled = hint !== undefined)) distribution.value = "normal";
  if ((control("in-mean").disabled = hint !== undefined)) control("in-mean").value = "";
  for (const order of ["arch", "garch"].map(control))
    if ((order.disabled = familyOf(variance.value).firstOrder !== undefined)) order.value = "1";
  for (const option of variance.options) option.disabled = !suit(method.value, option.value);
  for (const option of method.options) option.disabled = !suit(option.value, variance.value);
  Object.assign(byId("method-hint"), { hidden: hint === undefined, textContent: hint ?? "" });
}

export function buildModelForm(onChange: () => void): void {
  const orders = Array.from({ length: MOST_LAGS + 1 }, (_, order): Choice => [`${order}`, `${order}`]);
  for (const [id, usual] of Object.entries({ ar: "0", ma: "0", arch: "1", garch: "1" }))
    fillSelect(control(id), id === "arch" ? orders.slice(1) : orders).value = usual;
  fillSelect(
    control("variance"),
    VARIANCE_TYPES.map((type) => [type, VARIANCE_FAMILIES[type].label]),
  );
  fillSelect(
    control("distribution"),
    FITTED_DISTRIBUTIONS.map((name) => [name, distributionLabel(name)]),
  );
  fillSelect(control("method"), Object.entries(METHODS));
  fillSelect(control("in-mean"), [
    ["", "Nothing"],
    ...IN_MEAN.map((name): Choice => [name, name[0].toUpperCase() + name.slice(1).replace("-", " ")]),
  ]);
  // A model without a constant changes the mean only while it is chosen.
  let chosenMean = control("mean").value;
  byId("model").addEventListener("change", ({ target }) => {
    if (target === control("mean")) chosenMean = control("mean").value;
    if (target === control("variance"))
      control("mean").value =
        familyOf(control("variance").value).defaults?.constant === false ? "zero" : chosenMean;
    disableUnsuitable();
    onChange();
  });
}

export function modelOptions(): ChosenModel {
  const [ar, ma, arch, garch] = ["ar", "ma", "arch", "garch"].map((id) => Number(control(id).value));
  return {
    mean: {
      ar,
      ma,
      constant: control("mean").value === "constant",
      inMean: (control("in-mean").value as InMean) || undefined,
    },
    variance: { type: control("variance").value as VarianceType, arch, garch },
    distribution: control("distribution").value as DistributionName,
    method: control("method").value as Method,
    zeros: control("zeros").value as ChosenModel["zeros"],
  };
}
