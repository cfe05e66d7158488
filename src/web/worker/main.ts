// Everything that reads, computes or draws runs here, so that the page itself stays free.
import { expose } from "comlink";
import { attemptChunk } from "../../study/chunk.js";
import { listContests, timeContest } from "../../../bench/workbench-worker.js";
import { fitSeries, savedFit } from "./fitting.js";
import { read } from "./reading.js";
import { drawSection, reportPage, reportCsv } from "./report.js";
import { conductStudy, studyJson } from "./study.js";

const jobs = {
  read,
  fitSeries,
  savedFit,
  conductStudy,
  studyJson,
  attemptChunk,
  drawSection,
  reportPage,
  reportCsv,
  listContests,
  timeContest,
};

export type Jobs = typeof jobs;

expose(jobs);
