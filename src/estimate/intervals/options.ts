// How intervals are asked for.
import * as v from "valibot";
import { percent } from "../../display/numbers.js";
import { refuseCombination } from "../../input/error.js";
import { choice, expected, fields, integer, isRecord, numberThat } from "../../input/options.js";
import { INTERVAL_METHODS, type IntervalMethod } from "../../result/fit.js";

/** The settings of confidence intervals. The last three are the bootstrap's. */
export interface IntervalOptions {
  /** The default is `"profile"`. */
  method?: IntervalMethod;
  /** The coverage. The default is 0.95. */
  level?: number;
  /** The default is 999. */
  replications?: number;
  /** The default is 0, so that the same returns always give the same intervals. */
  seed?: number;
  /** Called after each refit. */
  onProgress?: (completed: number, total: number) => void;
}

export type IntervalSettings = Required<Omit<IntervalOptions, "onProgress">> &
  Pick<IntervalOptions, "onProgress">;

export const coverageSchema = numberThat(
  "a coverage from 0.5 to 0.9999, such as 0.95",
  (level) => level >= 0.5 && level <= 0.9999,
);

const methodSchema = choice(INTERVAL_METHODS);
const DEFAULTS: IntervalSettings = { method: "profile", level: 0.95, replications: 999, seed: 0 };
const settingsSchema = fields({
  method: v.optional(methodSchema),
  level: v.optional(coverageSchema),
  replications: v.optional(integer(19, 1_000_000)),
  seed: v.optional(integer(0)),
  onProgress: v.optional(
    v.custom<IntervalOptions["onProgress"]>((value) => typeof value === "function", expected("a function")),
  ),
});

function complete(given: IntervalMethod | IntervalOptions): IntervalSettings {
  const own = typeof given === "string" ? { method: given } : given;
  const {
    method = DEFAULTS.method,
    level = DEFAULTS.level,
    replications = DEFAULTS.replications,
    seed = DEFAULTS.seed,
  } = own;
  if (method !== "bootstrap" && (own.replications ?? own.seed) !== undefined)
    refuseCombination(
      `Only bootstrap intervals have replications and a seed, but these are "${method}" ones.`,
    );
  const fewest = Math.ceil(2 / (1 - level) - 1 - 1e-9);
  if (method === "bootstrap" && replications < fewest)
    refuseCombination(
      `${percent(level, 4)} bootstrap intervals need at least ${fewest} replications, not ${replications}.`,
    );
  return { method, level, replications, seed, onProgress: own.onProgress };
}

export const intervalSchema = v.pipe(
  v.lazy((input) => (isRecord(input) ? settingsSchema : methodSchema)),
  v.transform(complete),
);
