// Pure-JavaScript samplers with the kernel's methods, on the 32-bit generator xoshiro128++.
import { gammaln } from "../../src/numeric/special.js";
import { exp, log } from "./elementary.js";

const state = Int32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 0x1234567);

/** Uniform on (−1, 1) after scaling by 2^−31. */
function nextWord(): number {
  const s0 = state[0];
  const s1 = state[1];
  const s2 = state[2] ^ s0;
  const s3 = state[3] ^ s1;
  const sum = (s0 + state[3]) | 0;
  state[0] = s0 ^ s3;
  state[1] = s1 ^ s2;
  state[2] = s2 ^ (s1 << 9);
  state[3] = (s3 << 11) | (s3 >>> 21);
  return (((sum << 7) | (sum >>> 25)) + s0) | 0;
}

const signed = (): number => (nextWord() + 0.5) * 2 ** -31;

const TAIL = 3.6541528853610088;
const AREA = 4.928673233974658e-3;
const widths = new Float64Array(257);
const heights = new Float64Array(257).fill(1);
[widths[1], heights[1]] = [TAIL, Math.exp((-TAIL * TAIL) / 2)];
widths[0] = AREA / heights[1];
for (let i = 2; i < 256; i++) {
  heights[i] = heights[i - 1] + AREA / widths[i - 1];
  widths[i] = Math.sqrt(-2 * Math.log(heights[i]));
}

function zigguratEdge(layer: number, x: number): number {
  if (layer > 0)
    return heights[layer] + Math.abs(signed()) * (heights[layer + 1] - heights[layer]) < exp((-x * x) / 2)
      ? x
      : NaN;
  for (;;) {
    const excess = -log(Math.abs(signed())) / TAIL;
    if (-2 * log(Math.abs(signed())) >= excess * excess) return Math.sign(x) * (TAIL + excess);
  }
}

/** Marsaglia and Tsang's gamma on ziggurat normals, then x = U·W^(1/ν). */
export function sampleGed(out: Float64Array, nu: number): void {
  const scale = Math.exp((gammaln(1 / nu) - gammaln(3 / nu)) / 2);
  const d = 2 / 3 + 1 / nu;
  const c = 1 / Math.sqrt(9 * d);
  for (let t = 0; t < out.length;) {
    const word = nextWord();
    const layer = word & 255;
    let x = word * 2 ** -31 * widths[layer];
    if (Math.abs(x) >= widths[layer + 1]) x = zigguratEdge(layer, x);
    const root = 1 + c * x;
    if (!(root > 0)) continue;
    const v = root * root * root;
    const u = Math.abs(signed());
    if (u < 1 - 0.0331 * x * x * x * x || log(u) < 0.5 * x * x + d * (1 - v + log(v))) out[t++] = d * v;
  }
  for (let t = 0; t < out.length; t++) out[t] = scale * signed() * exp(log(out[t]) / nu);
}

/** Bailey's polar t, then Hansen's two pieces. */
export function sampleSkewT(out: Float64Array, nu: number, skew: number): void {
  const a =
    (4 * skew * Math.exp(gammaln((nu + 1) / 2) - gammaln(nu / 2)) * Math.sqrt((nu - 2) / Math.PI)) / (nu - 1);
  const b = Math.sqrt(1 + 3 * skew * skew - a * a);
  const sides = Float64Array.of(1 + skew, skew - 1).map((side) => (side * Math.sqrt(nu - 2)) / b);
  for (let t = 0; t < out.length;) {
    const u = signed();
    const v = signed();
    const w = u * u + v * v;
    if (w >= 1) continue;
    out[t++] =
      sides[+(signed() < -skew)] * Math.abs(u) * Math.sqrt((exp((-2 / nu) * log(w)) - 1) / w) - a / b;
  }
}
