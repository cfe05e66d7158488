// The way in and out: summarising and scaling the returns, and the results in the user's units.
import { affine } from "../math/column";
import * as layout from "../layout";
import { isFused } from "../fused/pass";
import { input, output, parameter, setOutput } from "../memory/model";
import { isScaled } from "../mean/scale";
import { add, addMul, both, div, firstOf, mul, secondOf, sub, total } from "../math/vector";
import { bytes, get, PAIR, read, set, write } from "../memory/access";
import * as workspace from "../memory/workspace";
import { length, levelAdjoints, precisions, residuals, returns, sizeNews } from "../memory/workspace";
import { recursion } from "../variance/recursion";

/** Sets the SERIES outputs. The mean is not finite if any return is not. */
export function scanReturns(): void {
  const n = length();
  const odd = (n & 1) != 0;
  const last = get(returns, n - 1);
  let sum = both(0);
  let zeros = both(0);
  let smallest = both(last);
  let largest = both(last);
  for (let at = returns, end = returns + bytes(n & ~1); at < end; at += PAIR) {
    const y = read(at);
    sum = add(sum, y);
    zeros = add(zeros, v128.and(f64x2.eq(y, both(0)), both(1)));
    smallest = f64x2.pmin(smallest, y);
    largest = f64x2.pmax(largest, y);
  }
  const mean = (total(sum) + (odd ? last : 0)) / (n as f64);

  // The mean on both sides adds nothing to either sum.
  set(returns, -1, mean);
  set(returns, n, mean);
  let squares = both(0);
  let products = both(0);
  for (let at = returns, end = returns + bytes(n); at < end; at += PAIR) {
    const deviation = sub(read(at), both(mean));
    squares = addMul(squares, deviation, deviation);
    products = addMul(products, deviation, sub(read(at - 8), both(mean)));
  }
  setOutput(layout.SERIES_MEAN, mean);
  setOutput(layout.SERIES_VARIANCE, total(squares) / (n as f64));
  setOutput(layout.SERIES_MINIMUM, min(firstOf(smallest), secondOf(smallest)));
  setOutput(layout.SERIES_MAXIMUM, max(firstOf(largest), secondOf(largest)));
  setOutput(layout.SERIES_ZEROS, total(zeros) + (odd && last == 0 ? 1 : 0));
  setOutput(layout.SERIES_AUTOCORRELATION, total(products) / total(squares));
}

export function scaleReturns(factor: f64): void {
  affine(returns, 0, factor, returns, length());
  setOutput(layout.SERIES_MEAN, factor * output(layout.SERIES_MEAN));
  setOutput(layout.SERIES_VARIANCE, factor * factor * output(layout.SERIES_VARIANCE));
}

/** The last pass's h. A fused pass leaves no more than that, and the stages leave 1/σ. */
function variances(): usize {
  if (input(layout.POWER) == 2 && !recursion.inLogs) return workspace.levels;
  for (let t: usize = 0, end = bytes(length()); t < end; t += PAIR)
    write(sizeNews + t, div(both(1), mul(read(precisions + t), read(precisions + t))));
  return sizeNews;
}

/** Sets the mean and the largest z², the kurtosis of z about zero, and the smallest h, after a pass. */
export function summariseResiduals(): void {
  const h = variances();
  const source = isFused() ? returns : residuals;
  const mu = isFused() ? parameter(layout.MU) : 0;
  let squares = both(0);
  let fourthPowers = both(0);
  let largest = both(0);
  let smallest = both(Infinity);
  set(source, length(), mu);
  set(h, length(), get(h, 0));
  for (let t: usize = 0, end = bytes(length()); t < end; t += PAIR) {
    const e = sub(read(source + t), both(mu));
    const square = div(mul(e, e), read(h + t));
    squares = add(squares, square);
    fourthPowers = addMul(fourthPowers, square, square);
    largest = f64x2.pmax(largest, square);
    smallest = f64x2.pmin(smallest, read(h + t));
  }
  const meanSquare = total(squares) / (length() as f64);
  setOutput(layout.RESIDUAL_KURTOSIS, total(fourthPowers) / (meanSquare * total(squares)));
  setOutput(layout.RESIDUAL_SQUARE, meanSquare);
  setOutput(layout.SMALLEST_VARIANCE, min(firstOf(smallest), secondOf(smallest)));
  setOutput(layout.LARGEST_SQUARE, max(firstOf(largest), secondOf(largest)));
}

/** After a pass, fills RESIDUALS_ARRAY and VARIANCES_ARRAY for returns that were divided by `unit`. */
export function restoreUnits(unit: f64): void {
  if (isFused()) affine(levelAdjoints, -unit * parameter(layout.MU), unit, returns, length());
  else affine(levelAdjoints, 0, unit, residuals, length());
  affine(sizeNews, 0, unit * unit, variances(), length());
  for (let t: usize = 0; isScaled() && t < bytes(length()); t += PAIR) {
    const w = read(workspace.inverseScales + t);
    write(levelAdjoints + t, div(read(levelAdjoints + t), w));
    write(sizeNews + t, div(read(sizeNews + t), mul(w, w)));
  }
}
