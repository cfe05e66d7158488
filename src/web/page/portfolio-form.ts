// The controls that join several series. They show while a portfolio is open.
import { DYNAMICS, DYNAMICS_NAMES } from "../../multivariate/dynamics.js";
import type { ChosenPortfolio } from "../worker/portfolio.js";
import { byId, field, fillSelect, make, type Choice } from "./dom.js";

const select = (id: string, choices: Choice[]): HTMLSelectElement =>
  fillSelect(make("select", { id }), choices);

const controls = {
  dynamics: select(
    "dynamics",
    DYNAMICS_NAMES.map((name) => [name, DYNAMICS[name].label]),
  ),
  distribution: select("joint", [
    ["normal", "Normal"],
    ["t", "Student t"],
  ]),
  target: select("target", [
    ["sample", "Sample"],
    ["shrinkage", "Shrunk"],
  ]),
  weights: select("weights", [
    ["equal", "Equal"],
    ["minimum-variance", "Least variance"],
  ]),
};
const LABELS = {
  dynamics: "Correlations",
  distribution: "Joint errors",
  target: "Target",
  weights: "Weights",
};
const names = Object.keys(controls) as (keyof typeof controls)[];

export function buildPortfolioForm(onChange: () => void): void {
  byId("portfolio-fields").append(...names.map((name) => field(LABELS[name], controls[name])));
  byId("portfolio").addEventListener("change", onChange);
}

/** The model's controls are then those of the margins, which BEKK does not have. */
export function showPortfolioForm(isShown: boolean): void {
  byId("portfolio").hidden = !isShown;
  byId("model").hidden = isShown && !DYNAMICS[portfolioOptions().dynamics].scaled;
  byId("model").querySelector("legend")!.textContent = isShown ? "Model of each series" : "Model";
  byId("save-portfolio").hidden = !isShown;
  for (const id of ["save-unrestricted", "save-targeted"]) byId(id).hidden = isShown;
}

export function portfolioOptions(): ChosenPortfolio {
  return Object.fromEntries(names.map((name) => [name, controls[name].value])) as ChosenPortfolio;
}
