// Arithmetic on four singles at a time.

export function four(value: f64): v128 {
  return f32x4.splat(value as f32);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

/** a + b·c */
export function addMul(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(a, f32x4.mul(b, c));
}

/** x without its exponent, so between 1 and 2. */
export function mantissa(x: v128): v128 {
  return v128.or(v128.and(x, i32x4.splat(0x7fffff)), four(1));
}
