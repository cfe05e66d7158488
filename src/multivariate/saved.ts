// A multivariate fit as versioned JSON. Each margin is a saved fit of its own, so it opens in later releases as those do.
import * as v from "valibot";
import { unlessRefused } from "../input/error.js";
import { choice, expected, fields, integer, parse } from "../input/options.js";
import type { Fit } from "../result/fit.js";
import {
  byName as named,
  deserialize,
  double,
  inEnvelope,
  readEnvelope,
  refuse,
  serialize,
  series,
  text,
  warningList,
} from "../result/saved.js";
import { DYNAMICS, DYNAMICS_NAMES, JOINT_NAMES } from "./dynamics.js";
import { datesSchema } from "./input.js";
import { byName, LIKELIHOODS, marginsOf, TARGETS, type MultivariateFit } from "./result.js";

const FORMAT = { name: "garch-wasm/multivariate", version: 1 };

const schema = fields({
  names: v.array(text, expected("a list")),
  dynamics: choice(DYNAMICS_NAMES),
  distribution: choice(JOINT_NAMES),
  likelihood: choice(LIKELIHOODS),
  target: choice(TARGETS),
  params: named(double),
  standardErrors: named(v.nullable(double)),
  margins: v.array(v.unknown(), expected("a list")),
  targets: fields({ target: series, negativeTarget: v.optional(series) }),
  observations: integer(1),
  logLikelihood: v.nullable(double),
  status: choice(["converged", "boundary", "failed"]),
  warnings: warningList,
  dates: datesSchema,
  unit: v.optional(text),
});

/**
 * A result as JSON text that `deserializeMultivariate` restores exactly.
 * @example const text = serializeMultivariate(result);
 */
export function serializeMultivariate(result: MultivariateFit): string {
  const margins = marginsOf(result).map((own): unknown => JSON.parse(serialize(own)));
  const known = Object.entries(result).filter(([name]) => name in schema.entries);
  return inEnvelope({ ...Object.fromEntries(known), margins }, FORMAT);
}

/**
 * Restores what `serializeMultivariate` saved. Throws a GarchError for text that is damaged or of a newer format.
 * @example forecastMultivariate(deserializeMultivariate(text))
 */
export function deserializeMultivariate(saved: string): MultivariateFit {
  const stored = readEnvelope(saved, FORMAT);
  const result = unlessRefused(
    () => parse(schema, stored, "result"),
    (cause) => refuse(`The saved fit is damaged: ${cause.message}`, cause),
  );
  const { names, targets, observations, dynamics } = result;
  const each = result.margins.map((own) => deserialize<Fit>(JSON.stringify(own)));
  if (
    each.length !== names.length ||
    targets.target.length !== names.length ** 2 ||
    each.some((own) => own.observations !== observations)
  )
    refuse("The saved fit is damaged: its parts are not all of the stated size.");
  const margins = byName(names, each);
  return DYNAMICS[dynamics].scaled ? { ...result, margins } : { ...result, margins: {}, demeaned: margins };
}
