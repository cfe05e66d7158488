// All that the rest of the package may know of the kernel. Codes, slots and offsets stay in this folder.
export { CEILING_PER_SQUARE, LARGEST_ERROR, MAX_LAG, MAX_TRUNCATION } from "../../assembly/layout.js";
export { studentMoments } from "./moments.js";
export { Paths, PORTION, type Effects, type PathSummary, type Rest } from "./paths.js";
export { Pass, type FilteredSeries, type ResidualSummary, type Wants } from "./pass.js";
export type { RootProducts, Scores, Screen, Trial } from "./screen.js";
export { Series, type Conditions, type Criterion, type Influence, type SeriesSummary } from "./series.js";
export type { Coefficients, Density, Past, Structure, VarianceBounds } from "./structure.js";
export { byGroup, NO_TERMS, type Group, type Terms } from "./terms.js";
export { elementary } from "./wasm.js";
