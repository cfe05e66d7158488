// FIGARCH, with v = h:   v[t] = omega + c′x[t] + Σ λ[i]·ε²[t−i]   over L lags.
// Before the sample ε² is the pre-sample level. What it remembers of its own is the last L squares.
import * as layout from "../layout";
import { BLOCK } from "../layout";
import * as jet from "../math/jet";
import * as stages from "./figarch-stages";
import { addScaled, affine, copy, dot, multiply } from "../math/column";
import { bytes, get, increase, set } from "../memory/access";
import { column, reserve, reserveColumns } from "../memory/arena";
import { VALUE_ONLY } from "../memory/local";
import { ownPast, setting } from "../memory/model";
import { LEVEL, SIZE, stateAt } from "../simulation/path";
import { setPresampleLevel } from "../steps/presample";
import { isStepwise, OWN_JET, single, SPARE_JET } from "../steps/rings";
import { computeWeights, lags, reserveWeights, weightAt, weights } from "./figarch-weights";
import { recursion } from "./recursion";

/** For steps, a ring of the jets of the squares. For many paths, a ring of their columns. */
let squareJets: usize = 0;
let squareColumns: usize = 0;
/** For one path, its last L squares and room for a block more. */
let squares: usize = 0;

function reserveMemory(length: i32): void {
  reserveWeights();
  stages.reserveStages(length);
  squares = reserve(lags() + BLOCK);
  squareColumns = reserveColumns(min(lags(), length));
  if (isStepwise()) squareJets = reserve(lags() * jet.room());
}

function squareAt(t: i32): usize {
  return squareJets + (((t + lags()) % lags()) as usize) * jet.stride();
}

/** OWN_JET is the sum of the weights that still reach before the sample. */
function startSweep(order: i32): void {
  computeWeights(order);
  jet.setConstant(single(OWN_JET), 0);
  for (let i = 1; i <= lags(); i++) jet.addScaled(single(OWN_JET), 1, weightAt(i));
}

function stepNews(t: i32, e: usize, _: f64): void {
  jet.setSquare(squareAt(t), e);
  if (t >= 0 && t < lags()) jet.addScaled(single(OWN_JET), -1, weightAt(t + 1));
}

/** What the known past adds to the level, so many steps after it. */
function inherited(step: i32): f64 {
  return step < lags() ? dot(weights, ownPast(lags() - step), lags() - step) : 0;
}

function addMemory(v: usize, t: i32): void {
  for (let i = min(t, lags()); i > 0; i--) jet.addProduct(v, weightAt(i), squareAt(t - i));
  if (setting(layout.PRESAMPLE) == layout.FROM_HISTORY) increase(v, 0, inherited(t));
  else if (t < lags()) {
    setPresampleLevel(single(SPARE_JET + 1));
    jet.addProduct(v, single(OWN_JET), single(SPARE_JET + 1));
  }
}

function computeNews(size: usize, _: usize, z: usize, n: i32): void {
  multiply(size, z, z, n);
}

function recall(_size: usize, _sign: usize, _v: usize, _lags: i32): void {
  computeWeights(VALUE_ONLY);
}

function advanceAlong(v: usize, size: usize, _: usize, isFirst: bool, n: i32): void {
  if (isFirst) copy(squares, ownPast(lags()), lags());
  for (let t = 0; t < n; t++) {
    increase(v, t, dot(weights, squares + bytes(t), lags()));
    set(squares, lags() + t, get(v, t) * get(size, t));
  }
  copy(squares, squares + bytes(n), lags());
}

function advanceAcross(step: i32, n: i32): void {
  const v = stateAt(LEVEL, step);
  if (step > 0)
    multiply(
      column(squareColumns, (step - 1) % lags()),
      stateAt(SIZE, step - 1),
      stateAt(LEVEL, step - 1),
      n,
    );
  affine(v, inherited(step), 1, v, n);
  for (let i = min(step, lags()); i > 0; i--)
    addScaled(v, get(weights, lags() - i), column(squareColumns, (step - i) % lags()), n);
}

export function use(): void {
  recursion.define(stepNews, computeNews);
  recursion.stage(
    stages.filter,
    stages.prepareTangents,
    stages.computeTangents,
    stages.propagateAdjoints,
    stages.addCurvatures,
  );
  recursion.reserve = reserveMemory;
  recursion.startSweep = startSweep;
  recursion.addMemory = addMemory;
  recursion.remembers = true;
  recursion.recall = recall;
  recursion.advanceAlong = advanceAlong;
  recursion.advanceAcross = advanceAcross;
}
