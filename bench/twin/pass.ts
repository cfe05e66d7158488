// Puts the twin in the kernel's place: it reads the same inputs and writes the same outputs, so that the
// same optimiser can run on either. It covers GARCH(1,1) with a constant mean and symmetric errors.
import { digamma, trigamma } from "../../src/numeric/special.js";
import { locate } from "../../src/kernel/structure.js";
import { heap, integerHeap, kernel } from "../../src/kernel/wasm.js";
import { layout, view } from "./bare-kernel.js";
import { gedHessian } from "./ged-hessian.js";
import { normalGradient, powerGradient, studentGradient, type Inputs } from "./gradient.js";

const setting = (name: number): number => integerHeap()[2 * locate(layout.SETTINGS_ARRAY) + name];
const input = (name: number): number => heap()[locate(layout.INPUTS_ARRAY) + name];
const output = (name: number): number => heap()[locate(layout.OUTPUTS_ARRAY) + name];

function readInputs(): Inputs {
  const [mu, omega, alpha, beta, ...shapes] = view(layout.PARAMETERS_ARRAY, setting(layout.SLOT_COUNT));
  const y = view(layout.RETURNS_ARRAY, setting(layout.LENGTH));
  const b2 = Math.exp(2 * input(layout.LOG_SLOPE_RIGHT));
  return {
    y,
    mean: output(layout.SERIES_MEAN),
    variance: output(layout.SERIES_VARIANCE),
    mu,
    omega,
    alpha,
    beta,
    shapes,
    b2,
  };
}

/** Minus the GED's information in closed form: |x|^ν is gamma with shape a = 1/ν. */
function gedExpectations({ shapes, b2 }: Inputs, ell: number): number[] {
  const [nu, a] = [shapes[0], 1 / shapes[0]];
  const cross = a * (1 + digamma(a + 1));
  const own = a ** 3 * ((a + 1) * (trigamma(a + 2) + digamma(a + 2) ** 2) - a * digamma(a + 1) ** 2);
  return [
    b2 * input(layout.KINK_CURVATURE),
    -nu / 4,
    (ell * nu + cross) / 2,
    -(own + 2 * ell * cross + ell * ell * nu),
  ];
}

/** The twin's counterpart of the kernel's `pass`. Only the GED has a Hessian. */
export function twinPass(wanted: number): number {
  const inputs = readInputs();
  const base = setting(layout.BASE);
  const ell = input(layout.LOG_SLOPE_RIGHT + 1);
  const expected = wanted & layout.WITH_EXPECTATION ? gedExpectations(inputs, ell) : null;
  const curved =
    wanted & layout.WITH_HESSIAN
      ? gedHessian(inputs, { ell, kink: input(layout.KINK_CURVATURE), expected })
      : null;
  const { value, slopes, stretch } =
    curved ??
    (base === layout.NORMAL
      ? normalGradient(inputs)
      : base === layout.STUDENT
        ? studentGradient(inputs)
        : powerGradient(inputs));
  const throughScale = (entry: number): number =>
    input(layout.LOG_SLOPE_RIGHT + entry) * stretch + input(layout.LOG_CONSTANT + entry) * inputs.y.length;
  for (let i = 4; i < slopes.length; i++) slopes[i] += throughScale(i - 3);
  heap().set(slopes, locate(layout.GRADIENT_ARRAY));
  if (curved) {
    const hessian = view(layout.HESSIAN_ARRAY, 25);
    for (let i = 0, at = 0; i < 5; i++)
      for (let j = 0; j <= i; j++) hessian[5 * i + j] = hessian[5 * j + i] = curved.triangle[at++];
    if (!expected) hessian[24] += throughScale(1 + layout.MAX_SHAPES);
  }
  return value + inputs.y.length * input(layout.LOG_CONSTANT);
}

/** Runs `work` with the twin doing every pass. The kernel only filters once, for the result's series. */
export function onTwin<T>(work: () => T): T {
  const exports = kernel();
  const { pass, summariseResiduals } = exports;
  exports.pass = twinPass;
  exports.summariseResiduals = () => {
    pass(0);
    summariseResiduals();
  };
  try {
    return work();
  } finally {
    Object.assign(exports, { pass, summariseResiduals });
  }
}
