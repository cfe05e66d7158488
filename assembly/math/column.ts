// Arithmetic on columns of n doubles. When n is odd, the element-wise operations also write element n,
// for which every column has room; sums never count it.
import { VectorMath } from "./vector-math";
import { add, addMul, both, div, firstOf, ifNegative, mix, mul, secondOf, total } from "./vector";
import { bytes, get, increase, PAIR, read, write } from "../memory/access";

export function clear(out: usize, n: i32): void {
  memory.fill(out, 0, bytes(n));
}

export function copy(out: usize, x: usize, n: i32): void {
  memory.copy(out, x, bytes(n));
}

/** Unlike the other operations, this never writes past element n − 1. */
export function fill(out: usize, value: f64, n: i32): void {
  for (let t: usize = 0; t < bytes(n & ~1); t += PAIR) write(out + t, both(value));
  if (n & 1) store<f64>(out + bytes(n - 1), value);
}

/** out = offset + factor·x */
export function affine(out: usize, offset: f64, factor: f64, x: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR)
    write(out + t, addMul(both(offset), both(factor), read(x + t)));
}

/** out += factor·x */
export function addScaled(out: usize, factor: f64, x: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR)
    write(out + t, addMul(read(out + t), both(factor), read(x + t)));
}

/** out = x·y */
export function multiply(out: usize, x: usize, y: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR) write(out + t, mul(read(x + t), read(y + t)));
}

/** out = x/y */
export function divide(out: usize, x: usize, y: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR) write(out + t, div(read(x + t), read(y + t)));
}

/** out += factor·x·y */
export function addProduct(out: usize, factor: f64, x: usize, y: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR)
    write(out + t, addMul(read(out + t), mul(both(factor), read(x + t)), read(y + t)));
}

/** out = a·x + b·y */
export function combine(out: usize, a: usize, x: usize, b: usize, y: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR)
    write(out + t, mix(read(a + t), read(x + t), read(b + t), read(y + t)));
}

/** out = x·1[sign < 0] */
export function whereNegative(out: usize, sign: usize, x: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR) write(out + t, ifNegative(read(sign + t), read(x + t)));
}

/** Moves each x to the nearest value between two bounds. */
export function clamp(x: usize, lower: f64, upper: f64, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR)
    write(x + t, f64x2.pmin(f64x2.pmax(read(x + t), both(lower)), both(upper)));
}

export function sum(x: usize, n: i32): f64 {
  let even = both(0);
  let odd = both(0);
  for (let t: usize = 0; t < bytes(n & ~3); t += 2 * PAIR) {
    even = add(even, read(x + t));
    odd = add(odd, read(x + t + PAIR));
  }
  let result = total(add(even, odd));
  for (let t = n & ~3; t < n; t++) result += get(x, t);
  return result;
}

export function dot(x: usize, y: usize, n: i32): f64 {
  let even = both(0);
  let odd = both(0);
  for (let t: usize = 0; t < bytes(n & ~3); t += 2 * PAIR) {
    even = addMul(even, read(x + t), read(y + t));
    odd = addMul(odd, read(x + t + PAIR), read(y + t + PAIR));
  }
  let result = total(add(even, odd));
  for (let t = n & ~3; t < n; t++) result += get(x, t) * get(y, t);
  return result;
}

/** out[j] += w·column j, for `count` columns that lie `stride` bytes apart. Three share each load of w. */
export function addDots(out: usize, w: usize, columns: usize, stride: usize, count: i32, n: i32): void {
  let j = 0;
  for (; j + 3 <= count; j += 3, columns += 3 * stride) {
    const second = columns + stride;
    const third = second + stride;
    let a = both(0);
    let b = both(0);
    let c = both(0);
    for (let t: usize = 0; t < bytes(n & ~1); t += PAIR) {
      const weight = read(w + t);
      a = addMul(a, weight, read(columns + t));
      b = addMul(b, weight, read(second + t));
      c = addMul(c, weight, read(third + t));
    }
    const odd = (n & 1) != 0;
    const last = n - 1;
    increase(out, j, total(a) + (odd ? get(w, last) * get(columns, last) : 0));
    increase(out, j + 1, total(b) + (odd ? get(w, last) * get(second, last) : 0));
    increase(out, j + 2, total(c) + (odd ? get(w, last) * get(third, last) : 0));
  }
  for (; j < count; j++, columns += stride) increase(out, j, dot(w, columns, n));
}

/** The product of eight values in this range cannot overflow or underflow. */
const SAFE_FACTOR: f64 = 1e35;

/** Σ log x, with one logarithm per eight factors. Not finite unless every x is positive and finite. */
export function sumLogs(x: usize, n: i32): f64 {
  let result = both(0);
  let smallest = both(1);
  let size = both(0);
  for (let t: usize = 0; t < bytes(n & ~15); t += 8 * PAIR) {
    let product = both(1);
    for (let k = t; k < t + 8 * PAIR; k += 2 * PAIR) {
      const a = read(x + k);
      const b = read(x + k + PAIR);
      product = mul(product, mul(a, b));
      smallest = f64x2.pmin(smallest, f64x2.pmin(a, b));
      size = add(size, add(a, b));
    }
    result = add(result, VectorMath.log(product));
  }
  const safe = min(firstOf(smallest), secondOf(smallest)) > 1 / SAFE_FACTOR && total(size) < SAFE_FACTOR;
  let logs = safe ? total(result) : 0;
  for (let t = safe ? n & ~15 : 0; t < n; t++) logs += Math.log(get(x, t));
  return logs;
}
