// The study file: its version and its outline. The values in it are checked cell by cell.
import * as v from "valibot";
import { GarchError } from "../input/error.js";
import { expected, fields, integer, isRecord, parse } from "../input/options.js";
import { MAX_OBSERVATIONS } from "../input/series.js";
import { FEWEST_OBSERVATIONS } from "../estimate/fit-plan.js";
import type { Study } from "./types.js";

const STUDY_VERSION = 1;
const MOST_REPLICATIONS = 10_000_000;

const text = v.string(expected("text"));
const record = v.custom<Record<string, unknown>>(isRecord, expected("an object"));

/** The fields that `vary` and `set` may change. */
export const cellFields = {
  replications: integer(1, MOST_REPLICATIONS),
  length: integer(FEWEST_OBSERVATIONS, MAX_OBSERVATIONS),
  burnIn: v.optional(integer(0, MAX_OBSERVATIONS), 0),
  model: record,
  estimators: record,
};

const studySchema = fields({
  version: v.optional(integer(1), STUDY_VERSION),
  title: v.optional(text),
  seed: v.optional(integer(0)),
  ...cellFields,
  vary: v.optional(record),
  designs: v.optional(
    v.pipe(
      v.array(fields({ name: text, set: v.optional(record), vary: v.optional(record) }), expected("a list")),
      v.nonEmpty("is empty. Add a design, or leave the field out."),
    ),
  ),
});

export function invalidStudy(message: string, cause?: unknown): GarchError {
  return new GarchError("invalid-study", message, cause === undefined ? undefined : { cause });
}

/** The outline of a study, checked and with its defaults. */
export function readStudy(input: unknown): Study & { version: number; burnIn: number } {
  // First, since a later version may have fields that this one would call unknown.
  if (isRecord(input) && typeof input.version === "number" && input.version > STUDY_VERSION)
    throw invalidStudy(
      `study.version is ${input.version}, but this garch-wasm reads up to ${STUDY_VERSION}. Upgrade garch-wasm.`,
    );
  const study = parse(studySchema, input, "study", "invalid-study");
  study.designs?.forEach(({ name }, at, designs) => {
    if (designs.findIndex((design) => design.name === name) < at)
      throw invalidStudy(`study.designs[${at}].name is ${JSON.stringify(name)} again. Give each its own.`);
  });
  return study as unknown as ReturnType<typeof readStudy>;
}
