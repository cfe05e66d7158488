// Where each segment's recursions begin. They are linear, so the end of a segment is its end from a start of zero,
// plus what is left of its real start after n steps: βⁿ times that, and the derivatives of this in beta.
import * as past from "../fused/recursion";
import { ALPHA, BETA, GAMMA, OMEGA, TARGETED } from "../layout";
import { addMul, four, mul } from "../math/single";
import { parameter, setting } from "../memory/model";
import { setVector, vector } from "../memory/vectors";
import { A, B, BETA_CURVES, G, LEVEL, M, MU_CURVES, O, SLOPES, STATE, STATE_SIZE } from "./memory";
import { addVector, segmentLength } from "./memory";

/** The state at the segments' ends, from zero and from their starts. */
const ENDS = memory.data(16 * STATE_SIZE, 16);
const REACHED = memory.data(16 * STATE_SIZE, 16);

/** The state at the first observation, in every lane. */
function startFromPast(): void {
  const omega = parameter(OMEGA);
  const gamma = parameter(GAMMA);
  const weight = parameter(ALPHA) + parameter(BETA);
  const level = omega * past.omegaFactor + weight * past.pastSquare + gamma * past.pastBadSquare;
  const news = weight * past.pastResidual + gamma * past.pastBadResidual;
  const counts = weight * past.pastCount + gamma * past.pastBadCount;
  memory.fill(STATE, 0, 16 * STATE_SIZE);
  setVector(STATE, LEVEL, four(level));
  setVector(STATE, SLOPES + M, four(omega * past.omegaFactorSlope - 2 * news));
  setVector(STATE, SLOPES + O, four(past.omegaFactor));
  setVector(STATE, SLOPES + A, four(past.pastSquare));
  setVector(STATE, SLOPES + G, four(past.pastBadSquare));
  setVector(STATE, SLOPES + B, four(past.pastSquare));
  setVector(STATE, BETA_CURVES + M, four(-2 * past.pastResidual));
  setVector(STATE, MU_CURVES + M, four(2 * (counts + (setting(TARGETED) ? omega : 0))));
  setVector(STATE, MU_CURVES + A, four(-2 * past.pastResidual));
  setVector(STATE, MU_CURVES + G, four(-2 * past.pastBadResidual));
}

/** From the segments' ends in STATE, as reached from zero, to their starts. Each round settles one more lane. */
export function startSegments(): void {
  const n = segmentLength() as f64;
  const beta = parameter(BETA);
  const power = Math.pow(beta, n - 2);
  const left = four(power * beta * beta);
  const slope = four(n * power * beta);
  const curve = four(n * (n - 1) * power);
  memory.copy(ENDS, STATE, 16 * STATE_SIZE);
  startFromPast();
  for (let round = 0; round < 3; round++) {
    for (let i = 0; i < STATE_SIZE; i++)
      setVector(REACHED, i, addMul(vector(ENDS, i), left, vector(STATE, i)));
    for (let i = M; i <= B; i++) addVector(REACHED, BETA_CURVES + i, mul(slope, vector(STATE, SLOPES + i)));
    addVector(REACHED, SLOPES + B, mul(slope, vector(STATE, LEVEL)));
    addVector(
      REACHED,
      BETA_CURVES + B,
      addMul(mul(slope, vector(STATE, SLOPES + B)), curve, vector(STATE, LEVEL)),
    );
    // The first lane keeps its start, and each other takes the end of the one before.
    for (let i = 0; i < STATE_SIZE; i++)
      setVector(STATE, i, v128.shuffle<f32>(vector(STATE, i), vector(REACHED, i), 0, 4, 5, 6));
  }
}
