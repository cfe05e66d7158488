// The flags of confidence intervals.
import { Option } from "commander";
import { INTERVAL_METHODS, type IntervalMethod } from "../result/fit.js";
import { choiceOption, level, number } from "./flag-values.js";

/** `usual` is the method of a bare `--intervals`. */
export function intervalFlags(usual: IntervalMethod): Option[] {
  const description = `confidence intervals, by ${usual} unless named`;
  return [
    choiceOption("--intervals [method]", description, INTERVAL_METHODS).preset(usual),
    new Option("--interval-level <level>", "their coverage (default: 95%)").argParser(level),
    new Option("--replications <count>", "refits of the bootstrap (default: 999)").argParser(number),
    new Option("--bootstrap-seed <number>", "its seed (default: 0)").argParser(number),
  ].map((option) => option.helpGroup("Intervals:"));
}
