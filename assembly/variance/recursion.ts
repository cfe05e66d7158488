// The variance recursion in use. Each has a `use` that calls `set`, and then raises any flag that applies.

@unmanaged
class Recursion {
  /** Its level v is log h, not a power of σ. */
  inLogs: bool;
  /** Whether ../fused computes the same, at δ = 2 and order (1, 1). */
  fusable: bool;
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
  /** For simulation: the two kinds of news of the errors z. Unless `inLogs`, the level multiplies them. */
  computeNews!: (size: usize, sign: usize, z: usize, n: i32) => void;

  // prettier-ignore
  set(
    filter: () => f64, prepare: () => void, tangents: (start: i32, n: i32) => usize, adjoints: () => void,
    curvatures: (start: i32, n: i32) => void, news: (size: usize, sign: usize, z: usize, n: i32) => void,
  ): void {
    this.inLogs = this.fusable = false;
    this.filter = filter;
    this.prepareTangents = prepare;
    this.computeTangents = tangents;
    this.propagateAdjoints = adjoints;
    this.addCurvatures = curvatures;
    this.computeNews = news;
  }
}

export const recursion = changetype<Recursion>(memory.data(offsetof<Recursion>(), 8));
