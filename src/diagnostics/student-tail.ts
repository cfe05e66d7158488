import { betainc } from "../numeric/special.js";

/** P(|X| > |t|) for X Student's t with `degrees` degrees of freedom. */
export function twoSidedStudent(t: number, degrees: number): number {
  return betainc(degrees / (degrees + t * t), degrees / 2, 0.5, "lower");
}
