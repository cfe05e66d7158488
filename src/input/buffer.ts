import * as v from "valibot";
import { GarchError } from "./error.js";
import { expected } from "./options.js";

export const bufferSchema = v.optional(v.instance(Float64Array, expected("a Float64Array")));

/** The caller's buffer, which must be of this size, or a new one. */
export function outputBuffer(given: Float64Array | undefined, name: string, size: number): Float64Array {
  if (given === undefined) return new Float64Array(size);
  if (given.length === size) return given;
  throw new GarchError(
    "invalid-option",
    `${name} has room for ${given.length} values, but ${size} are drawn.`,
  );
}
