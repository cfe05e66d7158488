// Pure-JavaScript samplers on the 32-bit generator xoshiro128++, with the kernel's own methods.
import { gammaln } from "../../src/numeric/special.js";
import { exp, log } from "./elementary.js";

interface Ziggurat {
  nu: number;
  widths: Float64Array;
  heights: Float64Array;
  layers: number;
  tailStart: number;
  tailBend: number;
}

/** As in assembly/random/ziggurat.ts. */
function buildZiggurat(nu: number): Ziggurat {
  const a = 1 / nu;
  const [widths, heights] = [new Float64Array(512), new Float64Array(512)];
  let [tailStart, tailBend] = [6 + 2 * a, 0];
  for (let round = 0; round < 8; round++) {
    if (round > 0) tailStart = Math.log(440 * widths[0]) - gammaln(1 + a);
    tailBend = Math.max(a - 1, 0) / tailStart;
    widths[0] = tailStart ** a * (1 + a / (tailStart * (1 - tailBend)));
  }
  heights[1] = Math.exp(-tailStart);
  let layers = 1;
  for (; heights[layers] < 1; layers++) {
    widths[layers] = (-Math.log(heights[layers])) ** a;
    heights[layers + 1] = heights[layers] + (widths[0] * heights[1]) / widths[layers];
  }
  return { nu, widths, heights, layers, tailStart, tailBend };
}

/** A draw from the wedge or the tail, or NaN to start again. */
function edge({ nu, heights, tailStart, tailBend }: Ziggurat, layer: number, x: number): number {
  if (layer > 0)
    return -log(heights[layer] + Math.random() * (heights[layer + 1] - heights[layer])) >
      exp(nu * log(Math.abs(x)))
      ? x
      : NaN;
  const w = tailStart - Math.log(1 - Math.random()) / (1 - tailBend);
  return Math.log(Math.random()) < (1 / nu - 1) * Math.log(w / tailStart) - tailBend * (w - tailStart)
    ? Math.sign(x) * w ** (1 / nu)
    : NaN;
}

const state = Int32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 0x1234567);
const run = new Int32Array(768);

/** A run of words, made with the state in registers. */
function drawWords(): Int32Array {
  const words = run;
  // prettier-ignore
  let s0 = state[0], s1 = state[1], s2 = state[2], s3 = state[3];
  for (let i = 0; i < 768; i++) {
    const sum = (s0 + s3) | 0;
    words[i] = (((sum << 7) | (sum >>> 25)) + s0) | 0;
    const shifted = s1 << 9;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = (s3 << 11) | (s3 >>> 21);
  }
  [state[0], state[1], state[2], state[3]] = [s0, s1, s2, s3];
  return words;
}

let table = buildZiggurat(2);

/** One word chooses the layer and another the place in it. */
export function sampleGed(out: Float64Array, nu: number): void {
  const scale = Math.exp((gammaln(1 / nu) - gammaln(3 / nu)) / 2);
  if (table.nu !== nu) table = buildZiggurat(nu);
  const { widths, layers } = table;
  for (let t = 0; t < out.length;) {
    const words = drawWords();
    for (let i = 0; i < 768 && t < out.length; i += 2) {
      const layer = Math.imul(words[i] >>> 10, layers) >>> 22;
      let x = (words[i + 1] + 0.5) * 2 ** -31 * widths[layer];
      if (Math.abs(x) >= widths[layer + 1]) x = edge(table, layer, x);
      if (x === x) out[t++] = scale * x;
    }
  }
}

/** Bailey's polar t, then Hansen's two pieces. */
export function sampleSkewT(out: Float64Array, nu: number, skew: number): void {
  const a =
    (4 * skew * Math.exp(gammaln((nu + 1) / 2) - gammaln(nu / 2)) * Math.sqrt((nu - 2) / Math.PI)) / (nu - 1);
  const b = Math.sqrt(1 + 3 * skew * skew - a * a);
  const sides = Float64Array.of(1 + skew, skew - 1).map((side) => (side * Math.sqrt(nu - 2)) / b);
  const [power, mode, threshold] = [-2 / nu, -a / b, -skew * 2 ** 31];
  for (let t = 0; t < out.length;) {
    const words = drawWords();
    for (let i = 0; i < 768 && t < out.length; i += 3) {
      const u = (words[i] + 0.5) * 2 ** -31;
      const v = (words[i + 1] + 0.5) * 2 ** -31;
      const w = u * u + v * v;
      if (w < 1)
        out[t++] =
          mode +
          sides[+(words[i + 2] < threshold)] * Math.abs(u) * Math.sqrt(Math.abs(exp(power * log(w)) - 1) / w);
    }
  }
}
