// Gives a request to the task for its view and its data.
import { GarchError } from "../../input/error.js";
import { badFlag } from "../../request/errors.js";
import { isFit } from "../../result/fit.js";
import type { Subject, Task, Values } from "../controls/control.js";
import { commandOf } from "../controls/flags.js";
import { inControlTerms } from "../controls/terms.js";
import { open, sceneOf, type Request } from "./reading.js";
import { openReport, type Outline } from "./report.js";
import { program } from "./script.js";
import { backtestOwn, backtestSeries } from "./tasks/backtest.js";
import { compareModels } from "./tasks/compare.js";
import { fitEach, fitSeries, showSavedFit } from "./tasks/fit.js";
import { forecastSaved, forecastSeries } from "./tasks/forecast.js";
import { backtestPortfolio, fitPortfolio, showSavedPortfolio } from "./tasks/portfolio.js";
import type { Outcome, Work } from "./work.js";

export interface Analysis {
  outline: Outline;
  command: string;
  script: string;
  best?: Values;
}

type Runner<Kind extends Subject> = (work: Work<Kind>) => Outcome | Promise<Outcome>;

const RUNNERS: { [Kind in Subject]: Partial<Record<Task, Runner<Kind>>> } = {
  series: { fit: fitSeries, forecast: forecastSeries, compare: compareModels, backtest: backtestSeries },
  each: { fit: fitEach },
  portfolio: { fit: fitPortfolio, forecast: fitPortfolio, backtest: backtestPortfolio },
  own: { backtest: backtestOwn },
  saved: {
    // A model that was only filtered has no estimates to show.
    fit: (work) => (isFit(work.opened.result) ? showSavedFit(work, work.opened.result) : forecastSaved(work)),
    forecast: forecastSaved,
  },
  savedPortfolio: { fit: showSavedPortfolio, forecast: showSavedPortfolio },
};

const PROGRESS_MILLISECONDS = 100;

function throttled(onProgress: Work["onProgress"]): Work["onProgress"] {
  let due = performance.now() + PROGRESS_MILLISECONDS;
  return (share) => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_MILLISECONDS;
    onProgress(share);
  };
}

export async function analyse(
  request: Request,
  onProgress: Work["onProgress"] = () => {},
): Promise<Analysis> {
  const { data, task } = request;
  const opened = await open(request);
  const scene = sceneOf(request, opened.subject);
  try {
    const run = RUNNERS[opened.subject][task] as Runner<Subject> | undefined;
    if (!run)
      throw badFlag(
        opened.subject.startsWith("saved")
          ? "A saved fit is not estimated again. Open its data file for this view."
          : `${opened.subject === "each" ? "Only the Fit view takes each series on its own" : "Models are compared on one series"}. Choose one under “Column”.`,
      );
    const outcome = await run({ scene, data, opened, onProgress: throttled(onProgress) });
    const [name, ...flags] = outcome.command;
    return {
      command: commandOf(
        name,
        data.files.map((file) => file.name),
        scene,
        flags,
      ),
      script: program([...opened.script, ...outcome.script]),
      best: outcome.best,
      // Last, so that a failure leaves the earlier report open.
      outline: openReport(outcome, (warning) => inControlTerms(warning, scene)),
    };
  } catch (error) {
    throw error instanceof GarchError
      ? new GarchError(error.code, inControlTerms(error.message, scene))
      : error;
  }
}
