// All that the rest of the package may know of the kernel for several series.
export { cholesky, correctedNews, crossProducts, eigen, sizeOf, solveLower, transform } from "./algebra.js";
export type { Columns, Square } from "./algebra.js";
export { PanelLikelihood, type Evaluation, type Targets, type Wanted } from "./likelihood.js";
export type { Coefficients, Form } from "./memory.js";
export { pathDrawer, type Draws } from "./paths.js";
