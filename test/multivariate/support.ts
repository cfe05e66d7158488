// Panels for the tests, and a plain twin of the recursions on ml-matrix.
import { determinant, inverse, Matrix } from "ml-matrix";
import { simulateMultivariate } from "../../src/multivariate/index.js";
import { gammaln } from "../../src/numeric/special.js";
import { stocks } from "../support/data.js";

export const mapValues = (record, work) =>
  Object.fromEntries(Object.entries(record).map(([name, own]) => [name, work(own)]));
export const namesOf = (n) => Array.from({ length: n }, (_, i) => `s${i}`);
export const someStocks = (names, from = 0, to = undefined) =>
  Object.fromEntries(names.split(" ").map((name) => [name, stocks[name].slice(from, to)]));
export const evenTarget = (n, r) => namesOf(n).map((_, i) => namesOf(n).map((_, j) => (i === j ? 1 : r)));

export function simulated({ dynamics = "dcc", params, n = 3, target = evenTarget(n, 0.4) }, length, seed) {
  const each = (value) => Object.fromEntries(namesOf(target.length).map((name) => [name, value]));
  const own =
    dynamics === "bekk"
      ? { means: each(0.05) }
      : { margins: each({ params: { mu: 0.05, omega: 0.05, alpha1: 0.08, beta1: 0.87 } }) };
  const model = { dynamics, distribution: params.shape ? "t" : "normal", params, target, ...own };
  return simulateMultivariate(model, { length, burnIn: 100, seed }).returns;
}

const outer = (x) => Matrix.columnVector(x).mmul(Matrix.rowVector(x));
const meanOuter = (rows) =>
  rows
    .map(outer)
    .reduce((sum, own) => sum.add(own))
    .div(rows.length);

export function unitDiagonal(q) {
  const scale = Matrix.diag(q.diag().map((own) => own ** -0.5));
  return scale.mmul(q).mmul(scale);
}

/** The matrix of each date and of the next, and the log-likelihood, for columns z. */
export function twin(z, dynamics, { a = 0, b = 0, g = 0, shape = 0 }) {
  const n = z.length;
  const rows = Array.from(z[0], (_, t) => z.map((column) => column[t]));
  let scales = rows[0].map(() => 1);
  const news = rows.map((row) => {
    const own = row.map((value, i) => value * Math.sqrt(scales[i]));
    if (dynamics === "cdcc") scales = own.map((x, i) => 1 - a - b + a * x * x + b * scales[i]);
    return own;
  });
  const falls = rows.map((row) => row.map((value) => Math.min(value, 0)));
  const target = dynamics === "cdcc" ? unitDiagonal(meanOuter(news)) : meanOuter(news);
  const fallTarget = meanOuter(falls);
  const states = [target];
  news.forEach((x, t) =>
    states.push(
      Matrix.mul(target, 1 - a - b)
        .add(outer(x).mul(a))
        .add(outer(falls[t]).sub(fallTarget).mul(g))
        .add(Matrix.mul(states[t], b)),
    ),
  );
  const matrices = dynamics === "bekk" ? states : states.map(unitDiagonal);
  const densities = rows.map((row, t) => {
    const distance = Matrix.rowVector(row)
      .mmul(inverse(matrices[t]))
      .mmul(Matrix.columnVector(row))
      .get(0, 0);
    const kernel = shape
      ? gammaln((shape + n) / 2) -
        gammaln(shape / 2) -
        (n / 2) * Math.log(Math.PI * (shape - 2)) -
        ((shape + n) / 2) * Math.log(1 + distance / (shape - 2))
      : -(n * Math.log(2 * Math.PI) + distance) / 2;
    return kernel - Math.log(determinant(matrices[t])) / 2;
  });
  return { matrices, value: densities.reduce((sum, own) => sum + own) };
}
