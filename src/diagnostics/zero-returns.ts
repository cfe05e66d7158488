// What exact zero returns leave of a sample for testing its distribution. A zero is either a small return
// rounded away, which empties the centre, or a stale price, which also adds its return to the next one.
// Either way, a return beyond one tick that does not follow a zero is a draw from the distribution's flanks.
import { magnitude } from "../numeric/sample-moments.js";
import { fixedUniforms } from "../numeric/uniform.js";

/** The observations of a result, aligned. */
export interface Observations {
  returns: Float64Array;
  residuals: Float64Array;
  variances: Float64Array;
}

/** Standardised residuals, sorted, that were kept only if they lay outside the gap. */
export interface Flanks {
  z: Float64Array;
  gap: [low: number, high: number];
}

/** Returns rebuilt from residuals are zero only to rounding. */
const ROUNDING = 1e-11;
/** A stretch with this many zeros has about twice as many moves of one tick, so it shows the tick. */
const ZEROS_PER_STRETCH = 3;
const [SHORTEST_STRETCH, LONGEST_STRETCH] = [20, 250];
/** The share of observations, at each end of the gap, whose tick may reach past it. They are left out. */
const OVERHANG = 0.1;

/** A copy of the returns in which the zeros are exact. */
export function withExactZeros({ returns, residuals }: Observations): Float64Array {
  const tolerance = ROUNDING * magnitude(residuals);
  return returns.map((value) => (Math.abs(value) <= tolerance ? 0 : value));
}

/**
 * Each return's tick, which drifts with the price: the smallest move of the stretch before it (after it, for
 * the first), so that it does not depend on the return itself. It is near 0 if prices are only stale.
 */
function localTicks(returns: Float64Array, zeros: number): Float64Array {
  const wanted = Math.ceil((ZEROS_PER_STRETCH * returns.length) / zeros);
  const stretch = Math.min(Math.max(wanted, SHORTEST_STRETCH), LONGEST_STRETCH, returns.length >> 1);
  const ticks = new Float64Array(returns.length);
  for (let start = 0; start < returns.length; start += stretch) {
    const from = Math.abs(start - stretch);
    const smallest = returns
      .subarray(from, from + stretch)
      .reduce((least, value) => (value === 0 ? least : Math.min(least, Math.abs(value))), Infinity);
    ticks.fill(smallest, start, start + stretch);
  }
  return ticks;
}

/** The residuals that `zeros` exact zeros among the returns leave undistorted. */
export function flanksOf({ returns, residuals, variances }: Observations, zeros: number): Flanks {
  const ticks = localTicks(returns, zeros);
  const rows: number[] = [];
  for (let t = 0; t < returns.length; t++)
    if (returns[t] !== 0 && returns[t - 1] !== 0 && ticks[t] < Infinity) rows.push(t);
  /** The standardised residual that a return of `value` would have had. */
  const standardised = (t: number, value: number): number =>
    (residuals[t] + value - returns[t]) / Math.sqrt(variances[t]);
  const lows = new Float64Array(rows.map((t) => standardised(t, -ticks[t])));
  const highs = new Float64Array(rows.map((t) => standardised(t, ticks[t])));
  const overhang = Math.floor(OVERHANG * rows.length);
  const low = lows.slice().sort()[overhang];
  const high = highs.slice().sort()[rows.length - 1 - overhang];

  // Spreading each return evenly over its tick undoes the ties at the other multiples of the tick.
  const uniform = fixedUniforms();
  const z = rows
    .filter((_, i) => lows[i] >= low && highs[i] <= high)
    .map((t) => standardised(t, returns[t] + (uniform() - 0.5) * ticks[t]))
    .filter((value) => value < low || value > high);
  return { z: new Float64Array(z).sort(), gap: [low, high] };
}
