// Jets: numbers that carry their derivatives in the parameters, so that a formula is written once and its chain
// rule comes out exact. A jet is an address. It holds the value, one slope per slot, and then the lower triangle
// of the second derivatives, with each row padded to whole pairs.
import { bytes, get, increase, PAIR, read, set, write } from "../memory/access";
import { FIRST_ORDER, SECOND_ORDER } from "../memory/local";
import { PARAMETERS, slot } from "../memory/model";
import { SHAPE } from "../layout";
import { add, addMul, both, mix, mul } from "./vector";

/** How many slopes are carried, and how many rows of second derivatives. */
export let variables = 0;
export let rows = 0;
/** In bytes: the value with its slopes, and all that is carried. */
let head: usize = 0;
let size: usize = 0;

function headOf(slopes: i32): i32 {
  return (slopes + 2) & ~1;
}

function rowStart(i: i32): i32 {
  return ((i + 1) * (i + 1)) >> 1;
}

/** The doubles that a jet needs at most. */
export function room(): i32 {
  return headOf(slot(SHAPE)) + rowStart(slot(SHAPE));
}

/** From here on jets carry derivatives up to this order, and second ones only in the first `curved` slots. */
export function carryUpTo(order: i32, curved: i32): void {
  variables = order >= FIRST_ORDER ? slot(SHAPE) : 0;
  rows = order == SECOND_ORDER ? curved : 0;
  head = bytes(headOf(variables));
  size = head + bytes(rowStart(rows));
}

/** The distance at which jets of the present order can follow each other. */
export function stride(): usize {
  return size;
}

export function value(x: usize): f64 {
  return load<f64>(x);
}

export function slope(x: usize, k: i32): f64 {
  return get(x, 1 + k);
}

/** Row i of the second derivatives, up to its diagonal. */
export function row(x: usize, i: i32): usize {
  return x + head + bytes(rowStart(i));
}

export function setConstant(out: usize, constant: f64): void {
  for (let at = out, end = out + size; at < end; at += PAIR) write(at, both(0));
  store<f64>(out, constant);
}

/** out = factor·x */
export function setScaled(out: usize, factor: f64, x: usize): void {
  for (let at: usize = 0, end = size; at < end; at += PAIR) write(out + at, mul(both(factor), read(x + at)));
}

/** out += factor·x */
export function addScaled(out: usize, factor: f64, x: usize): void {
  for (let at: usize = 0, end = size; at < end; at += PAIR)
    write(out + at, addMul(read(out + at), both(factor), read(x + at)));
}

/** out += factor·θ_k */
export function addParameter(out: usize, factor: f64, k: i32): void {
  increase(out, 0, factor * get(PARAMETERS, k));
  if (variables > 0) increase(out, 1 + k, factor);
}

/** For an f(x, θ_k) that so far has θ_k held still: adds its slope in θ_k, and the derivatives of that in θ_k and x. */
export function addDependence(out: usize, k: i32, first: f64, second: f64, withX: f64, x: usize): void {
  if (variables > 0) increase(out, 1 + k, first);
  if (k >= rows) return;
  const own = row(out, k);
  for (let j: usize = 0; j <= bytes(k); j += PAIR)
    write(own + j, addMul(read(own + j), both(withX), read(x + 8 + j)));
  increase(own, k, second);
  for (let i = k, end = rows; i < end; i++) increase(row(out, i), k, withX * slope(x, i));
}

/** out += factor·θ_k·x */
export function addTerm(out: usize, factor: f64, k: i32, x: usize): void {
  addScaled(out, factor * get(PARAMETERS, k), x);
  addDependence(out, k, factor * value(x), 0, factor, x);
}

/** out = f(x), from f's value and its two derivatives there. `out` may be `x`. */
export function apply(out: usize, x: usize, f: f64, first: f64, second: f64): void {
  const slopesEnd = head;
  for (let i = 0, end = rows, at = slopesEnd; i < end; i++) {
    const bend = both(second * slope(x, i));
    for (let j: usize = 0; j <= bytes(i); j += PAIR, at += PAIR)
      write(out + at, mix(both(first), read(x + at), bend, read(x + 8 + j)));
  }
  for (let at: usize = 0; at < slopesEnd; at += PAIR) write(out + at, mul(both(first), read(x + at)));
  store<f64>(out, f);
}

/** out += a·b */
export function addProduct(out: usize, a: usize, b: usize): void {
  const ofB = both(value(a));
  const ofA = both(value(b));
  const result = value(out) + value(a) * value(b);
  let at: usize = 0;
  for (const end = head; at < end; at += PAIR)
    write(out + at, add(read(out + at), mix(ofA, read(a + at), ofB, read(b + at))));
  for (let i = 0, end = rows; i < end; i++) {
    const a_i = both(slope(a, i));
    const b_i = both(slope(b, i));
    for (let j: usize = 0; j <= bytes(i); j += PAIR, at += PAIR) {
      const across = mix(a_i, read(b + 8 + j), b_i, read(a + 8 + j));
      write(out + at, add(add(read(out + at), across), mix(ofA, read(a + at), ofB, read(b + at))));
    }
  }
  set(out, 0, result);
}

export function setSquare(out: usize, x: usize): void {
  apply(out, x, value(x) * value(x), 2 * value(x), 2);
}

/** out = exp(factor·x), whose value the caller has. */
export function setExponential(out: usize, factor: f64, x: usize, result: f64): void {
  apply(out, x, result, factor * result, factor * factor * result);
}

/** out = log |x| */
export function setLog(out: usize, x: usize): void {
  const inverse = 1 / value(x);
  apply(out, x, Math.log(abs(value(x))), inverse, -inverse * inverse);
}
