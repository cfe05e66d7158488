// Aielli's news for one column: x = z·√q, with q[t+1] = 1 − a − b + (a·z² + b)·q[t] from q[1] = 1.
import { a, b } from "./model";

export function correctNews(out: usize, z: usize, length: usize): void {
  let q: f64 = 1;
  for (let t: usize = 0; t < 8 * length; t += 8) {
    const value = load<f64>(z + t);
    store<f64>(out + t, value * Math.sqrt(q));
    q = 1 - a - b + (a * value * value + b) * q;
  }
}

/** Turns slopes in x into slopes in z, in place, and adds those in a and b to the two `sums`. `work` holds a column. */
export function uncorrectSlopes(slopes: usize, z: usize, length: usize, sums: usize, work: usize): void {
  let q: f64 = 1;
  for (let t: usize = 0; t < 8 * length; t += 8) {
    store<f64>(work + t, q);
    q = 1 - a - b + (a * load<f64>(z + t) * load<f64>(z + t) + b) * q;
  }
  let later: f64 = 0;
  let inA = load<f64>(sums);
  let inB = load<f64>(sums, 8);
  for (let t: usize = 8 * length; t > 0;) {
    t -= 8;
    q = load<f64>(work + t);
    const value = load<f64>(z + t);
    const slope = load<f64>(slopes + t);
    const root = Math.sqrt(q);
    inA += later * (value * value * q - 1);
    inB += later * (q - 1);
    store<f64>(slopes + t, slope * root + later * 2 * a * value * q);
    later = (slope * value) / (2 * root) + later * (a * value * value + b);
  }
  store<f64>(sums, inA);
  store<f64>(sums, inB, 8);
}
