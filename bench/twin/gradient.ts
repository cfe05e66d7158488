// The pure-JavaScript twin of the kernel's likelihood and gradient, for GARCH(1,1) with a constant mean.
// Like the kernel it takes one logarithm per run of multiplied values. Each density has a loop of its own,
// with every tangent in a register, since that is what JavaScript engines compile best.
import { exp, log } from "./elementary.js";

/** The kernel's own inputs: log f(z) = constant + g(x), where x² = b2·z². */
export interface Inputs {
  y: Float64Array;
  mean: number;
  variance: number;
  mu: number;
  omega: number;
  alpha: number;
  beta: number;
  /** ν, or p and q. */
  shapes: ArrayLike<number>;
  b2: number;
}

/** Sums over the series: of g − log(h)/2, of its slopes, and of F·x², which is its slope in log b. */
export interface Sums {
  value: number;
  slopes: number[];
  stretch: number;
}

/** Few enough factors that the product of standardised variances cannot overflow. */
const RUN = 24;

/** h[0] and its slopes in mu and in alpha or beta, from the sample's mean square. */
export function firstStep({
  mean,
  variance,
  mu,
  omega,
  alpha,
  beta,
}: Inputs): [h: number, dMu: number, square: number] {
  const square = variance + (mean - mu) ** 2;
  return [omega + (alpha + beta) * square, -2 * (alpha + beta) * (mean - mu), square];
}

export function normalGradient(inputs: Inputs): Sums {
  const { y, mu, omega, alpha, beta } = inputs;
  const first = firstStep(inputs);
  // prettier-ignore
  let h = +first[0], dMu = +first[1], dOmega = 1, dAlpha = +first[2], dBeta = +first[2],
    sum = 0, gMu = 0, gOmega = 0, gAlpha = 0, gBeta = 0;
  for (let t = 0; t < y.length;) {
    let product = 1;
    for (const end = Math.min(t + RUN, y.length); t < end; t++) {
      const e = y[t] - mu;
      const inverse = 1 / h;
      const shift = e * inverse;
      const w = shift * shift - inverse;
      product *= h;
      sum += e * shift;
      gMu += w * dMu + 2 * shift;
      gOmega += w * dOmega;
      gAlpha += w * dAlpha;
      gBeta += w * dBeta;
      dMu = beta * dMu - 2 * alpha * e;
      dOmega = beta * dOmega + 1;
      dAlpha = beta * dAlpha + e * e;
      dBeta = beta * dBeta + h;
      h = beta * h + (omega + alpha * (e * e));
    }
    sum += log(product);
  }
  return { value: -sum / 2, slopes: [gMu / 2, gOmega / 2, gAlpha / 2, gBeta / 2], stretch: 0 };
}

export function studentGradient(inputs: Inputs): Sums {
  const { y, mu, omega, alpha, beta, b2 } = inputs;
  const nu = +inputs.shapes[0];
  const first = firstStep(inputs);
  // prettier-ignore
  let h = +first[0], dMu = +first[1], dOmega = 1, dAlpha = +first[2], dBeta = +first[2],
    logH = 0, logWide = 0, stretch = 0, shift = 0, gMu = 0, gOmega = 0, gAlpha = 0, gBeta = 0;
  for (let t = 0; t < y.length;) {
    let product = 1;
    let wideProduct = 1;
    for (const end = Math.min(t + RUN, y.length); t < end; t++) {
      const e = y[t] - mu;
      const scaled = b2 * (e * e);
      const wide = h + scaled;
      const inverse = 1 / (h * wide);
      const w = inverse * (nu * scaled - h);
      product *= h;
      wideProduct *= wide;
      stretch += scaled * (inverse * h);
      shift += e * (inverse * h);
      gMu += w * dMu;
      gOmega += w * dOmega;
      gAlpha += w * dAlpha;
      gBeta += w * dBeta;
      dMu = beta * dMu - 2 * alpha * e;
      dOmega = beta * dOmega + 1;
      dAlpha = beta * dAlpha + e * e;
      dBeta = beta * dBeta + h;
      h = beta * h + (omega + alpha * (e * e));
    }
    logH += log(product);
    logWide += log(wideProduct);
  }
  const slopes = [gMu / 2 + (nu + 1) * b2 * shift, gOmega / 2, gAlpha / 2, gBeta / 2, (logH - logWide) / 2];
  return { value: (nu * logH - (nu + 1) * logWide) / 2, slopes, stretch: -(nu + 1) * stretch };
}

/** The GED, and with a second shape the generalized t. */
export function powerGradient(inputs: Inputs): Sums {
  const { y, mu, omega, alpha, beta, b2 } = inputs;
  const heavy = inputs.shapes.length > 1;
  const p = +inputs.shapes[0];
  const k = heavy ? inputs.shapes[1] + 1 / p : 1;
  const first = firstStep(inputs);
  // prettier-ignore
  let h = +first[0], dMu = +first[1], dOmega = 1, dAlpha = +first[2], dBeta = +first[2],
    logH = 0, logTail = 0, shares = 0, logShares = 0, shift = 0, gMu = 0, gOmega = 0, gAlpha = 0, gBeta = 0;
  for (let t = 0; t < y.length;) {
    let product = 1;
    let tailProduct = 1;
    for (const end = Math.min(t + RUN, y.length); t < end; t++) {
      const e = y[t] - mu;
      const inverse = 1 / h;
      const logSquare = log(b2 * (e * e) * inverse + 1e-300);
      let share = exp(Math.max(0.5 * p * logSquare, -700));
      if (heavy) {
        tailProduct *= 1 + share;
        share /= 1 + share;
      }
      const w = (k * p * share - 1) * inverse;
      product *= h;
      shares += share;
      logShares += share * logSquare;
      shift += share / (e + 1e-300);
      gMu += w * dMu;
      gOmega += w * dOmega;
      gAlpha += w * dAlpha;
      gBeta += w * dBeta;
      dMu = beta * dMu - 2 * alpha * e;
      dOmega = beta * dOmega + 1;
      dAlpha = beta * dAlpha + e * e;
      dBeta = beta * dBeta + h;
      h = beta * h + (omega + alpha * (e * e));
    }
    logH += log(product);
    logTail += log(tailProduct);
  }
  const slopes = [
    gMu / 2 + k * p * shift,
    gOmega / 2,
    gAlpha / 2,
    gBeta / 2,
    logTail / (p * p) - (k * logShares) / 2,
  ];
  if (heavy) slopes.push(-logTail);
  return { value: -logH / 2 - (heavy ? k * logTail : shares), slopes, stretch: -k * p * shares };
}
