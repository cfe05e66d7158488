// Flags as types. A generic function is compiled once for each, with the other case's branches gone.

export type Yes = i32;
export type No = f64;

export function is<Flag>(): bool {
  return isInteger<Flag>();
}
