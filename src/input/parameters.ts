import { GarchError } from "./error.js";
import { suggest } from "./nearest.js";
import { isRecord, show } from "./options.js";

/** Parameter values by name, such as `{ omega: 0.01, alpha1: 0.09, beta1: 0.9 }`. */
export type Params = Record<string, number>;

/** A checked copy of values by name, all of them finite and all of them among `names`. */
export function readParams(values: unknown, names: readonly string[], where: string): Params {
  if (!isRecord(values))
    throw new GarchError(
      "invalid-parameter",
      `${where} is ${show(values)}, but must be an object of values by name.`,
    );
  const params: Params = {};
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) continue;
    if (!names.includes(name))
      throw new GarchError(
        "invalid-parameter",
        `${where}.${name} is not a parameter of this model. ${suggest(name, names)}`,
      );
    if (typeof value !== "number" || !Number.isFinite(value))
      throw new GarchError(
        "invalid-parameter",
        `${where}.${name} is ${show(value)}, but must be a finite number.`,
      );
    params[name] = value;
  }
  return params;
}

export function requireParams(params: Params, names: readonly string[], where: string): void {
  const missing = names.find((name) => !(name in params));
  if (missing === undefined) return;
  const remedy =
    missing === "mu" ? 'Give it, or set the mean to "zero".' : `This model needs ${names.join(", ")}.`;
  throw new GarchError("invalid-parameter", `${where}.${missing} is missing. ${remedy}`);
}

/** Another program's estimate on a bound may miss it by its own rounding, or its solver's tolerance. */
export const ROUNDING = 1e-9;

export function impossible(message: string): never {
  throw new GarchError("invalid-parameter", message);
}
