// Linear recursions, in place: a column enters as the driver x and leaves as y. The values of y before
// the start (or, backwards, after the end) are read from the memory beside the column.
import { addMul, between, both, mul, pair } from "./vector";
import { bytes, DOUBLE, get, PAIR, read, set, write } from "../memory/access";

// With one lag, the recursion is unrolled so that a pair waits only for the pair before last:
//   u[t] = x[t] + b·x[t−1],   y[t] = u[t] + b²·u[t−2] + b⁴·y[t−4]
function forwardOneLag(y: usize, b: f64, n: i32): void {
  const b2 = b * b;
  let lastX = pair(0, get(y, -1));
  let lastU = lastX;
  let lastY = lastX;
  let olderY = both(0);
  for (let at = y; at < y + bytes(n); at += PAIR) {
    const x = read(at);
    const u = addMul(x, both(b), between(lastX, x));
    const next = addMul(addMul(u, both(b2), lastU), both(b2 * b2), olderY);
    write(at, next);
    lastX = x;
    lastU = u;
    olderY = lastY;
    lastY = next;
  }
}

function backwardOneLag(y: usize, b: f64, n: i32): void {
  const b2 = b * b;
  let lastX = pair(get(y, n), 0);
  let lastU = lastX;
  let lastY = lastX;
  let olderY = both(0);
  for (let at = y + bytes(n - 2); at + DOUBLE >= y; at -= PAIR) {
    const x = read(at);
    const u = addMul(x, both(b), between(x, lastX));
    const next = addMul(addMul(u, both(b2), lastU), both(b2 * b2), olderY);
    write(at, next);
    lastX = x;
    lastU = u;
    olderY = lastY;
    lastY = next;
  }
}

/** y[t] = x[t] + sign·Σ b[j]·y[t − j·direction], from t = first, n times. */
function anyLags(y: usize, b: usize, lags: i32, sign: f64, first: i32, direction: i32, n: i32): void {
  for (let t = first; n > 0; n--, t += direction) {
    let past: f64 = 0;
    for (let j = lags; j > 0; j--) past += get(b, j - 1) * get(y, t - j * direction);
    set(y, t, get(y, t) + sign * past);
  }
}

/** y[t] = x[t] + sign·Σ b[j]·y[t−j] */
export function recurseForward(y: usize, b: usize, lags: i32, sign: f64, n: i32): void {
  if (lags == 1) forwardOneLag(y, sign * get(b, 0), n);
  else if (lags > 1) anyLags(y, b, lags, sign, 0, 1, n);
}

/** The same without unrolling, so that its rounding does not depend on where a block starts. */
export function recurseInOrder(y: usize, b: usize, lags: i32, n: i32): void {
  if (lags > 0) anyLags(y, b, lags, 1, 0, 1, n);
}

/** y[t] = x[t] + sign·Σ b[j]·y[t+j], the transpose of the forward recursion. May overwrite y[−1]. */
export function recurseBackward(y: usize, b: usize, lags: i32, sign: f64, n: i32): void {
  if (lags == 1) backwardOneLag(y, sign * get(b, 0), n);
  else if (lags > 1) anyLags(y, b, lags, sign, n - 1, -1, n);
}

/** y[t] = x[t] + Σ b_j[t]·y[t−j], where the columns b_j lie `stride` bytes apart. */
export function recurseVarying(y: usize, b: usize, stride: usize, lags: i32, n: i32): void {
  if (lags == 1) {
    let last = get(y, -1);
    for (let t = 0; t < n; t++) set(y, t, (last = get(y, t) + get(b, t) * last));
    return;
  }
  for (let t = 0; t < n; t++) {
    let value = get(y, t);
    for (let j = lags; j > 0; j--) value += get(b + ((j - 1) as usize) * stride, t) * get(y, t - j);
    set(y, t, value);
  }
}

/** The same for one lag, a pair at a time: y[t+1] = x[t+1] + b[t+1]·x[t] + b[t+1]·b[t]·y[t−1]. It rounds otherwise. */
export function recurseVaryingPairs(y: usize, b: usize, n: i32): void {
  let last = both(get(y, -1));
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const drive = addMul(read(y + t), read(b + t), between(both(0), read(y + t)));
    const next = addMul(drive, mul(read(b + t), between(both(1), read(b + t))), last);
    write(y + t, next);
    last = v128.shuffle<f64>(next, next, 1, 1);
  }
}
