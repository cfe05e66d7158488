// The controls of a forecast, a comparison, a backtest and a portfolio.
import { DYNAMICS, DYNAMICS_NAMES, JOINT_NAMES } from "../../multivariate/dynamics.js";
import { LIKELIHOODS, TARGETS } from "../../multivariate/result.js";
import { pair, weights } from "../../request/portfolio.js";
import { amount, level, listOf, namedList, namedValues, number, targeting } from "../../request/values.js";
import { SIDES } from "../../risk/losses.js";
import { about, check, during, many, named, rare, select, text, valueOf } from "./control.js";
import type { Choice, Control, Group, Scene } from "./control.js";
import { distributionChoices, DISTRIBUTIONS, IN_MEANS, METHODS, usesLikelihood, VARIANCES } from "./model.js";

const isOneResult = about("series", "saved");
const isPortfolio = about("portfolio", "savedPortfolio");
const isSeries = about("series");
const BENCHMARK = "Add RiskMetrics' EWMA";

const levels = (id: string): Control => text(id, "Levels", "1%,5%", { flag: "levels", parse: listOf(level) });
const onlyIf = (shown: Control["shown"], ...controls: Control[]): Control[] =>
  controls.map((control) => ({ shown, ...control }));

export const FORECAST: Group = {
  id: "forecasting",
  legend: () => "Risk",
  more: "Simulation and regressors' future",
  hint: (scene) =>
    isPortfolio(scene)
      ? "A portfolio's losses are a share of its capital. A negative weight is a short position."
      : undefined,
  shown: (scene) => scene.task === "forecast" && scene.subject !== "each",
  controls: [
    text("horizon", "Horizon, in periods", "e.g. 10", { parse: number, initial: ["10"], required: true }),
    levels("levels"),
    ...onlyIf(
      isOneResult,
      text("position", "Position", "Its value", { parse: amount }),
      select("side", "Side", named(SIDES)),
      ...rare(
        check("historical", "Draw errors from the residuals"),
        text("coverage", "Prediction intervals", "95%", { parse: level }),
        text("paths", "Paths", "50000", { parse: number }),
        text("seed", "Seed", "0", { parse: number }),
        text("future", "Future values", "e.g. vix=18,19,21; rate=2", {
          parse: namedList,
          repeats: true,
          ofFile: true,
          span: 6,
        }),
      ),
    ),
  ],
};

const orders = (id: string, flag: string, label: string, usual: string): Control =>
  text(id, label, `${usual}, or a list`, { flag, parse: number });

export const CANDIDATES: Group = {
  id: "candidates",
  legend: () => "Candidates",
  more: "Lags and estimators",
  shown: (scene) => scene.task === "compare" && isSeries(scene),
  hint: () => "Every combination is fitted.",
  controls: [
    many("variances", "Variance models", VARIANCES, {
      flag: "variance",
      initial: ["garch", "gjr", "egarch"],
      required: true,
    }),
    many("distributions", "Distributions", DISTRIBUTIONS, {
      flag: "distribution",
      initial: ["normal", "t", "ged", "skew-t"],
      required: true,
    }),
    select("criterion", "Rank by", [
      ["aic", "AIC"],
      ["bic", "BIC"],
    ]),
    check("compareBenchmark", BENCHMARK, { flag: "benchmark" }),
    ...rare(
      orders("arList", "ar", "AR lags", "0"),
      orders("maList", "ma", "MA lags", "0"),
      orders("archList", "arch", "ARCH lags", "1"),
      orders("garchList", "garch", "GARCH lags", "1"),
      many("means", "Means", named(["constant", "zero"]), { flag: "mean" }),
      many("inMeans", "In the mean", IN_MEANS, { flag: "inMean", initial: ["none"], usual: "none" }),
      many("methods", "Estimators", METHODS, { flag: "method", initial: ["ml"], usual: "ml" }),
      many(
        "targetings",
        "Variance targeting",
        [
          ["no", "Without"],
          ["yes", "With"],
        ],
        { flag: "targeting", parse: targeting, initial: ["no"], usual: "no" },
      ),
    ),
  ],
};

const refits = about("series", "portfolio");
const simulates = (scene: Scene): boolean => isSeries(scene) && Number(valueOf(scene, "backtestHorizon")) > 1;

export const BACKTEST: Group = {
  id: "backtesting",
  legend: () => "Backtest",
  more: "Other models, or your own forecasts",
  shown: (scene) => scene.task === "backtest" && about("series", "portfolio", "own")(scene),
  controls: [
    text("window", "Window", "Half, up to 1000", { parse: number, ofFile: true, shown: refits }),
    text("refitEvery", "Refit every", "e.g. 20", {
      parse: number,
      initial: ["20"],
      required: true,
      shown: refits,
    }),
    levels("backtestLevels"),
    text("backtestHorizon", "Horizon, in periods", "1", {
      flag: "horizon",
      parse: number,
      shown: about("series", "own"),
    }),
    select("scheme", "Window moves", named(["rolling", "expanding"]), { shown: isSeries }),
    select("backtestSide", "Side", named(SIDES), { flag: "side", shown: about("series", "own") }),
    check("benchmark", BENCHMARK, { shown: isSeries }),
    ...rare(
      ...onlyIf(
        isSeries,
        many("alsoVariances", "Also test these models", VARIANCES, { flag: "variance", adds: true }),
        many("alsoDistributions", "And these distributions", DISTRIBUTIONS, {
          flag: "distribution",
          adds: true,
          enabled: usesLikelihood,
        }),
        check("backtestHistorical", "Take quantiles from the residuals", { flag: "historical" }),
        check("noWarmStart", "Start each fit afresh"),
        text("backtestPaths", "Paths", "10000", { flag: "paths", parse: number, shown: simulates }),
        text("backtestSeed", "Seed", "0", { flag: "seed", parse: number, shown: simulates }),
      ),
      text("valueAtRisk", "Your own value at risk", "Its columns, one for each level", {
        parse: listOf(String),
        ofFile: true,
        span: 6,
      }),
      check("madeOnRow", "Each is on the row where it was made", { ofFile: true, shown: about("own") }),
    ),
  ],
};

export const PORTFOLIO: Group = {
  id: "portfolio",
  legend: () => "Portfolio",
  more: "Target, likelihood and more",
  shown: (scene) => isPortfolio(scene) && scene.task !== "compare",
  controls: [
    select(
      "rule",
      "Weights",
      [
        ["equal", "Equal"],
        ["minimum-variance", "Least variance"],
      ],
      {
        flag: "weights",
        span: 6,
        enabled: (scene) => !valueOf(scene, "weights"),
      },
    ),
    text("weights", "Or your own weights", "e.g. GE=0.6,XOM=0.4", { parse: weights, ofFile: true, span: 6 }),
    ...onlyIf(
      about("portfolio"),
      select(
        "dynamics",
        "Correlations",
        DYNAMICS_NAMES.map((name): Choice => [name, DYNAMICS[name].label]),
      ),
      select("joint", "Joint errors", distributionChoices(JOINT_NAMES), { flag: "distribution" }),
      ...rare(
        select("target", "Target", named(TARGETS)),
        select("likelihood", "Likelihood", [["", "By the size"], ...named(LIKELIHOODS)]),
        text("jointFixed", "Fixed parameters", "e.g. a=0.02,b=0.97", {
          flag: "fixed",
          parse: namedValues,
          span: 6,
        }),
      ),
    ),
    ...rare(
      text("pair", "Pairs to draw", "e.g. GE,XOM; GE,IBM", {
        parse: pair,
        repeats: true,
        ofFile: true,
        span: 6,
        shown: during("fit", "forecast"),
      }),
    ),
  ],
};
