// Q[t+1] = (1 − a − b)·Q̄ − g·N̄ + a·xx′ + g·nn′ + b·Q[t]
export let a: f64 = 0;
export let b: f64 = 0;
export let g: f64 = 0;
/** The degrees of freedom of t errors; 0 for normal ones. */
export let shape: f64 = 0;
/** Q is scaled to a unit diagonal before it is used. Otherwise it is the covariance itself. */
export let scaled = true;
export let asymmetric = false;

export function setModel(
  news: f64,
  memory: f64,
  falls: f64,
  tails: f64,
  isScaled: bool,
  hasFalls: bool,
): void {
  a = news;
  b = memory;
  g = falls;
  shape = tails;
  scaled = isScaled;
  asymmetric = hasFalls;
}
