// Everything that reads, computes or draws runs here, so that the page itself stays free.
import { attemptChunk } from "../../study/chunk.js";
import { fitSeries, savedFit } from "./fitting.js";
import { fitPortfolio, savedPortfolio } from "./portfolio.js";
import { read } from "./reading.js";
import { drawSection, reportPage, reportCsv } from "./report.js";
import { conductStudy, studyJson } from "./study.js";

export const jobs = {
  read,
  fitSeries,
  savedFit,
  fitPortfolio,
  savedPortfolio,
  conductStudy,
  studyJson,
  attemptChunk,
  drawSection,
  reportPage,
  reportCsv,
};

/** The kernel against its pure-JavaScript twin, in median nanoseconds per observation or draw. */
export type Timing = { name: string } & Record<"size" | "goal" | "kernel" | "twin" | "speedUp", number>;

/** The worker's entry, in bench/, adds the two that need the twin. */
export type Jobs = typeof jobs & {
  listContests(file: string): Promise<string[]>;
  timeContest(index: number): Timing;
};
