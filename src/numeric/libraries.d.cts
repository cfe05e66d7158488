export function loadBetainc(): (
  x: number,
  a: number,
  b: number,
  regularized: boolean,
  upper: boolean,
) => number;
export function loadDigamma(): (x: number) => number;
export function loadErfc(): (x: number) => number;
export function loadGammainc(): (x: number, s: number, regularized: boolean, upper: boolean) => number;
export function loadGammaln(): (x: number) => number;
