// Option checking on valibot, with messages that name the field and the nearest valid choice.
import * as v from "valibot";
import { GarchError, type GarchErrorCode } from "./error.js";
import { suggest } from "./nearest.js";

/** A value as it is quoted in an error message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** The message of a check, completed by {@link parse} with the field's path in front. */
export function expected(what: string): (issue: v.BaseIssue<unknown>) => string {
  return (issue) => `is ${show(issue.input)}, but must be ${what}.`;
}

/** One of a list of words. */
export function choice<const T extends readonly string[]>(choices: T): v.GenericSchema<T[number]> {
  return v.picklist(
    choices,
    ({ input }) =>
      `is ${show(input)}, which is unknown. ${suggest(typeof input === "string" ? input : "", choices)}`,
  );
}

/** A number that passes `test`, which `what` describes. */
export function numberThat(what: string, test: (value: number) => boolean): v.GenericSchema<number> {
  return v.custom<number>((value) => typeof value === "number" && test(value), expected(what));
}

/** A whole number from `min` to `max`. */
export function integer(min: number, max = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> {
  const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
  return numberThat(`a whole number ${range}`, (n) => Number.isInteger(n) && n >= min && n <= max);
}

export const finite = numberThat("a finite number", Number.isFinite);
export const positive = numberThat("a positive number", (value) => value > 0 && value < Infinity);
export const probability = numberThat("a number between 0 and 1", (p) => p > 0 && p < 1);
export const flag: v.GenericSchema<boolean> = v.boolean(expected("true or false"));

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const MISSING = "is missing.";

/** An object with just these fields. */
export function fields<const T extends v.ObjectEntries>(
  entries: T,
): v.StrictObjectSchema<T, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, (issue) => {
    if (issue.expected === "Object") return expected("an object")(issue);
    if (issue.expected !== "never") return MISSING;
    return `is unknown. ${suggest(String(issue.input), Object.keys(entries))}`;
  });
}

/** A field is often missing because it was given under another name, and that name has the better message. */
function misnamedField(
  schema: v.GenericSchema,
  input: unknown,
  missing: v.GenericIssue,
): v.GenericIssue | undefined {
  const ownerOf = ({ path }: v.GenericIssue): unknown => path?.[path.length - 1].input;
  return v
    .safeParse(schema, input)
    .issues?.find((issue) => issue.expected === "never" && ownerOf(issue) === ownerOf(missing));
}

/** Checks `input` against a schema and throws a GarchError that names the first wrong field. */
export function parse<T extends v.GenericSchema>(
  schema: T,
  input: unknown,
  name = "options",
  code: GarchErrorCode = "invalid-option",
): v.InferOutput<T> {
  if (Array.isArray(input) && schema.type === "strict_object")
    throw new GarchError(code, `${name} is a list, but must be an object.`);
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  const [first] = result.issues;
  const issue = first.message === MISSING ? (misnamedField(schema, input, first) ?? first) : first;
  const path = (issue.path ?? []).map(({ key }) =>
    typeof key === "number" ? `[${key}]` : `.${String(key)}`,
  );
  throw new GarchError(code, `${name}${path.join("")} ${issue.message}`);
}
