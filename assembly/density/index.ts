// The registry of bases.
import { BASE, GED, JOHNSON_SU, NIG, NORMAL, SKEW, STUDENT } from "../layout";
import { count, setting } from "../memory/model";
import * as ged from "./ged";
import * as generalizedT from "./generalized-t";
import * as johnsonSu from "./johnson-su";
import * as nig from "./nig";
import * as normal from "./normal";
import * as student from "./student";

export function isSymmetricBase(): bool {
  return setting(BASE) < JOHNSON_SU;
}

export function hasNormalErrors(): bool {
  return setting(BASE) == NORMAL && count(SKEW) == 0;
}

/** Fills the columns of ./base. Without `eachScore`, only the sum of each S need be right. */
export function evaluateBase(x2: usize, order: i32, eachScore: bool, n: i32): f64 {
  const base = setting(BASE);
  if (base == NORMAL) return normal.evaluate(x2, order, eachScore, n);
  if (base == STUDENT) return student.evaluate(x2, order, eachScore, n);
  if (base == GED) return ged.evaluate(x2, order, eachScore, n);
  if (base == JOHNSON_SU) return johnsonSu.evaluate(order, n);
  return base == NIG ? nig.evaluate(order, n) : generalizedT.evaluate(x2, order, eachScore, n);
}

/** A block of draws from an asymmetric base. They are made from normal ones. */
export function drawAsymmetric(out: usize): void {
  if (setting(BASE) == NIG) nig.draw(out);
  else johnsonSu.draw(out);
}

/** −g(x), for x ≥ 0. With its inverse, this is all that sampling needs. */
export function depthAt(x: f64): f64 {
  const base = setting(BASE);
  if (base == NORMAL || !isSymmetricBase()) return normal.depthAt(x);
  if (base == STUDENT) return student.depthAt(x);
  return base == GED ? ged.depthAt(x) : generalizedT.depthAt(x);
}

export function reachAt(depth: f64): f64 {
  const base = setting(BASE);
  if (base == NORMAL || !isSymmetricBase()) return normal.reachAt(depth);
  if (base == STUDENT) return student.reachAt(depth);
  return base == GED ? ged.reachAt(depth) : generalizedT.reachAt(depth);
}
