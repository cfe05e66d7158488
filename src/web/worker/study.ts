// Plans a study, hands out its chunks and sums them up. Other workers compute the chunks.
import { fit } from "../../estimate/fit.js";
import { planFit } from "../../estimate/options.js";
import type { Params } from "../../input/parameters.js";
import type { VarianceOption } from "../../model/options.js";
import { derivedName } from "../../model/specification.js";
import { simulate } from "../../simulate/simulate.js";
import { asJson } from "../literal.js";
import { studyContents } from "../../report/contents/study.js";
import { rowsOrThrow, type Chunk, type ChunkOutcome } from "../../study/chunk.js";
import { executeStudy } from "../../study/execute.js";
import { invalidStudy, readStudy } from "../../study/format.js";
import { planStudy, type Overrides } from "../../study/plan.js";
import type { Progress, Study, StudyResult } from "../../study/types.js";
import { jsonDownload, openReport, type Outline } from "./report.js";

export interface StudyRequest extends Overrides {
  /** A study as JSON. */
  design: string;
  concurrency: number;
}

function parseDesign(text: string): Study {
  try {
    return readStudy(JSON.parse(text));
  } catch (cause) {
    if (!(cause instanceof SyntaxError)) throw cause;
    throw invalidStudy(`The design is not valid JSON: ${cause.message}`, cause);
  }
}

export async function conductStudy(
  { design, concurrency, ...overrides }: StudyRequest,
  attempt: (chunk: Chunk) => Promise<ChunkOutcome>,
  onProgress: (progress: Progress) => void,
): Promise<{ outline: Outline; timing: StudyResult["timing"] }> {
  const plan = planStudy(parseDesign(design), overrides);
  const run = async (chunk: Chunk): Promise<Float64Array> => rowsOrThrow(await attempt(chunk));
  const result = await executeStudy(plan, { concurrency, run }, { onProgress });
  const downloads = [
    jsonDownload("result", "Result", () => `${JSON.stringify(result, null, 2)}\n`),
    jsonDownload("design", "Design", () => `${asJson(result.study)}\n`),
  ];
  return { outline: openReport({ contents: studyContents(result), downloads }), timing: result.timing };
}

/** Values to start a design from: those of a variance model on a series like a stock's. */
export function typicalParams(variance: VarianceOption): Params {
  const model = {
    mean: "zero",
    variance: "gjr",
    params: { omega: 0.05, alpha1: 0.06, gamma1: 0.08, beta1: 0.85 },
  } as const;
  const [path, noise] = [1, 2].map((seed) => simulate(model, { length: 5000, seed }));
  const options = { mean: "zero", variance, covariance: "none" } as const;
  const { spec } = planFit(options);
  const measure = path.conditionalVariance.map(
    (h, t) =>
      (0.7 * h + 0.3 * path.returns[t] ** 2) *
      Math.exp((0.3 * noise.returns[t]) / Math.sqrt(noise.conditionalVariance[t])),
  );
  const { params } = fit(path.returns, { ...options, realized: spec.family.measurement && measure });
  // Rounding towards zero cannot raise the persistence.
  const rounded = Object.entries(params).map(([name, value]) => [name, Math.trunc(1000 * value) / 1000]);
  return Object.fromEntries(rounded.filter(([name]) => name !== derivedName(spec)));
}
