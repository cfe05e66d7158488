// Bounds on the level v of a filter that runs beyond the sample that its parameters were fitted to.
import { BOUNDED_COUNT, POWER, VARIANCE_CEILING, VARIANCE_FLOOR } from "../layout";
import { input, output, setOutput } from "../memory/model";
import { recursion } from "./recursion";

let floor: f64 = 0;
let ceiling: f64 = 0;

/** The level at which the variance is h. */
export function levelOf(h: f64): f64 {
  return recursion.inLogs ? Math.log(h) : Math.pow(h, input(POWER) / 2);
}

export function startBounds(): void {
  floor = levelOf(input(VARIANCE_FLOOR));
  ceiling = levelOf(input(VARIANCE_CEILING));
}

export function raiseCeiling(h: f64): void {
  ceiling = max(ceiling, levelOf(h));
}

/** The nearest level within the bounds. Each one that is moved is counted. */
export function bound(v: f64): f64 {
  if (v >= floor && v <= ceiling) return v;
  setOutput(BOUNDED_COUNT, output(BOUNDED_COUNT) + 1);
  return v < floor ? floor : ceiling;
}
