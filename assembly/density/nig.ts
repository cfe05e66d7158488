// The normal inverse Gaussian base at δ = 1, with the shape ζ = √(α² − β²) and the skew ρ = β/α.
// With q = √(1 + x²), and K(ℓ) the log of the Bessel function K₁ at exp(ℓ) = α·q:
//
//   g = ζ + β·x + K − log q,   g′ = β + (K′ − 1)·m,   g″ = K″·m² + (K′ − 1)·m′,   m = x/q²
//
// A shape moves β, and ℓ through c = log α.
import * as bessel from "../math/bessel";
import { BLOCK, SHAPE } from "../layout";
import { sum } from "../math/column";
import { get, set } from "../memory/access";
import { FIRST_ORDER, ofShape, VALUE_ONLY } from "../memory/local";
import { parameter } from "../memory/model";
import { nextUniform } from "../random/generator";
import { drawBatch } from "../random/ziggurat";
import { finish, prepare } from "./asymmetric";
import { F, FS, G, LOG_KERNEL, LOG_X, POWER_X, S, SHAPE_CURVATURE, X } from "./base";

const normals = memory.data(8 * BLOCK, 16);

export function evaluate(order: i32, n: i32): f64 {
  const zeta = parameter(SHAPE, 0);
  const rho = parameter(SHAPE, 1);
  const stretch = 1 / (1 - rho * rho);
  const alpha = zeta * Math.sqrt(stretch);
  const beta = alpha * rho;
  const c = Math.log(alpha);
  const c_zeta = 1 / zeta;
  const c_rho = rho * stretch;
  const beta_zeta = beta / zeta;
  const beta_rho = alpha * stretch;
  let slopes: f64 = 0;
  let curves: f64 = 0;
  prepare(n);
  for (let t = 0; t < n; t++) {
    const x = get(X, t);
    const q = get(POWER_X, t);
    const K = bessel.logScaledBessel(c + get(LOG_X, t)) - alpha * q;
    set(LOG_KERNEL, t, zeta + beta * x + K - get(LOG_X, t));
    if (order == VALUE_ONLY) continue;
    const slope = bessel.slope - alpha * q;
    const curve = bessel.curve - alpha * q;
    const perSquare = 1 / (q * q);
    const m = x * perSquare;
    set(F, t, beta + (slope - 1) * m);
    set(S, t, 1 + beta_zeta * x + slope * c_zeta);
    set(ofShape(S, 1), t, beta_rho * x + slope * c_rho);
    if (order == FIRST_ORDER) continue;
    set(G, t, curve * m * m + (slope - 1) * (perSquare - 2 * m * m));
    set(FS, t, beta_zeta + curve * c_zeta * m);
    set(ofShape(FS, 1), t, beta_rho + curve * c_rho * m);
    slopes += slope;
    curves += curve;
  }
  const moved = beta_rho * sum(X, n);
  set(SHAPE_CURVATURE, 0, (curves - slopes) * c_zeta * c_zeta);
  set(SHAPE_CURVATURE, 1, (moved + curves * c_rho) * c_zeta);
  set(
    SHAPE_CURVATURE,
    2,
    (3 * moved + curves * c_rho) * c_rho + slopes * (1 + rho * rho) * stretch * stretch,
  );
  return finish(order, n);
}

/** x = β·V + √V·N, where V is inverse Gaussian with the mean 1/ζ, by Michael, Schucany and Haas's (1976) two roots. */
export function draw(out: usize): void {
  const zeta = parameter(SHAPE, 0);
  const rho = parameter(SHAPE, 1);
  const beta = (zeta * rho) / Math.sqrt(1 - rho * rho);
  drawBatch(normals, 0, 1);
  drawBatch(out, 0, 1);
  for (let t = 0; t < BLOCK; t++) {
    const r = (get(normals, t) * get(normals, t)) / (2 * zeta);
    const root = 1 + r + Math.sqrt(r * (r + 2));
    const V = (nextUniform() * (1 + root) < 1 ? root : 1 / root) / zeta;
    set(out, t, beta * V + Math.sqrt(V) * get(out, t));
  }
}
