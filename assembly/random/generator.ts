// xoshiro256++ (Blackman and Vigna 2021), seeded through SplitMix64 (Steele, Lea and Flood 2014).
import { BLOCK } from "../layout";
import { bytes } from "../memory/access";

/** The four words of state. */
export const GENERATOR_STATE = memory.data(32, 16);

const GOLDEN_GAMMA: u64 = 0x9e3779b97f4a7c15;
let noiseCounter: u64 = 0;
let spareNoise: f64 = NaN;

/** SplitMix64's output for the counter value z: a bijection that scatters every bit. */
function scramble(z: u64): u64 {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/**
 * The first word is SplitMix64's first output for the seed. The others continue that sequence from a
 * point that the stream selects, so no two (seed, stream) pairs share a state; stream 0 is plain SplitMix64.
 */
export function seedGenerator(seed: f64, stream: f64): void {
  let counter = (seed as u64) + GOLDEN_GAMMA;
  store<u64>(GENERATOR_STATE, scramble(counter));
  counter ^= scramble(stream as u64);
  for (let word: usize = 8; word < 32; word += 8)
    store<u64>(GENERATOR_STATE + word, scramble((counter += GOLDEN_GAMMA)));
  noiseCounter = scramble(counter + GOLDEN_GAMMA);
  spareNoise = NaN;
}

/** The words of the last `drawWords`. */
export const WORDS = memory.data(8 * BLOCK, 16);
const single = memory.data(8, 16);

function fill(out: usize, n: i32): void {
  let s0 = load<u64>(GENERATOR_STATE);
  let s1 = load<u64>(GENERATOR_STATE, 8);
  let s2 = load<u64>(GENERATOR_STATE, 16);
  let s3 = load<u64>(GENERATOR_STATE, 24);
  for (let at = out; at < out + bytes(n); at += 8) {
    store<u64>(at, rotl<u64>(s0 + s3, 23) + s0);
    const shifted = s1 << 17;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = rotl<u64>(s3, 45);
  }
  store<u64>(GENERATOR_STATE, s0);
  store<u64>(GENERATOR_STATE, s1, 8);
  store<u64>(GENERATOR_STATE, s2, 16);
  store<u64>(GENERATOR_STATE, s3, 24);
}

/** Words are made in runs, so that the state stays in registers. */
export function drawWords(n: i32): void {
  fill(WORDS, n);
}

export function nextWord(): u64 {
  fill(single, 1);
  return load<u64>(single);
}

/** Uniform on (0, 1), from 52 bits. */
export function nextUniform(): f64 {
  return (((nextWord() >> 12) as i64 as f64) + 0.5) * (1.0 / 4503599627370496.0);
}

/** Uniform on (−1, 1). */
function nextSigned(): f64 {
  return (((scramble((noiseCounter += GOLDEN_GAMMA)) as i64) >> 11) as f64) * (1.0 / 4503599627370496.0);
}

/** A standard normal by Marsaglia's polar method, from a SplitMix64 of its own, so that it leaves the errors alone. */
export function nextNoise(): f64 {
  const spare = spareNoise;
  spareNoise = NaN;
  if (!isNaN(spare)) return spare;
  const x = nextSigned();
  const y = nextSigned();
  const radius = x * x + y * y;
  if (radius >= 1 || radius == 0) return nextNoise();
  const factor = Math.sqrt((-2 * Math.log(radius)) / radius);
  spareNoise = y * factor;
  return x * factor;
}
