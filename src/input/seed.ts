import * as v from "valibot";
import { integer } from "./options.js";

/** Which draws to make. The same pair gives the same draws in Node and in every browser. */
export interface Seeding {
  /** A whole number from 0 to 2^53 − 1. Without one, a seed is chosen and reported. */
  seed?: number;
  /** Streams of one seed are independent. The default is 0. */
  stream?: number;
}

export const seedingFields = { seed: v.optional(integer(0)), stream: v.optional(integer(0), 0) };

export function chooseSeed(): number {
  return Math.floor(Math.random() * 2 ** 48);
}
