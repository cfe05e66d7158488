// The derivatives of each observation's log-likelihood l in its own h and ε, as full series or as sums.
import * as workspace from "../memory/workspace";

/** The fused loops borrow series that only the stages otherwise use. */
export function l_h(): usize {
  return workspace.levelAdjoints;
}

/** Holds q until ./symmetric replaces it. */
export function l_hh(): usize {
  return workspace.sizeNews;
}

/** Holds 1/h until ./symmetric replaces it. */
export function l_he(): usize {
  return workspace.precisions;
}

/** l_h's derivative in a shape parameter. */
export function l_hShape(index: i32): usize {
  return index == 0 ? workspace.signNews : workspace.residualAdjoints;
}

export class Sums {
  static logVariance: f64 = 0;
  /** Of g(x). */
  static kernel: f64 = 0;
  /** Of F·x², which is g's slope in log b. */
  static stretch: f64 = 0;
  static l_e: f64 = 0;
  static l_ee: f64 = 0;
}
