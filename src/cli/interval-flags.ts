// The flags of confidence intervals.
import { Option } from "commander";
import type { IntervalOptions } from "../estimate/intervals/options.js";
import { INTERVAL_METHODS, type IntervalMethod } from "../result/fit.js";
import { badFlag } from "./errors.js";
import { choiceOption, level, number } from "./flag-values.js";
import { refitProgress } from "./progress.js";

export interface IntervalFlags {
  intervals?: IntervalMethod;
  intervalLevel?: number;
  replications?: number;
  bootstrapSeed?: number;
}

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

export function intervalOptions(flags: IntervalFlags): IntervalOptions | undefined {
  const { intervals: method, intervalLevel: level, replications, bootstrapSeed: seed } = flags;
  if (method) return { method, level, replications, seed, onProgress: refitProgress() };
  if ((level ?? replications ?? seed) === undefined) return undefined;
  throw badFlag("--interval-level, --replications and --bootstrap-seed need --intervals.");
}
