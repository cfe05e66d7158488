// Plans a study, hands out its chunks and sums them up. Other workers compute the chunks.
import { studyContents } from "../../report/contents/study.js";
import { rowsOrThrow, type Chunk, type ChunkOutcome } from "../../study/chunk.js";
import { executeStudy } from "../../study/execute.js";
import { invalidStudy, readStudy } from "../../study/format.js";
import { planStudy, type Overrides } from "../../study/plan.js";
import type { Progress, Study, StudyResult } from "../../study/types.js";
import { openReport, type Outline } from "./report.js";

export interface StudyRequest extends Overrides {
  /** A study as JSON. */
  design: string;
  concurrency: number;
}

let result: StudyResult;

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
  result = await executeStudy(plan, { concurrency, run }, { onProgress });
  return { outline: openReport(studyContents(result)), timing: result.timing };
}

export function studyJson(): string {
  return `${JSON.stringify(result, null, 2)}\n`;
}
