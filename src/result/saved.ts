// Results as versioned JSON: { format, version, checksum, result }. A number is written in the shortest
// form that reads back to the same double; the four that JSON cannot hold are written as text.
import * as v from "valibot";
import { GarchError, type Warning } from "../input/error.js";
import { choice, expected, fields, flag, integer, isRecord, parse, show } from "../input/options.js";
import { isAtLimit } from "../model/long-run.js";
import { EQUATIONS } from "../model/regressors.js";
import { resolveResult, type Filtered } from "./filtered.js";
import { COVARIANCES, INTERVAL_METHODS, isFit, METHODS, significanceOf, type Fit } from "./fit.js";
import { moments } from "./moments.js";
import { KINDS, UNITS } from "./source.js";

/** Every version from 1 to this one is read. */
export interface Format {
  name: string;
  version: number;
}

const FORMAT: Format = { name: "garch-wasm/result", version: 2 };
const SPELLED = ["NaN", "Infinity", "-Infinity", "-0"];

const isDouble = (value: unknown): boolean => typeof value === "number" || SPELLED.includes(value as string);
export const double = v.pipe(v.custom<number | string>(isDouble, expected("a number")), v.transform(Number));
const doubles = v.custom<(number | string)[]>(
  (value) => Array.isArray(value) && value.every(isDouble),
  expected("a list of numbers"),
);
export const series = v.pipe(
  doubles,
  v.transform((values) => Float64Array.from(values, Number)),
);
const list = v.pipe(
  doubles,
  v.transform((values) => values.map(Number)),
);
export const text = v.string(expected("text"));
/** Any code passes, since it may be the user's or a later release's. */
export const warningList = v.array(
  fields({ code: text, message: text }),
  expected("a list"),
) as v.GenericSchema<Warning[]>;

/** Unlike valibot's record, this keeps every key, since the names of regressors are the user's. */
export function byName<T>(entry: v.GenericSchema<unknown, T>): v.GenericSchema<unknown, Record<string, T>> {
  return v.pipe(
    v.custom<Record<string, unknown>>(isRecord, expected("an object")),
    v.transform((record) =>
      Object.fromEntries(Object.entries(record).map(([name, value]) => [name, parse(entry, value, name)])),
    ),
  );
}

const filteredFields = {
  model: fields({
    mean: v.unknown(),
    variance: v.unknown(),
    distribution: text,
    presample: text,
    zeros: v.optional(text),
    params: byName(double),
  }),
  params: byName(double),
  logLikelihood: double,
  jointLogLikelihood: v.optional(double),
  observations: integer(1),
  persistence: double,
  unconditionalVariance: double,
  conditionalVariance: series,
  residuals: series,
  regressors: fields({
    mean: byName(series),
    variance: byName(series),
    scale: v.optional(byName(series)),
    realized: v.optional(series),
  }),
  lastDeviations: list,
  skipped: v.optional(list),
  heldBack: v.optional(list),
  varianceBounds: v.optional(v.strictTuple([double, double], expected("a floor and a ceiling"))),
  source: v.optional(
    fields({
      column: text,
      kind: choice(KINDS),
      unit: v.nullable(choice(UNITS)),
      dates: v.custom<(string | null)[]>(
        (value) =>
          Array.isArray(value) &&
          value.every(
            (date) => date === null || (typeof date === "string" && /^[-+\d][-\d:.TZ]+$/.test(date)),
          ),
        expected("a list of dates"),
      ),
      lastPrice: v.nullable(double),
      periodsPerYear: v.nullable(double),
      reading: byName(text),
    }),
  ),
  // Version 1 has none in a result of `filter`.
  warnings: v.optional(warningList, () => []),
};
const filteredSchema = fields(filteredFields);
const fitSchema = fields({
  ...filteredFields,
  standardErrors: byName(v.nullable(double)),
  covarianceMatrix: byName(byName(double)),
  intervals: v.optional(byName(v.strictTuple([double, double], expected("a lower and an upper end")))),
  intervalMethod: v.optional(choice(INTERVAL_METHODS)),
  intervalLevel: v.optional(double),
  bootstrap: v.optional(
    fields({
      replications: integer(1),
      failed: integer(0),
      seed: integer(0),
      observations: integer(1),
      estimates: byName(series),
    }),
  ),
  aic: double,
  bic: double,
  estimatedParameters: integer(0),
  status: choice(["converged", "boundary", "failed"]),
  method: choice(METHODS),
  targeting: v.union([flag, double], expected("true, false or a variance")),
  target: v.nullable(double),
  covariance: choice(COVARIANCES),
  fixed: v.array(text, expected("a list")),
  passes: integer(0),
});

/** JSON.stringify's replacer for results: arrays become lists, and no double is lost. */
function keepDoubles(_: string, value: unknown): unknown {
  if (value instanceof Float64Array) return Array.from(value);
  if (typeof value !== "number") return value;
  return Object.is(value, -0) ? "-0" : Number.isFinite(value) ? value : String(value);
}

/** 32-bit FNV-1a over the UTF-16 units of the result's compact JSON. It finds accidents, not forgeries. */
function checksumOf(json: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < json.length; i++) hash = Math.imul(hash ^ json.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/**
 * A result of `fit`, `filter` or `update` as JSON text that `deserialize` restores exactly.
 * @example const text = serialize(result);
 */
export function serialize(result: Filtered): string {
  resolveResult(result);
  const known = Object.entries(result).filter(([name]) => name in fitSchema.entries);
  return inEnvelope(Object.fromEntries(known), FORMAT);
}

export function inEnvelope(contents: object, { name, version }: Format): string {
  const json = JSON.stringify(contents, keepDoubles);
  return `{"format":"${name}","version":${version},"checksum":"${checksumOf(json)}","result":${json}}`;
}

export function refuse(message: string, cause?: unknown): never {
  throw new GarchError("invalid-saved-fit", message, { cause });
}

export function readEnvelope(saved: string, format: Format): Record<string, unknown> {
  if (typeof saved !== "string")
    refuse(`deserialize needs the text that serialize made, not ${show(saved)}.`);
  let envelope: unknown;
  try {
    envelope = JSON.parse(saved.replace(/^\uFEFF/, ""));
  } catch (cause) {
    refuse("The saved fit is damaged or cut short: it is not valid JSON.", cause);
  }
  if (
    isRecord(envelope) &&
    envelope.format !== format.name &&
    String(envelope.format).startsWith("garch-wasm/")
  )
    refuse(
      `This is not a saved fit of ${format === FORMAT ? "one series" : "several series"}: its format is ${show(envelope.format)}.`,
    );
  if (!isRecord(envelope) || envelope.format !== format.name)
    refuse(`This is not a saved fit: its format field should be "${format.name}".`);
  const { version, checksum, result } = envelope;
  if (typeof version === "number" && version > format.version)
    refuse(
      `The saved fit has format version ${version}, which is newer than this release reads (${format.version}). Upgrade garch-wasm.`,
    );
  if (!Number.isInteger(version) || Number(version) < 1)
    refuse(`The saved fit is damaged: its version is ${show(version)}.`);
  if (!isRecord(result) || checksum !== checksumOf(JSON.stringify(result)))
    refuse("The saved fit is damaged: its contents do not match its checksum.");
  return result;
}

/**
 * Restores what `serialize` saved, in this release or an earlier one. Throws a GarchError for text that is
 * damaged or of a newer format. The type argument says which kind of result was saved.
 * @example forecast(deserialize(serialize(result)), { horizon: 5 })
 */
export function deserialize<Result extends Filtered = Fit>(saved: string): Result {
  const stored = readEnvelope(saved, FORMAT);
  try {
    const result = parse("status" in stored ? fitSchema : filteredSchema, stored, "result") as Result;
    const { spec } = resolveResult(result);
    const columns = [
      result.residuals,
      result.conditionalVariance,
      ...(result.source ? [result.source.dates] : []),
      ...(spec.family.measurement ? [result.regressors.realized] : []),
      ...EQUATIONS.flatMap((equation) =>
        spec.regressors[equation].map((name) => result.regressors[equation]?.[name]),
      ),
    ];
    if (
      columns.some((column) => column?.length !== result.observations) ||
      result.lastDeviations.length !== spec.mean.ar
    )
      refuse("its series are not all of the stated length.");
    // Version 1 gives a million times omega here.
    if (isAtLimit(result.persistence)) result.unconditionalVariance = moments(result).unconditionalVariance;
    return isFit(result) ? { ...result, ...significanceOf(result.params, result.standardErrors) } : result;
  } catch (cause) {
    if (!(cause instanceof GarchError)) throw cause;
    return refuse(`The saved fit is damaged: ${cause.message}`, cause);
  }
}
