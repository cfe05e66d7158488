// The registry of variance recursions.
import { POWER_RECURSION, RECURSION } from "../layout";
import { setting } from "../memory/model";
import * as exponential from "./exponential";
import * as power from "./power";

function isPower(): bool {
  return setting(RECURSION) == POWER_RECURSION;
}

export function filterVariance(): f64 {
  return isPower() ? power.filter() : exponential.filter();
}

export function prepareVarianceTangents(): void {
  if (isPower()) power.prepareTangents();
  else exponential.prepareTangents();
}

export function computeVarianceTangents(start: i32, n: i32): usize {
  return isPower() ? power.computeTangents(start, n) : exponential.computeTangents(start, n);
}

export function propagateVarianceAdjoints(): void {
  if (isPower()) power.propagateAdjoints();
  else exponential.propagateAdjoints();
}

export function addVarianceCurvature(start: i32, n: i32): void {
  if (isPower()) power.addCurvatures(start, n);
  else exponential.addCurvatures(start, n);
}
