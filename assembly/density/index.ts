// The registry of bases.
import { BASE, GED, NORMAL, STUDENT } from "../layout";
import { setting } from "../memory/model";
import * as ged from "./ged";
import * as generalizedT from "./generalized-t";
import * as normal from "./normal";
import * as student from "./student";

/** Fills the columns of ./base. Without `eachScore`, only the sum of each S need be right. */
export function evaluateBase(x2: usize, order: i32, eachScore: bool, n: i32): f64 {
  const base = setting(BASE);
  if (base == NORMAL) return normal.evaluate(x2, order, eachScore, n);
  if (base == STUDENT) return student.evaluate(x2, order, eachScore, n);
  if (base == GED) return ged.evaluate(x2, order, eachScore, n);
  return generalizedT.evaluate(x2, order, eachScore, n);
}

/** −g(x), for x ≥ 0. With its inverse, this is all that sampling needs. */
export function depthAt(x: f64): f64 {
  const base = setting(BASE);
  if (base == NORMAL) return normal.depthAt(x);
  if (base == STUDENT) return student.depthAt(x);
  return base == GED ? ged.depthAt(x) : generalizedT.depthAt(x);
}

export function reachAt(depth: f64): f64 {
  const base = setting(BASE);
  if (base == NORMAL) return normal.reachAt(depth);
  if (base == STUDENT) return student.reachAt(depth);
  return base == GED ? ged.reachAt(depth) : generalizedT.reachAt(depth);
}
