// Double-exponential quadrature (Takahasi and Mori 1974) over the real line. It copes with kinks at the
// break points and with polynomial tails, and its nodes are fixed, so results are smooth in parameters.
import { exp } from "./special.js";

export interface Rule {
  nodes: number[];
  weights: number[];
}

function tabulate(step: number, from: number, to: number, map: (y: number) => [number, number]): Rule {
  const rule: Rule = { nodes: [], weights: [] };
  for (let k = Math.round(from / step); k * step <= to; k++) {
    const [up, down] = [exp(k * step), exp(-k * step)];
    const [node, slope] = map(exp((Math.PI / 4) * (up - down)));
    rule.nodes.push(node);
    rule.weights.push(step * slope * (Math.PI / 4) * (up + down));
  }
  return rule;
}

let halfLine: Rule | undefined;
let unitInterval: Rule | undefined;

/** A rule for ∫ f(z) dz over z > 0. */
export function halfLineRule(): Rule {
  return (halfLine ??= tabulate(1 / 14, -3.5, 4.5, (y) => [y, y]));
}

/** A rule for ∫ f(z) dz, where f is smooth between the ascending `breaks`. */
export function lineRule(breaks: readonly number[]): Rule {
  unitInterval ??= tabulate(1 / 6, -3.5, 3.5, (y) => [y / (1 + y), y / ((1 + y) * (1 + y))]);
  const rule: Rule = { nodes: [], weights: [] };
  const append = ({ nodes, weights }: Rule, origin: number, scale: number): void => {
    for (let i = 0; scale !== 0 && i < nodes.length; i++) {
      rule.nodes.push(origin + scale * nodes[i]);
      rule.weights.push(Math.abs(scale) * weights[i]);
    }
  };
  append(halfLineRule(), breaks[0], -1);
  for (let i = 1; i < breaks.length; i++) append(unitInterval, breaks[i - 1], breaks[i] - breaks[i - 1]);
  append(halfLineRule(), breaks[breaks.length - 1], 1);
  return rule;
}

export function integrate({ nodes, weights }: Rule, f: (z: number) => number): number {
  let sum = 0;
  for (let i = 0; i < nodes.length; i++) if (weights[i] > 0) sum += weights[i] * f(nodes[i]);
  return sum;
}
