// The controls that choose a model and its estimator.
import { FITTED_DISTRIBUTIONS, type DistributionName } from "../../distribution/registry.js";
import { IN_MEAN, type InMean } from "../../model/options.js";
import { suitsRegression } from "../../model/variance/family.js";
import { VARIANCE_FAMILIES, VARIANCE_TYPES, type VarianceType } from "../../model/variance/registry.js";
import type { Method } from "../../result/fit.js";
import type { ChosenModel } from "../worker/fitting.js";
import { byId, fillSelect, type Choice } from "./dom.js";

const MOST_LAGS = 5;

const METHODS: Record<Method, string> = {
  ml: "Maximum likelihood",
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

/** The least-squares estimators assume no distribution, and suit only a variance that is linear in squares. */
function disableUnsuitable(): void {
  const isRegression = (method: string): boolean => method === "ls" || method === "qgls";
  const isLinear = (type: string): boolean => suitsRegression(VARIANCE_FAMILIES[type as VarianceType]);
  const [method, variance, distribution] = ["method", "variance", "distribution"].map(control);
  const regresses = isRegression(method.value);
  if (regresses) distribution.value = "normal";
  distribution.disabled = regresses;
  const { firstOrder } = VARIANCE_FAMILIES[variance.value as VarianceType];
  for (const order of ["arch", "garch"].map(control))
    if ((order.disabled = firstOrder !== undefined)) order.value = "1";
  if ((control("in-mean").disabled = regresses)) control("in-mean").value = "";
  for (const option of variance.options) option.disabled = regresses && !isLinear(option.value);
  for (const option of method.options)
    option.disabled = isRegression(option.value) && !isLinear(variance.value);
  byId("method-hint").hidden = !regresses;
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
  byId("model").addEventListener("change", ({ target }) => {
    if (
      target === control("variance") &&
      VARIANCE_FAMILIES[control("variance").value as VarianceType].defaults?.constant === false
    )
      control("mean").value = "zero";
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
  };
}
