// The model as TypeScript described it: settings, inputs and outputs, at fixed addresses.
import { ALPHA, AR, BETA, DELTA, INPUT_COUNT, LAMBDA, MA } from "../layout";
import {
  MAX_SHAPES,
  OUTPUT_COUNT,
  PAST_OWN_END,
  SETTING_COUNT,
  SHAPE,
  SLOT_COUNT,
  TRUNCATION,
} from "../layout";
import { bytes, get, set } from "./access";

/** Three groups of 50 lags in the variance, two in the mean, three groups of 50 regressors, and the rest. */
const MAX_SLOTS = 416;

export const SETTINGS = memory.data(4 * SETTING_COUNT, 16);
export const INPUTS = memory.data(8 * INPUT_COUNT, 16);
export const OUTPUTS = memory.data(8 * OUTPUT_COUNT, 16);
export const PARAMETERS = memory.data(8 * MAX_SLOTS, 16);

export function setting(name: i32): i32 {
  return load<i32>(SETTINGS + ((name as usize) << 2));
}

export function setSetting(name: i32, value: i32): void {
  store<i32>(SETTINGS + ((name as usize) << 2), value);
}

export function input(name: i32): f64 {
  return get(INPUTS, name);
}

export function output(name: i32): f64 {
  return get(OUTPUTS, name);
}

export function setOutput(name: i32, value: f64): void {
  set(OUTPUTS, name, value);
}

/** The first slot of a group of parameters, which is also the number of slots before it. */
export function slot(group: i32): i32 {
  return setting(group);
}

export function count(group: i32): i32 {
  return setting(group + 1) - setting(group);
}

/** The address of a group's values. */
export function parameters(group: i32): usize {
  return PARAMETERS + bytes(slot(group));
}

/** A value of a group, or 0 past the group's end. */
export function parameter(group: i32, index: i32 = 0): f64 {
  return index < count(group) ? get(parameters(group), index) : 0;
}

/** The parameters of the errors, with the skew. They take the last slots. */
export function shapeCount(): i32 {
  return slot(SLOT_COUNT) - slot(SHAPE);
}

export function varianceLags(): i32 {
  return max(max(count(ALPHA), count(BETA)), min(setting(TRUNCATION), 1));
}

export function longestLag(): i32 {
  return max(max(count(AR), count(MA)), varianceLags());
}

/** How many of the first slots move the residuals. With the variance in the mean, all but the shapes do. */
export function residualSlots(): i32 {
  return slot(count(LAMBDA) > 0 ? SHAPE : DELTA);
}

/** The last `lags` values of what a recursion remembers besides residuals and variances. */
export function ownPast(lags: i32): usize {
  return INPUTS + bytes(PAST_OWN_END - lags);
}

/** Offsets within a jet. */
export function slopeIn(i: i32): i32 {
  return 1 + i;
}

export function curvatureIn(i: i32, j: i32): i32 {
  return 1 + MAX_SHAPES + i * MAX_SHAPES + j;
}
