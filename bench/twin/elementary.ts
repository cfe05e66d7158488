// The kernel's table-driven log and exp in JavaScript, where they beat Math.log and Math.exp.
// The tables live in a closure, where engines fold them in as constants even after bundling.

function build(): { log(x: number): number; exp(x: number): number } {
  const CELLS = 256;
  const ROUNDER = 6755399441055744;
  const LN2_HIGH = 6.9314718036912381649e-1 / CELLS;
  const LN2_LOW = 1.90821492927058770002e-10 / CELLS;

  const INVERSES = new Float64Array(CELLS).map((_, j) => 1 / (1 + (j + 0.5) / CELLS));
  const LOGS = INVERSES.map((inverse) => -Math.log(inverse));
  const ROOTS = new Float64Array(CELLS).map((_, j) => 2 ** (j / CELLS));
  /** 2^(k − 1023) and its inverse, which spare JavaScript from writing a double's bits. */
  const POWERS = new Float64Array(2048).map((_, k) => 2 ** (k - 1023));
  const INVERSE_POWERS = POWERS.map((power) => 1 / power);

  const double = new Float64Array(1);
  const words = new Int32Array(double.buffer);

  /** For positive, normal x. */
  function log(x: number): number {
    double[0] = x;
    const high = words[1];
    const cell = (high >>> 12) & (CELLS - 1);
    const exponent = (high >>> 20) & 2047;
    const r = x * INVERSE_POWERS[exponent] * INVERSES[cell] - 1;
    const r2 = r * r;
    return (
      LOGS[cell] + (exponent - 1023) * Math.LN2 + (r + r2 * (-0.5 + r * (1 / 3) + r2 * (-0.25 + r * 0.2)))
    );
  }

  /** For x within ±700. */
  function exp(x: number): number {
    const n = ROUNDER + x * (CELLS / Math.LN2) - ROUNDER;
    const r = x - n * LN2_HIGH - n * LN2_LOW;
    const whole = n | 0;
    const scale = ROOTS[whole & (CELLS - 1)] * POWERS[((whole >> 8) + 1023) & 2047];
    const r2 = r * r;
    return scale + scale * (r + r2 * (0.5 + r * (1 / 6) + r2 * (1 / 24)));
  }

  return { log, exp };
}

export const { log, exp } = build();
