// One flag for each option of `fit`, named after it.
import { Option, type Command } from "commander";
import { DISTRIBUTION_NAMES, FITTED_DISTRIBUTIONS } from "../distribution/registry.js";
import { IN_MEAN, PRESAMPLES, ZEROS } from "../model/options.js";
import { VARIANCE_TYPES } from "../model/variance/registry.js";
import { COVARIANCES, METHODS } from "../result/fit.js";
import { SIDES } from "../risk/losses.js";
import { badFlag } from "../request/errors.js";
import { choiceOption, level, namedList, namedValues, number, targeting } from "./flag-values.js";
import { listOf } from "../request/values.js";

export const MODEL_GROUP = "Model (the first choice is the default):";
export const ESTIMATION_GROUP = "Estimation:";

export function modelFlags(offered = FITTED_DISTRIBUTIONS): Option[] {
  const order = (flags: string, description: string): Option =>
    new Option(flags, description).argParser(number);
  return [
    choiceOption("--mean <name>", "the mean", ["constant", "zero"]),
    order("--ar <order>", "autoregressive lags of the mean (default: 0)"),
    order("--ma <order>", "moving-average lags of the mean (default: 0)"),
    choiceOption("--in-mean <name>", "what of the variance enters the mean", ["none", ...IN_MEAN]),
    choiceOption("--variance <name>", "the variance model", VARIANCE_TYPES),
    order("--arch <order>", "lags of the shocks (default: 1)"),
    order("--garch <order>", "lags of the variance (default: 1)"),
    order("--truncation <lags>", "lags of FIGARCH's memory (default: 1000)"),
    choiceOption("--distribution <name>", "the errors", DISTRIBUTION_NAMES, offered),
  ].map((option) => option.helpGroup(MODEL_GROUP));
}

export function estimatorFlags(): Option[] {
  return [
    choiceOption("--method <name>", "the estimator", METHODS),
    new Option("--targeting [variance]", "match the sample's variance, or a known one").argParser(targeting),
  ].map((option) => option.helpGroup(ESTIMATION_GROUP));
}

export function settingFlags(): Option[] {
  const columns = listOf(String);
  return [
    choiceOption("--covariance <name>", "standard errors", COVARIANCES),
    choiceOption("--presample <name>", "the start of the recursion", PRESAMPLES),
    choiceOption("--zeros <name>", "returns of exactly zero; skip treats them as no trade", ZEROS),
    new Option("--hold-back", "condition on the first returns, one for each AR lag"),
    new Option("--no-stationary", "allow a persistence of 1 or more"),
    new Option("--start <values>", "starting values, as omega=0.1,alpha1=0.05").argParser(namedValues),
    new Option("--fixed <values>", "parameters to hold, as shape=5").argParser(namedValues),
    new Option("--mean-regressors <columns>", "columns that enter the mean").argParser(columns),
    new Option("--variance-regressors <columns>", "columns that enter the variance").argParser(columns),
    new Option("--scale-regressors <columns>", "columns that multiply the variance").argParser(columns),
    new Option("--weekday-dummies", "let the variance differ by weekday, from the file's dates"),
    new Option("--hour-dummies", "let the variance differ by hour, from the file's times"),
  ].map((option) => option.helpGroup(ESTIMATION_GROUP));
}

export function fitFlags(): Option[] {
  return [...modelFlags(), ...estimatorFlags(), ...settingFlags()];
}

export function levelsFlag(): Option {
  return new Option("--levels <list>", "levels of risk, as 0.01 or 99% (default: 0.01,0.05)").argParser(
    listOf(level),
  );
}

export function sideFlag(): Option {
  return choiceOption("--side <side>", "of the position", SIDES);
}

export function futureFlag(): Option {
  const description = "a regressor's future values: one per step, or one for all; repeat for each";
  return new Option("--future <name=values>", description).argParser(namedList);
}

/** Refuses flags that would otherwise be passed over in silence. */
export function refuseFlags(command: Command, options: readonly Option[], reason: string): void {
  const given = options.find((option) => command.getOptionValueSource(option.attributeName()) === "cli");
  if (given) throw badFlag(`${given.long} cannot be used here: ${reason}.`);
}

export function benchmarkFlag(): Option {
  return new Option("--benchmark", "add RiskMetrics' EWMA: zero mean, normal errors and a decay of 0.94");
}
