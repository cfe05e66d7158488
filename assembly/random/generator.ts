// xoshiro256++ (Blackman and Vigna 2021), seeded through SplitMix64 (Steele, Lea and Flood 2014).

/** The four words of state. */
export const GENERATOR_STATE = memory.data(32, 16);

const GOLDEN_GAMMA: u64 = 0x9e3779b97f4a7c15;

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
}

export class Generator {
  @inline static next(): u64 {
    const s0 = load<u64>(GENERATOR_STATE);
    const s1 = load<u64>(GENERATOR_STATE, 8);
    const s2 = load<u64>(GENERATOR_STATE, 16) ^ s0;
    const s3 = load<u64>(GENERATOR_STATE, 24);
    store<u64>(GENERATOR_STATE, s0 ^ s3 ^ s1);
    store<u64>(GENERATOR_STATE, s1 ^ s2, 8);
    store<u64>(GENERATOR_STATE, s2 ^ (s1 << 17), 16);
    store<u64>(GENERATOR_STATE, rotl<u64>(s3 ^ s1, 45), 24);
    return rotl<u64>(s0 + s3, 23) + s0;
  }

  /** Uniform on (0, 1), from 52 bits. */
  @inline static uniform(): f64 {
    return (((Generator.next() >> 12) as i64 as f64) + 0.5) * (1.0 / 4503599627370496.0);
  }

  /** Uniform on (−1, 1) and never 0, from half a word. */
  @inline static signed(bits: i32): f64 {
    return ((bits as f64) + 0.5) * (1.0 / 2147483648.0);
  }
}

export function nextWord(): u64 {
  return Generator.next();
}
