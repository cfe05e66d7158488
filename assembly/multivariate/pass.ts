// The likelihood of some neighbouring columns, and its slopes by one backward sweep:
//
//   Λ[t] = ∂ℓ[t]/∂Q[t] + b·Λ[t+1]
//
// The sweep needs every Q again. Only that at the start of each stretch of dates is kept, and the rest are made anew,
// so memory grows as √T·N². Results are added up, since a composite likelihood makes one pass for each pair.
import { addMul, both, firstOf, mul, pair, secondOf, total } from "../math/vector";
import { differentiate, evaluate, placeGroup, triangular } from "./group";
import { addTo, ENTRY, triangle } from "./lanes";
import { DATA_SLOPE, FALL_PULL, FALLS, MEMORY_SUM, NEWS, NEWS_PULL, SHAPE_SUM } from "./layout";
import { a, asymmetric, b, g } from "./model";

/** Up to so many bytes of matrices, all dates are one stretch. */
const SMALL: usize = 1 << 18;

let n: usize = 0;
/** In bytes: of a column, of a panel and of a stretch of a column. */
let stride: usize = 0;
let panel: usize = 0;
let stretch: usize = 0;
/** Triangles of doubles: Q, the intercept, Λ, ΣΛ[t+1], and Q at the start of each stretch. */
let state: usize = 0;
let intercept: usize = 0;
let adjoint: usize = 0;
let totals: usize = 0;
let starts: usize = 0;
/** Triangles of entries: Q for each group of a stretch. */
let matrices: usize = 0;

/** Lays the work out from `at`, and returns its end. `series` is the number in one pass. */
export function placePass(at: usize, series: usize, columnBytes: usize, panelBytes: usize): usize {
  n = series;
  stride = columnBytes;
  panel = panelBytes;
  const size = triangle(n);
  const isSmall = (size as f64) * (stride as f64) <= (SMALL as f64);
  stretch = isSmall ? stride : ENTRY * (Math.ceil(Math.sqrt(((stride / ENTRY) as f64) / 8)) as usize);
  matrices = placeGroup(at, n);
  state = matrices + size * stretch;
  intercept = state + 8 * size;
  adjoint = intercept + 8 * size;
  totals = adjoint + 8 * size;
  starts = totals + 8 * size;
  return starts + 8 * size * (stride / stretch + 1);
}

/** Writes Q for the group of dates at `z` to `out`, and leaves the state at the next group. */
function advance(z: usize, out: usize): void {
  const news: usize = z + panel * NEWS;
  const falls: usize = panel * (FALLS - NEWS);
  const weight = both(a);
  const fallWeight = both(g);
  const memory = b;
  const hasFalls = asymmetric;
  let k: usize = 0;
  for (let left = news; left < news + n * stride; left += stride)
    for (let right = news; right <= left; right += stride, k += 8, out += ENTRY) {
      const constant = v128.load64_splat(intercept + k);
      let q = load<f64>(state + k);
      for (let p: usize = 0; p < ENTRY; p += 16) {
        let push = addMul(constant, weight, mul(v128.load(left + p), v128.load(right + p)));
        if (hasFalls)
          push = addMul(push, fallWeight, mul(v128.load(left + falls + p), v128.load(right + falls + p)));
        const next = firstOf(push) + memory * q;
        v128.store(out + p, pair(q, next));
        q = secondOf(push) + memory * next;
      }
      store<f64>(state + k, q);
    }
}

/** Carries Λ back over the group of dates at `z`, and returns its Σ Λ[t+1]:Q[t]. */
function retreat(z: usize, q: usize): f64 {
  const news: usize = z + panel * NEWS;
  const falls: usize = panel * (FALLS - NEWS);
  const pull: usize = panel * (NEWS_PULL - NEWS);
  const fallPull: usize = panel * (FALL_PULL - NEWS);
  const memory = b;
  const hasFalls = asymmetric;
  let slope = triangular;
  let sum: f64 = 0;
  let k: usize = 0;
  for (let left = news; left < news + n * stride; left += stride)
    for (let right = news; right <= left; right += stride, k += 8, q += ENTRY, slope += ENTRY) {
      const isOff = right != left;
      let lambda = load<f64>(adjoint + k);
      let all = both(0);
      let weighted = all;
      for (let p = ENTRY; p > 0;) {
        p -= 16;
        const earlier = load<f64>(slope + p, 8) + memory * lambda;
        const next = pair(earlier, lambda);
        lambda = load<f64>(slope + p) + memory * earlier;
        all = f64x2.add(all, next);
        weighted = addMul(weighted, next, v128.load(q + p));
        addTo(left + pull + p, mul(next, v128.load(right + p)));
        if (isOff) addTo(right + pull + p, mul(next, v128.load(left + p)));
        if (!hasFalls) continue;
        addTo(left + fallPull + p, mul(next, v128.load(right + falls + p)));
        if (isOff) addTo(right + fallPull + p, mul(next, v128.load(left + falls + p)));
      }
      store<f64>(adjoint + k, lambda);
      store<f64>(totals + k, load<f64>(totals + k) + total(all));
      sum += (isOff ? 2 : 1) * total(weighted);
    }
  return sum;
}

/** The targets are squares. */
export function startPass(target: usize, fallTarget: usize): void {
  for (let i: usize = 0; i < n; i++)
    for (let j: usize = 0; j <= i; j++) {
      const k: usize = 8 * (triangle(i) + j);
      const at: usize = 8 * (i * n + j);
      const level = load<f64>(target + at);
      store<f64>(state + k, level);
      store<f64>(intercept + k, (1 - a - b) * level - (asymmetric ? g * load<f64>(fallTarget + at) : 0));
      store<f64>(adjoint + k, 0);
      store<f64>(totals + k, 0);
    }
}

/** Adds each date's log-density to `out`. `z` is the first column. */
export function runValues(z: usize, counts: usize, out: usize): void {
  for (let t: usize = 0; t < stride; t += ENTRY) {
    advance(z + t, matrices);
    evaluate(matrices, z + t, stride, counts + t, out + t);
  }
}

function unpack(out: usize, packed: usize): void {
  for (let i: usize = 0; i < n; i++)
    for (let j: usize = 0; j <= i; j++, packed += 8) {
      store<f64>(out + 8 * (i * n + j), load<f64>(packed));
      store<f64>(out + 8 * (j * n + i), load<f64>(packed));
    }
}

/** The same, and adds to the panels of slopes and to `sums`. Writes Λ[1] and ΣΛ[t+1] as squares. */
export function runSlopes(
  z: usize,
  counts: usize,
  out: usize,
  sums: usize,
  first: usize,
  later: usize,
): void {
  const size = triangle(n);
  const last = (stride - 1) / stretch;
  for (let s: usize = 0; s <= last; s++) {
    memory.copy(starts + 8 * size * s, state, 8 * size);
    if (s < last) for (let t = s * stretch; t < (s + 1) * stretch; t += ENTRY) advance(z + t, matrices);
  }
  let memorySum: f64 = 0;
  let shapeSum: f64 = 0;
  for (let s = last + 1; s-- > 0;) {
    const from = s * stretch;
    const to = min(from + stretch, stride);
    memory.copy(state, starts + 8 * size * s, 8 * size);
    for (let t = from; t < to; t += ENTRY) advance(z + t, matrices + size * (t - from));
    for (let t = to; t > from;) {
      t -= ENTRY;
      const q = matrices + size * (t - from);
      shapeSum += evaluate(q, z + t, stride, counts + t, out + t);
      differentiate(z + t + panel * DATA_SLOPE, stride);
      memorySum += retreat(z + t, q);
    }
  }
  store<f64>(sums + 8 * MEMORY_SUM, load<f64>(sums + 8 * MEMORY_SUM) + memorySum);
  store<f64>(sums + 8 * SHAPE_SUM, load<f64>(sums + 8 * SHAPE_SUM) + shapeSum);
  unpack(first, adjoint);
  unpack(later, totals);
}
