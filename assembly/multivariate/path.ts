// Draws standardised returns whose correlations follow the recursion. k steps after a date with matrix Q,
//
//   Q[k] = bᵏ·Q + (1 + b + … + bᵏ⁻¹)·C + Σ bᵏ⁻¹⁻ʲ·(a·x[j]x[j]′ + g·n[j]n[j]′),   C the intercept.
//
// A draw for each term, added up, has that covariance. So a step costs N², and Q is factored only every N steps.
import { nextNoise, nextUniform, seedGenerator } from "../random/generator";
import { addScaled, cholesky, dot } from "./algebra";
import { a, asymmetric, b, g, scaled, shape } from "./model";

const FEWEST_STEPS: usize = 16;

let n: usize = 0;
let period: usize = 0;
/** Squares: the first Q and C, each followed by its factor, and then the same for a later Q. */
let origin: usize = 0;
let intercept: usize = 0;
let later: usize = 0;
/** Vectors: the diagonal of Q, a draw, and normal noise. Then x and n for each step since Q was factored. */
let diagonal: usize = 0;
let draw: usize = 0;
let noise: usize = 0;
let history: usize = 0;

/** Lays the work out from `at`, where the caller puts its four squares, and returns its end. */
export function placePaths(at: usize, series: usize): usize {
  n = series;
  period = max(n, FEWEST_STEPS);
  origin = at;
  intercept = origin + 16 * n * n;
  later = intercept + 16 * n * n;
  diagonal = later + 16 * n * n;
  draw = diagonal + 8 * n;
  noise = draw + 8 * n;
  history = noise + 8 * n;
  return history + 16 * n * period;
}

/** Adds a normal draw whose covariance is `weight` times the square at `matrix`. */
function addDraw(matrix: usize, weight: f64): void {
  if (weight == 0) return;
  const factor = matrix + 8 * n * n;
  const root = Math.sqrt(weight);
  for (let i: usize = 0; i < n; i++) {
    store<f64>(noise + 8 * i, root * nextNoise());
    store<f64>(draw + 8 * i, load<f64>(draw + 8 * i) + dot(factor + 8 * n * i, noise, i + 1));
  }
}

/** √((ν − 2)/χ²), which makes a normal draw a t with unit variance. The gamma variate is Marsaglia and Tsang's (2000). */
function tailFactor(): f64 {
  const d = shape / 2 - 1.0 / 3;
  while (true) {
    const x = nextNoise();
    const root = 1 + x / Math.sqrt(9 * d);
    const cube = root * root * root;
    if (root > 0 && Math.log(nextUniform()) < (x * x) / 2 + d * (1 - cube + Math.log(cube)))
      return Math.sqrt((shape - 2) / (2 * d * cube));
  }
}

/** Writes Q after a whole period, and its factor, to `later`. */
function refactor(base: usize, decay: f64, filled: f64): void {
  const size: usize = 8 * n * n;
  for (let at: usize = 0; at < size; at += 8)
    store<f64>(later + at, decay * load<f64>(base + at) + filled * load<f64>(intercept + at));
  let weight: f64 = 1;
  for (let j = period; j-- > 0; weight *= b) {
    const x = history + 16 * n * j;
    for (let i: usize = 0; i < n; i++) {
      addScaled(later + 8 * n * i, a * weight * load<f64>(x + 8 * i), x, i + 1);
      if (asymmetric) addScaled(later + 8 * n * i, g * weight * load<f64>(x + 8 * (n + i)), x + 8 * n, i + 1);
    }
  }
  memory.copy(later + size, later, size);
  cholesky(later + size, n, 0);
}

/** One path into n columns, `stride` bytes apart. Under `corrected` the news is z·√q. */
export function drawPath(
  seed: f64,
  stream: f64,
  out: usize,
  length: usize,
  stride: usize,
  corrected: bool,
): void {
  seedGenerator(seed, stream);
  for (let i: usize = 0; i < n; i++) store<f64>(diagonal + 8 * i, load<f64>(origin + 8 * i * (n + 1)));
  let base = origin;
  let decay: f64 = 1;
  let filled: f64 = 0;
  for (let t: usize = 0, k: usize = 0; t < length; t++, k++) {
    if (k == period) {
      refactor(base, decay, filled);
      base = later;
      decay = 1;
      filled = 0;
      k = 0;
    }
    for (let i: usize = 0; i < n; i++) store<f64>(draw + 8 * i, 0);
    addDraw(base, decay);
    addDraw(intercept, filled);
    let weight: f64 = 1;
    for (let j = k; j-- > 0; weight *= b) {
      const past = history + 16 * n * j;
      addScaled(draw, Math.sqrt(a * weight) * nextNoise(), past, n);
      if (asymmetric) addScaled(draw, Math.sqrt(g * weight) * nextNoise(), past + 8 * n, n);
    }
    const tails = shape > 0 ? tailFactor() : 1;
    const x = history + 16 * n * k;
    for (let i: usize = 0; i < n; i++) {
      const q = load<f64>(diagonal + 8 * i);
      const u = tails * load<f64>(draw + 8 * i);
      const z = scaled ? u / Math.sqrt(q) : u;
      const news = corrected ? u : z;
      const fall = min(z, 0);
      store<f64>(out + i * stride + 8 * t, z);
      store<f64>(x + 8 * i, news);
      store<f64>(x + 8 * (n + i), fall);
      store<f64>(
        diagonal + 8 * i,
        load<f64>(intercept + 8 * i * (n + 1)) + a * news * news + g * fall * fall + b * q,
      );
    }
    filled = 1 + b * filled;
    decay *= b;
  }
}
