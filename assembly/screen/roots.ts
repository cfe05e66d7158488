// What the mean of an ARMA(1,1) would leave at any MA root θ = −ma, with the variances of the last pass. With
// u = y − mu, a move m of mu, and d = ar − θ, the residual is
//
//   ε = u − d·x − m + m·d·c,   where   x[t] = u[t−1] + θ·x[t−1]   and   c[t] = 1 + θ·c[t−1],   from x[0] = c[0] = 0.
//
// So the weighted products of the four columns u, x, 1 and c give its weighted sum of squares for every m and d.
import { MU } from "../layout";
import { affine, dot, fill, multiply, sum } from "../math/column";
import { recurseForward } from "../math/recursion";
import { addMul, both, div, mul } from "../math/vector";
import { bytes, DOUBLE, PAIR, read, set, write } from "../memory/access";
import { parameter } from "../memory/model";
import * as workspace from "../memory/workspace";
import { length, returns } from "../memory/workspace";

/** The lower triangle, row by row. */
const PRODUCTS = memory.data(8 * 10, 8);
const ROOT = memory.data(8, 8);

// These series are free once a pass is over.
function regressionWeights(): usize {
  return workspace.levelAdjoints;
}

function weightedDeviations(): usize {
  return workspace.residualAdjoints;
}

/** Each observation weighs (ν + 1)/((ν − 2 + z²)·h), as in the t's own least squares; for normal errors ν is infinite. */
export function prepareRoots(nu: f64): void {
  const n = length();
  const u = workspace.sizeNews;
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const precision = read(workspace.precisions + t);
    const z = mul(read(workspace.residuals + t), precision);
    const width = addMul(both(1 - 3 / (nu + 1)), both(1 / (nu + 1)), mul(z, z));
    write(regressionWeights() + t, div(mul(precision, precision), width));
  }
  affine(u, -parameter(MU), 1, returns, n);
  multiply(weightedDeviations(), regressionWeights(), u, n);
  set(PRODUCTS, 0, dot(weightedDeviations(), u, n));
  set(PRODUCTS, 3, sum(weightedDeviations(), n));
  set(PRODUCTS, 5, sum(regressionWeights(), n));
}

/** Returns the address of the products. */
export function evaluateRoot(root: f64): usize {
  const n = length();
  const x = workspace.sizeNews;
  const c = workspace.signNews;
  const weighted = workspace.deviations;
  set(ROOT, 0, root);
  affine(x + DOUBLE, -parameter(MU), 1, returns, n - 1);
  fill(c, 1, n);
  set(x, 0, 0);
  set(c, 0, 0);
  recurseForward(x + DOUBLE, ROOT, 1, 1, n - 1);
  recurseForward(c + DOUBLE, ROOT, 1, 1, n - 1);
  multiply(weighted, regressionWeights(), x, n);
  set(PRODUCTS, 1, dot(weightedDeviations(), x, n));
  set(PRODUCTS, 2, dot(weighted, x, n));
  set(PRODUCTS, 4, sum(weighted, n));
  set(PRODUCTS, 6, dot(weightedDeviations(), c, n));
  set(PRODUCTS, 7, dot(weighted, c, n));
  set(PRODUCTS, 8, dot(regressionWeights(), c, n));
  multiply(weighted, regressionWeights(), c, n);
  set(PRODUCTS, 9, dot(weighted, c, n));
  return PRODUCTS;
}
