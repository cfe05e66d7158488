// Gamma draws for a shape a ≥ 1 by Marsaglia and Tsang (2000): d·v, with d = a − 1/3, v = (1 + x/√(9d))³
// and x normal, accepted when log u < x²/2 + d·(1 − v + log v).
import { firstOf, pair, secondOf, set } from "../vector";
import { VectorMath } from "../vector-math";
import { Generator } from "./generator";
import { Normal } from "./ziggurat";

/** Also fills `uniforms` on (−1, 1), from the half of each word that the acceptance test leaves unused. */
export function sampleGamma(out: usize, uniforms: usize, shape: f64, n: i32): void {
  const d = shape - 1.0 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (let t = 0; t < n;) {
    const x = Normal.next();
    const word = Generator.next();
    const root = 1 + c * x;
    const v = root * root * root;
    const u = abs(Generator.signed(word as i32));
    const x2 = x * x;
    // The squeeze u < 1 − 0.0331·x⁴ settles most draws without a logarithm.
    if (u >= 1 - 0.0331 * x2 * x2) {
      if (root <= 0) continue;
      const logs = VectorMath.log(pair(u, v));
      if (firstOf(logs) >= 0.5 * x2 + d * (1 - v + secondOf(logs))) continue;
    }
    set(out, t, d * v);
    set(uniforms, t++, Generator.signed((word >> 32) as i32));
  }
}
