// The values of flags, from text. Ranges are left to the library, which knows them.
import { suggest } from "../input/nearest.js";
import type { Params } from "../input/parameters.js";
import { badFlag } from "./errors.js";

export type Parser<T> = (text: string) => T;

export function number(text: string): number {
  if (/^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) && Number.isFinite(Number(text)))
    return Number(text);
  throw badFlag(`${JSON.stringify(text)} is not a number.`);
}

export function text(given: string): string {
  if (given.trim() === "") throw badFlag("It is empty.");
  return given;
}

/** Of money, as 1000000, 1e6 or 1,000,000. */
export function amount(given: string): number {
  const value = number(/^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(given) ? given.replaceAll(",", "") : given);
  if (value === 0) throw badFlag("A position cannot be 0.");
  return value;
}

export function oneOf<T extends string>(choices: readonly T[], offered = choices): Parser<T> {
  return (text) => {
    const choice = choices.find((known) => known === text.toLowerCase());
    if (choice === undefined) throw badFlag(suggest(text, offered));
    return choice;
  };
}

/** Values apart by commas. Repeating the flag adds to the list. */
export function listOf<T>(parse: Parser<T>): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(",").map((item) => parse(item.trim()))];
}

/** Splits at the last equals sign, since a column's name may hold one. */
function assignment(text: string, example: string): [name: string, value: string] {
  const at = text.lastIndexOf("=");
  if (at < 1) throw badFlag(`Write it as ${example}.`);
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}

/** Such as `omega=0.1,alpha1=0.05`. */
export function namedValues(text: string, earlier: Params = {}): Params {
  const pairs = text.split(",").map((item) => assignment(item, "omega=0.1,alpha1=0.05"));
  return { ...earlier, ...Object.fromEntries(pairs.map(([name, value]) => [name, number(value)])) };
}

/** Such as `rate=1.5,1.75,2`, once for each name. */
export function namedList(text: string, earlier = new Map<string, number[]>()): Map<string, number[]> {
  const [name, values] = assignment(text, "NAME=1.5 or NAME=1.5,1.75,2");
  return earlier.set(name, listOf(number)(values));
}

/** `yes`, `no` or a known variance. */
export function targeting(text: string): boolean | number {
  if (/^(yes|true|no|false)$/i.test(text)) return /^[yt]/i.test(text);
  if (Number(text) > 0) return number(text);
  throw badFlag("Give a positive variance, yes or no.");
}

/** A tail probability or a confidence, as a share or a percentage. */
export function level(text: string): number {
  const share = text.endsWith("%") ? Number((number(text.slice(0, -1)) / 100).toPrecision(12)) : number(text);
  if (share > 0 && share < 1) return share;
  throw badFlag("A level lies between 0 and 1, such as 0.01, 0.99 or 99%.");
}
