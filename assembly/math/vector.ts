// Arithmetic on two doubles at a time.

/** Adding this rounds a double to a whole number, which then stands in its low bits. */
export const ROUNDER: f64 = 6755399441055744.0;

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** a + b·c, rounded twice: a fused multiply-add would make results depend on the processor. */
export function addMul(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

/** a·b + c·d */
export function mix(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** value·1[x < 0] */
export function ifNegative(x: v128, value: v128): v128 {
  return v128.and(f64x2.lt(x, f64x2.splat(0)), value);
}

/** The pair that straddles two consecutive pairs: (before[1], after[0]). */
export function between(before: v128, after: v128): v128 {
  return v128.shuffle<f64>(before, after, 1, 2);
}

export function firstOf(x: v128): f64 {
  return f64x2.extract_lane(x, 0);
}

export function secondOf(x: v128): f64 {
  return f64x2.extract_lane(x, 1);
}

export function total(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}
