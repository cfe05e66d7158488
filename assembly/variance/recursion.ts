// The variance recursion in use. Each has a `use` that calls `define`, and then sets whatever else applies to it.
// Its news is all that ../steps and ../simulation need. Stages are optional, and several times as fast as steps.

@unmanaged
class Recursion {
  /** Its level v is log h, not a power of σ. */
  inLogs: bool;
  /** Whether ../fused computes the same, at δ = 2 and order (1, 1). */
  fusable: bool;
  /** Reserves its own memory for a series or a path of this length. */
  reserve!: (length: i32) => void;

  // Steps, on jets
  /** Sets `sizeAt(t)` and `signAt(t)` from the residual e, `levelAt(t)` and 1/σ. A known past has a negative t. */
  stepNews!: (t: i32, e: usize, precision: f64) => void;
  /** Its news depends on the residual alone, and is at its sample mean before the sample. */
  averagesNews: bool;
  /** It has the likelihood of ./measurement, and its news also sets `measurementAt(t)`. */
  measured: bool;
  /** Follows the pre-sample values. */
  startSweep!: (order: i32) => void;
  /** Under a TRUNCATION, adds the news of all those lags to the level. */
  addMemory!: (v: usize, t: i32) => void;
  /** Follows each sweep. */
  wantsAnotherSweep!: () => bool;

  // Stages
  staged: bool;
  /** Fills `levels` and `precisions`, and returns Σ log h. */
  filter!: () => f64;
  /** Whatever the tangents need before the first block. */
  prepareTangents!: () => void;
  /** Returns the block's table of ∂ log h/∂θ. */
  computeTangents!: (start: i32, n: i32) => usize;
  /** Turns ∂l/∂ log h in `levelAdjoints` into the adjoints of v, and passes them on to the residuals. */
  propagateAdjoints!: () => void;
  /** Adds each step's own curvature, weighted by its adjoint. Follows the block's tangents. */
  addCurvatures!: (start: i32, n: i32) => void;

  // Simulation
  /** The two kinds of news of the errors z. Unless `inLogs`, the level multiplies them. */
  computeNews!: (size: usize, sign: usize, z: usize, n: i32) => void;
  /** Amends the news of the last `lags` steps before a path by what it remembers of its own. */
  recall!: (size: usize, sign: usize, v: usize, lags: i32) => void;
  /** Where the news has a memory, these two finish a block of one path's levels, and one step of many paths'. */
  remembers: bool;
  advanceAlong!: (v: usize, size: usize, sign: usize, isFirst: bool, n: i32) => void;
  advanceAcross!: (step: i32, n: i32) => void;
  /** If `measured`: the measure that goes with these levels and news. */
  computeMeasures!: (out: usize, v: usize, size: usize, n: i32) => void;

  // prettier-ignore
  define(
    step: (t: i32, e: usize, precision: f64) => void, news: (size: usize, sign: usize, z: usize, n: i32) => void,
  ): void {
    this.inLogs = this.fusable = this.averagesNews = this.measured = this.staged = this.remembers = false;
    this.reserve = this.startSweep = (): void => {};
    this.wantsAnotherSweep = (): bool => false;
    this.recall = (): void => {};
    this.stepNews = step;
    this.computeNews = news;
  }

  // prettier-ignore
  stage(
    filter: () => f64, prepare: () => void, tangents: (start: i32, n: i32) => usize, adjoints: () => void,
    curvatures: (start: i32, n: i32) => void,
  ): void {
    this.staged = true;
    this.filter = filter;
    this.prepareTangents = prepare;
    this.computeTangents = tangents;
    this.propagateAdjoints = adjoints;
    this.addCurvatures = curvatures;
  }
}

export const recursion = changetype<Recursion>(memory.data(offsetof<Recursion>(), 8));
