// Draws from any base f = exp(g) by a ziggurat (Marsaglia and Tsang 2000): layers of equal area that cover f.
// Layer i is WIDTHS[i] wide and lies between HEIGHTS[i] and HEIGHTS[i + 1]. The number of layers is whatever
// it takes to reach the peak, so a table is built in one go, without a search.
//
// The bottom layer holds the tail beyond r. Every base's g is concave in log x, so that tail lies under the
// Pareto curve f(r)·(x/r)^−m, where −m is the slope of any chord of g against log x that ends at r.
//
// Skew costs nothing: for u uniform on (−1, 1), the point (u + λ)·width falls on the left with probability
// (1 − λ)/2, and is stretched by 1 − λ there and by 1 + λ on the right, as the two-piece density is.
import { depthAt, reachAt } from "../density/index";
import { BASE, BLOCK, SHAPE, SKEW } from "../layout";
import { parameter, setting } from "../memory/model";
import { add, addMul, both, firstOf, mul, ROUNDER, sub } from "../math/vector";
import { bytes, DOUBLE, get, PAIR, read, set, write } from "../memory/access";
import { drawWords, nextUniform, nextWord, WORDS } from "./generator";

/** The step in depth, −g, by which the tail is placed. It can add a quarter to the fewest layers. */
const STEP: f64 = 0.25;
const FEWEST_LAYERS: f64 = 640;
/** No base needs more than about 820. */
const MOST_LAYERS = 1024;
const WIDTHS = memory.data(8 * MOST_LAYERS, 16);
const HEIGHTS = memory.data(8 * MOST_LAYERS, 16);
const outsiders = memory.data(4 * BLOCK, 16);

// What the table was built for.
let base = -1;
let firstShape: f64 = 0;
let secondShape: f64 = 0;

let layers: f64 = 0;
let tailDepth: f64 = 0;
let tailPower: f64 = 0;

/** Sets the tail's depth and power, and returns the bottom layer's width. */
function placeTail(): f64 {
  // The area under f is ∫ reach(w)·exp(−w) dw; the midpoint rule is enough.
  let mass: f64 = 0;
  for (let w = STEP; w < 24; w += 2 * STEP) mass += 2 * STEP * reachAt(w) * Math.exp(-w);
  let width = Infinity;
  for (tailDepth = 4; !(width > 0) || width * Math.exp(-tailDepth) > mass / FEWEST_LAYERS;) {
    tailDepth += STEP;
    tailPower = STEP / Math.log(reachAt(tailDepth) / reachAt(tailDepth - STEP));
    width = (reachAt(tailDepth) * tailPower) / (tailPower - 1);
  }
  return width;
}

function build(): void {
  base = setting(BASE);
  firstShape = parameter(SHAPE, 0);
  secondShape = parameter(SHAPE, 1);
  set(WIDTHS, 0, placeTail());
  let height = Math.exp(-tailDepth);
  const area = get(WIDTHS, 0) * height;
  let i = 1;
  for (; height < 1; i++) {
    set(HEIGHTS, i, height);
    set(WIDTHS, i, reachAt(-Math.log(height)));
    height += area / get(WIDTHS, i);
  }
  set(HEIGHTS, i, height);
  set(WIDTHS, i, 0);
  layers = i;
}

/** For a point outside its layer's core: a draw from the wedge or the tail, or NaN to start again. */
function edge(layer: i32, skew: f64, point: f64): f64 {
  const stretch = point < 0 ? skew - 1 : skew + 1;
  if (layer > 0) {
    const low = get(HEIGHTS, layer);
    const y = low + nextUniform() * (get(HEIGHTS, layer + 1) - low);
    return -Math.log(y) > depthAt(point / stretch) ? point : NaN;
  }
  const logRatio = -Math.log(nextUniform()) / (tailPower - 1);
  const x = get(WIDTHS, 1) * Math.exp(logRatio);
  return -Math.log(nextUniform()) > depthAt(x) - tailDepth - tailPower * logRatio ? stretch * x : NaN;
}

/** The top 52 bits of each word, spread over the layers: the nearest whole number is the layer. */
function spread(words: v128, count: f64): v128 {
  return sub(mul(sub(v128.or(i64x2.shr_u(words, 12), both(1)), both(1)), both(count)), both(0.5));
}

/** One word's draw, with all of the cases; `drawBatch` does the common one in pairs. */
function finishDraw(word: u64, skew: f64): f64 {
  const place = firstOf(spread(i64x2.splat(word), layers));
  const layer = nearest(place) as i32;
  const point = (2 * (place - nearest(place)) + skew) * get(WIDTHS, layer);
  const core = get(WIDTHS, layer + 1);
  const draw = abs(point - skew * core) < core ? point : edge(layer, skew, point);
  return isNaN(draw) ? finishDraw(nextWord(), skew) : draw;
}

/**
 * A batch of offset + scale·x. The core of a layer, as wide as the layer above, lies wholly under f. The few
 * pairs with a point outside it are noted without a branch, and finished afterwards.
 */
export function drawBatch(out: usize, offset: f64, scale: f64): void {
  if (base != setting(BASE) || firstShape != parameter(SHAPE, 0) || secondShape != parameter(SHAPE, 1))
    build();
  drawWords(BLOCK);
  const count = layers;
  const skew = parameter(SKEW);
  let noted = outsiders;
  for (let t: usize = 0; t < bytes(BLOCK); t += PAIR) {
    const place = spread(read(WORDS + t), count);
    const rounded = add(place, both(ROUNDER));
    const first = read(WIDTHS + bytes(i32x4.extract_lane(rounded, 0)));
    const second = read(WIDTHS + bytes(i32x4.extract_lane(rounded, 2)));
    const half = sub(place, sub(rounded, both(ROUNDER)));
    const point = mul(add(add(half, half), both(skew)), v128.shuffle<f64>(first, second, 0, 2));
    const core = v128.shuffle<f64>(first, second, 1, 3);
    write(out + t, addMul(both(offset), both(scale), point));
    store<usize>(noted, t);
    noted += (v128.any_true(f64x2.ge(f64x2.abs(sub(point, mul(both(skew), core))), core)) as usize) << 2;
  }
  for (let at = outsiders; at < noted; at += 4)
    for (let t = load<usize>(at); t < load<usize>(at) + PAIR; t += DOUBLE)
      store<f64>(out + t, offset + scale * finishDraw(load<u64>(WORDS + t), skew));
}
