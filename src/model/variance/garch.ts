// The families that run on the variance itself.
import { layout } from "../../kernel/model.js";
import { ANY, NON_NEGATIVE, type VarianceFamily } from "./family.js";

/** h = ω + α·ε² + β·h */
export const garch: VarianceFamily = {
  label: "GARCH",
  recursion: layout.POWER_RECURSION,
  power: 2,
  omega: NON_NEGATIVE,
  alpha: NON_NEGATIVE,
  beta: NON_NEGATIVE,
};

/** h = ω + (α + γ·1[ε < 0])·ε² + β·h, with α + γ ≥ 0 */
export const gjr: VarianceFamily = { ...garch, label: "GJR-GARCH", gamma: ANY };

export const igarch: VarianceFamily = {
  ...garch,
  label: "IGARCH",
  integrated: true,
  noTarget: "its persistence is 1, so it has no long-run variance to match",
};
