// Logarithms of gamma draws for a shape a ≥ 1, by Marsaglia and Tsang (2000): d·r³, with d = a − 1/3,
// r = 1 + x/√(9d) and x normal, accepted when log u < x²/2 + d·(1 − r³ + log r³).
// That bound B is near 0, so 1 + B ≤ exp(B) ≤ 1 + B + B²/2 settles nearly every candidate without log u.
import { affine } from "../column";
import { BLOCK } from "../layout";
import { add, addMul, both, bytes, get, mul, PAIR, read, set, sub, write } from "../vector";
import { logSizes, VectorMath } from "../vector-math";
import { drawUniforms } from "./generator";
import { drawNormals } from "./ziggurat";

const normals = memory.data(8 * BLOCK, 16);
const roots = memory.data(8 * BLOCK, 16);
const candidates = memory.data(8 * BLOCK, 16);
const verdicts = memory.data(8 * BLOCK, 16);

/** May write one value past the n that are asked for. */
export function drawLogGammas(out: usize, shape: f64, n: i32): void {
  const d = shape - 1.0 / 3;
  const logD = both(Math.log(d));
  for (let done = 0; done < n;) {
    const m = (n - done + 1) & ~1;
    drawNormals(normals, m);
    drawUniforms(verdicts, m);
    affine(roots, 1, 1 / Math.sqrt(9 * d), normals, m);
    logSizes(candidates, roots, m);
    for (let t: usize = 0; t < bytes(m); t += PAIR) {
      const x = read(normals + t);
      const r = read(roots + t);
      const logCube = mul(both(3), read(candidates + t));
      const bound = addMul(mul(both(0.5), mul(x, x)), both(d), add(sub(both(1), mul(r, mul(r, r))), logCube));
      const u = f64x2.abs(read(verdicts + t));
      const below = add(both(1), bound);
      let accepted = f64x2.lt(u, below);
      if (v128.any_true(v128.andnot(f64x2.lt(u, addMul(below, mul(both(0.5), bound), bound)), accepted)))
        accepted = f64x2.lt(VectorMath.log(u), bound);
      write(verdicts + t, v128.and(f64x2.gt(r, both(0)), accepted));
      write(candidates + t, add(logD, logCube));
    }
    for (let t = 0; t < m; t++) {
      set(out, done, get(candidates, t));
      done += load<i32>(verdicts + bytes(t)) & 1;
    }
  }
}
