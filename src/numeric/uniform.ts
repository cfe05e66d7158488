// Uniform draws for simulated p-values. The kernel's generator serves whole paths of errors; these tests
// need one number at a time, and must leave the kernel's state alone.

const WARM_UP = 16;

/** A source of draws from (0, 1) that is the same on every call: Doty-Humphrey's sfc32 with a fixed seed. */
export function fixedUniforms(): () => number {
  // A typed array wraps its sums at 32 bits, and keeps them from being boxed.
  const state = Int32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 1);
  const next = (): number => {
    const b = state[1];
    const c = state[2];
    const sum = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + sum;
    return ((sum >>> 0) + 0.5) / 2 ** 32;
  };
  for (let i = 0; i < WARM_UP; i++) next();
  return next;
}
