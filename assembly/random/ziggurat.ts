// Standard normal draws by the ziggurat of Marsaglia and Tsang (2000): 256 layers of equal area under
// f(x) = exp(−x²/2). Layer i is WIDTHS[i] wide and lies between HEIGHTS[i] and HEIGHTS[i + 1].
import { get, set } from "../vector";
import { Generator } from "./generator";

const LAYERS = 256;
const TAIL_START: f64 = 3.6541528853610088;
const LAYER_AREA: f64 = 4.928673233974658e-3;
const WIDTHS = memory.data(8 * (LAYERS + 1), 16);
const HEIGHTS = memory.data(8 * (LAYERS + 1), 16);

set(WIDTHS, 1, TAIL_START);
set(HEIGHTS, 1, Math.exp(-0.5 * TAIL_START * TAIL_START));
set(WIDTHS, 0, LAYER_AREA / get(HEIGHTS, 1));
for (let i = 2; i < LAYERS; i++) {
  set(HEIGHTS, i, get(HEIGHTS, i - 1) + LAYER_AREA / get(WIDTHS, i - 1));
  set(WIDTHS, i, Math.sqrt(-2 * Math.log(get(HEIGHTS, i))));
}
set(HEIGHTS, LAYERS, 1);

/** For a point outside its layer's core: a draw from the tail or the wedge, or NaN to start again. */
function edge(layer: i32, x: f64): f64 {
  if (layer > 0) {
    const low = get(HEIGHTS, layer);
    const y = low + Generator.uniform() * (get(HEIGHTS, layer + 1) - low);
    return y < Math.exp(-0.5 * x * x) ? x : NaN;
  }
  let excess: f64;
  do excess = -Math.log(Generator.uniform()) / TAIL_START;
  while (-2 * Math.log(Generator.uniform()) < excess * excess);
  return copysign(TAIL_START + excess, x);
}

export class Normal {
  @inline static next(): f64 {
    let x: f64;
    do {
      const word = Generator.next();
      const layer = (word as i32) & (LAYERS - 1);
      x = (((word as i64) >> 11) as f64) * (1.0 / 4503599627370496.0) * get(WIDTHS, layer);
      if (abs(x) < get(WIDTHS, layer + 1)) break;
      x = edge(layer, x);
    } while (isNaN(x));
    return x;
  }
}
