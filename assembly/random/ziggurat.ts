// Draws from f(x) = exp(−|x|^ν) by a ziggurat (Marsaglia and Tsang 2000): layers of equal area that cover f.
// Layer i is WIDTHS[i] wide and lies between HEIGHTS[i] and HEIGHTS[i + 1]. The number of layers is whatever
// it takes to reach the peak, so the table for any ν is built in one go, without a search.
//
// The bottom layer holds the tail. There w = x^ν exceeds w₀ and has a density ∝ w^(a−1)·exp(−w), with
// a = 1/ν, which lies under an exponential of rate 1 − c, where c = max(a − 1, 0)/w₀.
import { affine } from "../column";
import { BLOCK } from "../layout";
import { bytes, firstOf, get, pair, secondOf, set } from "../vector";
import { VectorMath } from "../vector-math";
import { drawWords, nextUniform, nextWord, WORDS } from "./generator";

const WANTED_LAYERS: f64 = 440;
/** A word is split by multiplying its top 55 bits by the number of layers, which must stay below this. */
const MOST_LAYERS = 512;
const WIDTHS = memory.data(8 * MOST_LAYERS, 16);
const HEIGHTS = memory.data(8 * MOST_LAYERS, 16);
const outsiders = memory.data(4 * (BLOCK + 2), 16);

let exponent: f64 = 0;
let layers: u64 = 0;
let tailStart: f64 = 0;
let tailBend: f64 = 0;

function build(nu: f64): void {
  const a = 1 / nu;
  // Gosper's approximation to the area under f, Γ(1 + a), is enough to place the tail.
  const mass = Math.sqrt((2 * a + 1.0 / 3) * Math.PI) * Math.pow(a / Math.E, a);
  let width: f64 = 0;
  for (let round = 0; round < 8; round++) {
    tailStart = round == 0 ? 6 + 2 * a : Math.log((WANTED_LAYERS * width) / mass);
    tailBend = max(a - 1, 0) / tailStart;
    width = Math.pow(tailStart, a) * (1 + a / (tailStart * (1 - tailBend)));
  }
  let height = Math.exp(-tailStart);
  const area = width * height;
  set(WIDTHS, 0, width);
  let i = 1;
  for (; height < 1; i++) {
    set(HEIGHTS, i, height);
    set(WIDTHS, i, Math.pow(-Math.log(height), a));
    height += area / get(WIDTHS, i);
  }
  set(HEIGHTS, i, height);
  set(WIDTHS, i, 0);
  layers = i;
  exponent = nu;
}

function layerOf(word: u64, count: u64): i32 {
  return (((word >> 9) * count) >> 55) as i32;
}

/** What is left of the word once it has chosen a layer is a signed place within it. */
function pointOf(word: u64, count: u64): f64 {
  const place = ((((word >> 9) * count) << 9) as i64 as f64) * (1.0 / 9223372036854775808.0);
  return place * get(WIDTHS, layerOf(word, count));
}

function isInCore(word: u64, count: u64): bool {
  return abs(pointOf(word, count)) < get(WIDTHS, layerOf(word, count) + 1);
}

/** For a point outside its layer's core: a draw from the wedge or the tail, or NaN to start again. */
function edge(word: u64): f64 {
  const layer = layerOf(word, layers);
  const x = pointOf(word, layers);
  if (layer > 0) {
    const low = get(HEIGHTS, layer);
    const y = low + nextUniform() * (get(HEIGHTS, layer + 1) - low);
    const logs = VectorMath.log(pair(abs(x), y));
    return -secondOf(logs) > firstOf(VectorMath.exp(exponent, logs)) ? x : NaN;
  }
  const a = 1 / exponent;
  const w = tailStart - Math.log(nextUniform()) / (1 - tailBend);
  const accepted = Math.log(nextUniform()) < (a - 1) * Math.log(w / tailStart) - tailBend * (w - tailStart);
  return accepted ? copysign(Math.pow(w, a), x) : NaN;
}

function finishDraw(outsider: u64): f64 {
  let draw = edge(outsider);
  while (isNaN(draw)) {
    const word = nextWord();
    draw = isInCore(word, layers) ? pointOf(word, layers) : edge(word);
  }
  return draw;
}

/** The few points outside their layer's core are noted without a branch, and finished afterwards. */
export function drawExponentialPower(out: usize, nu: f64, n: i32): void {
  if (nu != exponent) build(nu);
  drawWords(n);
  const count = layers;
  let noted = outsiders;
  for (let t: usize = 0; t < bytes(n); t += 8) {
    const word = load<u64>(WORDS + t);
    const x = pointOf(word, count);
    const outside = abs(x) >= get(WIDTHS, layerOf(word, count) + 1);
    store<f64>(out + t, x);
    store<usize>(noted, t);
    noted += (outside as usize) << 2;
  }
  for (let at = outsiders; at < noted; at += 4)
    store<f64>(out + load<usize>(at), finishDraw(load<u64>(WORDS + load<usize>(at))));
}

export function drawNormals(out: usize, n: i32): void {
  drawExponentialPower(out, 2, n);
  affine(out, 0, Math.SQRT2, out, n);
}
