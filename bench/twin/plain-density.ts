// The densities of docs/models.md, written as plainly as possible and with no code in common with the library.
import logGamma from "@stdlib/math-base-special-gammaln";

export type Params = Record<string, number>;
type Density = (z: number) => number;

const gamma = (x: number): number => Math.exp(logGamma(x));
const beta = (a: number, b: number): number => Math.exp(logGamma(a) + logGamma(b) - logGamma(a + b));

/** ∫ f from `from` to infinity, by the midpoint rule after x = from + (u/(1 − u))². */
function integral(f: Density, from = 0): number {
  const steps = 20_000;
  let sum = 0;
  for (let i = 0.5; i < steps; i++) {
    const u = i / steps;
    sum += (f(from + (u / (1 - u)) ** 2) * 2 * u) / (1 - u) ** 3;
  }
  return sum / steps;
}

function symmetric(name: string, { shape, p, q }: Params): Density {
  if (name === "normal") return (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  if (name === "t") {
    const height = 1 / (beta(shape / 2, 0.5) * Math.sqrt(shape - 2));
    return (z) => height * (1 + (z * z) / (shape - 2)) ** (-(shape + 1) / 2);
  }
  if (name === "ged") {
    const scale = Math.sqrt(gamma(1 / shape) / gamma(3 / shape));
    const height = shape / (2 * scale * gamma(1 / shape));
    return (z) => height * Math.exp(-(Math.abs(z / scale) ** shape));
  }
  const scale = Math.sqrt(beta(1 / p, q) / beta(3 / p, q - 2 / p));
  const height = p / (2 * scale * beta(1 / p, q));
  return (z) => height * (1 + Math.abs(z / scale) ** p) ** -(q + 1 / p);
}

function johnsonSu({ shape, skew }: Params): Density {
  const [w, tilt] = [Math.exp(shape ** -2), skew / shape];
  const [mean, deviation] = [
    Math.sqrt(w) * Math.sinh(tilt),
    Math.sqrt(((w - 1) * (w * Math.cosh(2 * tilt) + 1)) / 2),
  ];
  return (z) => {
    const x = mean + deviation * z;
    return (deviation * shape * symmetric("normal", {})(shape * Math.asinh(x) - skew)) / Math.hypot(1, x);
  };
}

/** As its definition: a normal whose variance v is inverse Gaussian, and whose mean is linear in v. */
function nig({ shape, skew }: Params): Density {
  const [delta, step] = [Math.sqrt(shape * (1 - skew * skew)), 0.2 / Math.sqrt(1 + shape)];
  const [root, slope] = [shape / delta, (skew * shape) / delta / Math.sqrt(1 - skew * skew)];
  const variances = Array.from({ length: 121 }, (_, i) => Math.exp(step * (i - 60)));
  const weights = variances.map(
    (v) => (step * delta * Math.exp(shape - (delta ** 2 / v + root ** 2 * v) / 2)) / (2 * Math.PI * v),
  );
  return (z) =>
    variances.reduce(
      (sum, v, i) => sum + weights[i] * Math.exp(-((z - slope * (v - delta / root)) ** 2) / (2 * v)),
      0,
    );
}

export function plainDensity(name: string, params: Params): Density {
  if (name === "johnson-su") return johnsonSu(params);
  if (name === "nig") return nig(params);
  const f = symmetric(name.replace("skew-", ""), params);
  if (!name.startsWith("skew-")) return f;
  const a = 2 * params.skew * 2 * integral((z) => z * f(z));
  const b = Math.sqrt(1 + 3 * params.skew ** 2 - a * a);
  return (z) => b * f((a + b * z) / (1 + params.skew * Math.sign(a + b * z)));
}

export function plainExpectation(density: Density, g: Density): number {
  return integral((z) => g(z) * density(z) + g(-z) * density(-z));
}
