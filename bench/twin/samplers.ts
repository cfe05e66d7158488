// The twin of assembly/random/ziggurat.ts, on the 32-bit generator xoshiro128++.
import { gammaln } from "../../src/numeric/special.js";

interface Base {
  /** −g(x), and its inverse. */
  depthAt(x: number): number;
  reachAt(depth: number): number;
  /** The area under exp(g) on one side. */
  mass: number;
}

interface Ziggurat extends Base {
  widths: Float64Array;
  heights: Float64Array;
  layers: number;
  tailDepth: number;
  tailPower: number;
}

function buildZiggurat(base: Base): Ziggurat {
  const [widths, heights] = [new Float64Array(1024), new Float64Array(1024)];
  let [tailDepth, tailPower] = [4, 0];
  while (!(widths[0] > 0) || widths[0] * Math.exp(-tailDepth) > base.mass / 640) {
    tailDepth += 0.25;
    tailPower = 0.25 / Math.log(base.reachAt(tailDepth) / base.reachAt(tailDepth - 0.25));
    widths[0] = (base.reachAt(tailDepth) * tailPower) / (tailPower - 1);
  }
  heights[1] = Math.exp(-tailDepth);
  let layers = 1;
  for (; heights[layers] < 1; layers++) {
    widths[layers] = base.reachAt(-Math.log(heights[layers]));
    heights[layers + 1] = heights[layers] + (widths[0] * heights[1]) / widths[layers];
  }
  return { ...base, widths, heights, layers, tailDepth, tailPower };
}

/** A draw from the wedge or the tail, or NaN to start again. */
function edge(
  { depthAt, widths, heights, tailDepth, tailPower }: Ziggurat,
  layer: number,
  skew: number,
  point: number,
): number {
  const stretch = point < 0 ? skew - 1 : skew + 1;
  if (layer > 0)
    return -Math.log(heights[layer] + Math.random() * (heights[layer + 1] - heights[layer])) >
      depthAt(point / stretch)
      ? point
      : NaN;
  const logRatio = -Math.log(1 - Math.random()) / (tailPower - 1);
  const x = widths[1] * Math.exp(logRatio);
  return -Math.log(Math.random()) > depthAt(x) - tailDepth - tailPower * logRatio ? stretch * x : NaN;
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

/** One word chooses the layer, and another the place in it. */
function draw(out: Float64Array, table: Ziggurat, skew: number, offset: number, scale: number): void {
  const { widths, layers } = table;
  for (let t = 0; t < out.length;) {
    const words = drawWords();
    for (let i = 0; i < 768 && t < out.length; i += 2) {
      const layer = Math.imul(words[i] >>> 10, layers) >>> 22;
      const core = widths[layer + 1];
      const point = ((words[i + 1] + 0.5) * 2 ** -31 + skew) * widths[layer];
      if (Math.abs(point - skew * core) < core) out[t++] = offset + scale * point;
      else if (!Number.isNaN((out[t] = offset + scale * edge(table, layer, skew, point)))) t++;
    }
  }
}

type Sampler = (out: Float64Array) => void;

export function gedSampler(nu: number): Sampler {
  const table = buildZiggurat({
    depthAt: (x) => x ** nu,
    reachAt: (depth) => depth ** (1 / nu),
    mass: Math.exp(gammaln(1 + 1 / nu)),
  });
  return (out) => draw(out, table, 0, 0, Math.exp((gammaln(1 / nu) - gammaln(3 / nu)) / 2));
}

export function skewTSampler(nu: number, skew: number): Sampler {
  const mass = (Math.sqrt(Math.PI) / 2) * Math.exp(gammaln(nu / 2) - gammaln((nu + 1) / 2));
  const k = (nu + 1) / 2;
  const table = buildZiggurat({
    depthAt: (x) => k * Math.log1p(x * x),
    reachAt: (depth) => Math.sqrt(Math.expm1(depth / k)),
    mass,
  });
  const a = (2 * skew * Math.sqrt(nu - 2)) / (mass * (nu - 1));
  const b = Math.sqrt(1 + 3 * skew * skew - a * a);
  return (out) => draw(out, table, skew, -a / b, Math.sqrt(nu - 2) / b);
}
