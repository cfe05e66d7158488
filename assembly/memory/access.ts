// Reading and writing doubles, singly or in pairs. Addresses are in bytes; these helpers vanish once inlined.

export const DOUBLE: usize = 8;
export const PAIR: usize = 16;

/** The size of `count` doubles. A negative count wraps, so that adding it steps back. */
export function bytes(count: i32): usize {
  return (count as usize) << 3;
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(array + bytes(index));
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + bytes(index), value);
}

export function increase(array: usize, index: i32, amount: f64): void {
  set(array, index, get(array, index) + amount);
}

export function read(address: usize): v128 {
  return v128.load(address);
}

export function write(address: usize, x: v128): void {
  v128.store(address, x);
}
