// The registry of bases.
import { BASE, GED, NORMAL, STUDENT } from "../layout";
import { setting } from "../model";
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

/** Draws n values of x, for even n, and may write one more. */
export function sampleBase(out: usize, n: i32): void {
  const base = setting(BASE);
  if (base == NORMAL) normal.sample(out, n);
  else if (base == STUDENT) student.sample(out, n);
  else if (base == GED) ged.sample(out, n);
  else generalizedT.sample(out, n);
}
