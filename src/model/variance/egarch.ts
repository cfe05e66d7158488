import { layout } from "../../kernel/model.js";
import { ANY, type VarianceFamily } from "./family.js";

/** log h = ω + α·(|z| − E|z|) + γ·z + β·log h. Its news is made of |z|, hence the power of 1. */
export const egarch: VarianceFamily = {
  label: "EGARCH",
  recursion: layout.EXPONENTIAL_RECURSION,
  power: 1,
  omega: ANY,
  alpha: ANY,
  gamma: ANY,
  beta: ANY,
  noTarget: "its omega sets the mean of log h, which the sample variance does not determine",
};
