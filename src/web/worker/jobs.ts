// Everything that reads, computes or draws runs here, so that the page itself stays free.
import { attemptChunk } from "../../study/chunk.js";
import { analyse } from "./analyse.js";
import { read } from "./reading.js";
import { download, drawOpening, drawSection } from "./report.js";
import { conductStudy, typicalParams } from "./study.js";

export const jobs = {
  read,
  analyse,
  conductStudy,
  typicalParams,
  attemptChunk,
  drawOpening,
  drawSection,
  download,
};

/** The kernel against its pure-JavaScript twin, in median nanoseconds per observation or draw. */
export type Timing = { name: string } & Record<"size" | "goal" | "kernel" | "twin" | "speedUp", number>;

/** The worker's entry, in bench/, adds the two that need the twin. */
export type Jobs = typeof jobs & {
  listContests(file: string): Promise<string[]>;
  timeContest(index: number): Timing;
};
