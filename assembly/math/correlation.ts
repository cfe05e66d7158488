// out[j] = Σ x[i]·y[i + j] by fast Fourier transforms. The square of x + i·y under convolution has 2·x∗y as its
// imaginary part, so one transform there and one back suffice. Each vector holds one complex number.
import { bytes, get, increase, PAIR, read, write } from "../memory/access";
import { reserve } from "../memory/arena";
import { clear, dot } from "./column";
import { is, No, Yes } from "./flag";
import { add, between, both, mix, mul, pair, sub } from "./vector";

/** Complex numbers per transform, a power of 2. */
let points = 0;
let work: usize = 0;
/** The roots of unity in bit-reversed order, so that each block of butterflies takes one. */
let roots: usize = 0;
let hasRoots = false;

/** For correlations in which one of the two counts is `short` and the other `long`, or less. */
export function reserveCorrelation(short: i32, long: i32): void {
  points = 1 << (32 - clz(short + min(long, 3 * short)));
  work = reserve(2 * points);
  roots = reserve(points);
  hasRoots = false;
}

function times(x: v128, real: v128, imaginary: v128): v128 {
  return mix(x, real, between(x, x), imaginary);
}

function computeRoots(): void {
  write(roots, pair(1, 0));
  let cosine: f64 = 0;
  let sine: f64 = 1;
  for (let known = bytes(2); known < bytes(points); known <<= 1) {
    for (let at: usize = 0; at < known; at += PAIR)
      write(roots + known + at, times(read(roots + at), both(cosine), pair(-sine, sine)));
    cosine = Math.sqrt((1 + cosine) / 2);
    sine /= 2 * cosine;
  }
  hasRoots = true;
}

/** One level of butterflies between values that lie `span` bytes apart. */
function butterflies<Inverse>(span: usize): void {
  for (
    let block = work, root = roots, end = work + bytes(2 * points);
    block < end;
    block += 2 * span, root += PAIR
  ) {
    const real = both(get(root, 0));
    const imaginary = mul(both(get(root, 1)), is<Inverse>() ? pair(1, -1) : pair(-1, 1));
    for (let at = block; at < block + span; at += PAIR) {
      const a = read(at);
      const b = is<Inverse>() ? read(at + span) : times(read(at + span), real, imaginary);
      write(at, add(a, b));
      write(at + span, is<Inverse>() ? times(sub(a, b), real, imaginary) : sub(a, b));
    }
  }
}

/** Adds a correlation that fits in one transform. x is scaled to the size of y, or its digits would be lost. */
function addCorrelation(out: usize, x: usize, terms: i32, y: usize, outputs: i32): void {
  const reach = terms + outputs - 1;
  const scale = Math.sqrt(dot(y, y, reach)) / Math.sqrt(dot(x, x, terms));
  if (scale == 0 || scale == Infinity || dot(x, x, terms) == 0) return;
  for (let i = 0; i < points; i++)
    write(
      work + bytes(2 * i),
      pair(i < terms ? scale * get(x, terms - 1 - i) : 0, i < reach ? get(y, i) : 0),
    );
  for (let span = bytes(points); span >= PAIR; span >>= 1) butterflies<No>(span);
  for (let at = work, end = work + bytes(2 * points); at < end; at += PAIR)
    write(at, times(read(at), both(get(at, 0)), pair(-get(at, 1), get(at, 1))));
  for (let span = PAIR; span <= bytes(points); span <<= 1) butterflies<Yes>(span);
  const factor = 1 / (2 * scale * (points as f64));
  for (let j = 0; j < outputs; j++) increase(out, j, factor * get(work, 2 * (terms - 1 + j) + 1));
}

/** The sum runs over `terms` values of i, for each of `outputs` values of j. The longer of the two is cut in pieces. */
export function correlate(out: usize, x: usize, terms: i32, y: usize, outputs: i32): void {
  if (!hasRoots) computeRoots();
  const piece = points + 1 - min(terms, outputs);
  clear(out, outputs);
  for (let i = 0; i < terms; i += piece)
    for (let j = 0; j < outputs; j += piece)
      addCorrelation(
        out + bytes(j),
        x + bytes(i),
        min(piece, terms - i),
        y + bytes(i + j),
        min(piece, outputs - j),
      );
}
