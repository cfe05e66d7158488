// The likelihood of standardised returns, full or composite, and the chain rule from the kernel's sums to its slopes.
import * as layout from "../../../assembly/multivariate/layout.js";
import type { Columns, Square } from "./algebra.js";
import { columnsAt, kernel, reserve, reserveFor, scoped, setModel, store, view } from "./memory.js";
import type { Address, Coefficients, Form } from "./memory.js";

/** Q̄, and in the asymmetric model N̄. */
export interface Targets {
  target: Square;
  negativeTarget?: Square;
}

export interface Setup extends Form {
  /** The sum over neighbouring pairs of columns. */
  composite: boolean;
  /** For the full likelihood. Without them, each pass takes the sample's. */
  targets?: Targets;
}

/** No figure includes the density's constant. */
export interface Evaluation {
  /** Each date's log-density. NaN where a matrix is not positive definite. */
  byDate: Float64Array;
  /** From `"gradient"` on. */
  gradient: Coefficients;
  /** Under `"influence"`: the slope in each z, through the news and the targets too. */
  dataSlopes: Float64Array[];
  /** Under `"influence"`: by how much each date moves the likelihood as a term of the targets. */
  throughTargets: Float64Array;
}

export type Wanted = "value" | "gradient" | "influence";

/** The likelihood is a sum over blocks of neighbouring columns: one block of all, or one for each pair. */
export class PanelLikelihood {
  readonly blocks: number;
  readonly blockSize: number;
  readonly length: number;
  private readonly n: number;
  /** Doubles in a padded column. */
  private readonly room: number;
  private readonly panels: Address;
  private readonly counts: Address;
  /** A square for each block: Q̄, N̄, the mean square of the news, Λ[1] and ΣΛ[t+1]. */
  private readonly squares: Record<"target" | "fallTarget" | "moments" | "first" | "later", Address>;

  /** It holds memory, so it exists only during `work`. */
  static over<T>(z: Columns, setup: Setup, work: (likelihood: PanelLikelihood) => T): T {
    return scoped(() => work(new PanelLikelihood(z, setup)));
  }

  private constructor(
    z: Columns,
    private readonly setup: Setup,
  ) {
    const [n, { length }] = [z.length, z[0]];
    const room = Math.ceil(length / layout.LANES) * layout.LANES;
    [this.n, this.length, this.room] = [n, length, room];
    [this.blocks, this.blockSize] = setup.composite ? [n - 1, 2] : [1, n];
    this.counts = store([new Float64Array(length).fill(1)], room);
    this.panels = reserve(layout.PANELS * n * room);
    const [target, fallTarget, moments, first, later] = [0, 1, 2, 3, 4].map(() => reserve(this.entries));
    this.squares = { target, fallTarget, moments, first, later };
    reserveFor((at) => kernel().placePass(at, this.blockSize, 8 * room, 8 * n * room));
    z.forEach((column, i) => {
      for (const panel of [layout.DATA, layout.NEWS]) view(this.column(panel, i), length).set(column);
      if (setup.asymmetric) view(this.column(layout.FALLS, i), length).set(column.map((x) => Math.min(x, 0)));
    });
    if (setup.targets) {
      view(target, n * n).set(setup.targets.target);
      view(moments, n * n).set(setup.targets.target);
      view(fallTarget, n * n).set(setup.targets.negativeTarget ?? []);
      return;
    }
    this.takeMoments(target, layout.NEWS);
    if (setup.asymmetric) this.takeMoments(fallTarget, layout.FALLS);
  }

  private get entries(): number {
    return this.blocks * this.blockSize ** 2;
  }

  private column(panel: number, i = 0): Address {
    return this.panels + 8 * (panel * this.n + i) * this.room;
  }

  /** `offset` is the block's place among the squares, in bytes. */
  private eachBlock(work: (block: number, offset: number) => void): void {
    for (let block = 0; block < this.blocks; block++) work(block, 8 * block * this.blockSize ** 2);
  }

  private takeMoments(out: Address, panel: number): void {
    const { blockSize, length, room } = this;
    this.eachBlock((block, offset) =>
      kernel().crossProducts(
        out + offset,
        1 / length,
        this.column(panel, block),
        blockSize,
        length,
        8 * room,
      ),
    );
  }

  /** The corrected news and their target move with the parameters. */
  private correct(): void {
    const { n, length, blockSize: m, entries, squares } = this;
    for (let i = 0; i < n; i++)
      kernel().correctNews(this.column(layout.NEWS, i), this.column(layout.DATA, i), length);
    if (this.setup.targets) return;
    this.takeMoments(squares.moments, layout.NEWS);
    const [target, moments] = [view(squares.target, entries), view(squares.moments, entries)];
    this.eachEntry(
      (at, row, column) => (target[at] = moments[at] / Math.sqrt(moments[row] * moments[column])),
      m,
    );
  }

  /** Gives each entry's index, and those of the diagonal entries in its row and its column. */
  private eachEntry(work: (at: number, row: number, column: number) => void, m: number): void {
    for (let start = 0; start < this.entries; start += m * m)
      for (let i = 0; i < m; i++)
        for (let j = 0; j < m; j++) work(start + i * m + j, start + i * (m + 1), start + j * (m + 1));
  }

  evaluate(coefficients: Coefficients, wanted: Wanted): Evaluation {
    const { n, length, room, counts, squares, entries, setup } = this;
    const { dot, startPass, runValues, runSlopes } = kernel();
    setModel(coefficients, setup);
    if (setup.corrected) this.correct();
    return scoped(() => {
      const [out, sums] = [reserve(room), reserve(layout.SUMS)];
      if (wanted !== "value")
        view(this.column(layout.DATA_SLOPE), (setup.asymmetric ? 3 : 2) * n * room).fill(0);
      this.eachBlock((block, offset) => {
        const z = this.column(layout.DATA, block);
        startPass(squares.target + offset, squares.fallTarget + offset);
        if (wanted === "value") runValues(z, counts, out);
        else runSlopes(z, counts, out, sums, squares.first + offset, squares.later + offset);
      });
      const result: Evaluation = {
        byDate: view(out, length).slice(),
        gradient: { a: 0, b: 0, g: 0, shape: 0 },
        dataSlopes: [],
        throughTargets: new Float64Array(0),
      };
      if (wanted === "value") return result;
      const quadratic = (pull: number, panel: number): number =>
        dot(this.column(pull), this.column(panel), n * room);
      const onTarget = dot(squares.later, squares.target, entries);
      result.gradient = {
        a: quadratic(layout.NEWS_PULL, layout.NEWS) - onTarget,
        b: view(sums, layout.SUMS)[layout.MEMORY_SUM] - onTarget,
        g: setup.asymmetric
          ? quadratic(layout.FALL_PULL, layout.FALLS) - dot(squares.later, squares.fallTarget, entries)
          : 0,
        shape: view(sums, layout.SUMS)[layout.SHAPE_SUM],
      };
      if (setup.corrected || wanted === "influence") this.followNews(coefficients, result, wanted);
      return result;
    });
  }

  /** Puts the slopes in the mean squares of the news, and of the falls, in place of Λ[1] and ΣΛ[t+1]. */
  private takeTargetSlopes({ a, b, g }: Coefficients): void {
    const { squares, entries } = this;
    const [slopes, later, target, moments] = [
      squares.first,
      squares.later,
      squares.target,
      squares.moments,
    ].map((at) => view(at, entries));
    for (let at = 0; at < entries; at++) {
      slopes[at] += (1 - a - b) * later[at];
      later[at] *= -g;
    }
    if (!this.setup.corrected) return;
    // Q̄[i,j] = S[i,j]/√(S[i,i]·S[j,j])
    const unscaled = new Float64Array(entries);
    this.eachEntry((at, row, column) => {
      unscaled[at] += slopes[at] / Math.sqrt(moments[row] * moments[column]);
      unscaled[row] -= (slopes[at] * target[at]) / moments[row];
    }, this.blockSize);
    slopes.set(unscaled);
  }

  /** Carries the slopes in the news and in the targets back to z, and under the correction to a and b. */
  private followNews(coefficients: Coefficients, result: Evaluation, wanted: Wanted): void {
    const { n, length, room, blockSize, squares, setup } = this;
    const [product, sums, work] = [reserve(n * room), reserve(2), reserve(room)];
    const throughTargets = new Float64Array(length);
    this.takeTargetSlopes(coefficients);
    // The slope in x[t] is 2·weight·Λ[t+1]·x[t] + 2·W·x[t]/T, with W the slope in the target.
    const follow = (panel: number, pull: number, weight: number, slopes: Address): Float64Array => {
      const [x, pulls, moved] = [this.column(panel), this.column(pull), product].map((at) =>
        view(at, n * room),
      );
      moved.fill(0);
      this.eachBlock((block, offset) =>
        kernel().addProduct(
          product + 8 * block * room,
          slopes + offset,
          this.column(panel, block),
          blockSize,
          length,
          8 * room,
        ),
      );
      // A given target does not follow the corrected news.
      const share = setup.targets && setup.corrected ? 0 : 2 / length;
      for (let i = 0; i < n; i++)
        for (let t = 0, at = i * room; t < length; t++, at++) {
          throughTargets[t] += (x[at] * moved[at]) / length;
          pulls[at] = 2 * weight * pulls[at] + share * moved[at];
        }
      return pulls;
    };
    const pulls = follow(layout.NEWS, layout.NEWS_PULL, coefficients.a, squares.first);
    for (let i = 0; setup.corrected && i < n; i++)
      kernel().uncorrectSlopes(
        this.column(layout.NEWS_PULL, i),
        this.column(layout.DATA, i),
        length,
        sums,
        work,
      );
    result.gradient.a += view(sums, 2)[0];
    result.gradient.b += view(sums, 2)[1];
    if (wanted !== "influence") return;
    if (setup.asymmetric) {
      const falls = view(this.column(layout.FALLS), n * room);
      follow(layout.FALLS, layout.FALL_PULL, coefficients.g, squares.later).forEach((slope, at) => {
        if (falls[at] < 0) pulls[at] += slope;
      });
    }
    kernel().addScaled(this.column(layout.DATA_SLOPE), 1, this.column(layout.NEWS_PULL), n * room);
    result.dataSlopes = columnsAt(this.column(layout.DATA_SLOPE), n, length, room);
    result.throughTargets = throughTargets;
  }
}
