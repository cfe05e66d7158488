// The fit view: any change of data or model reads and fits again.
import type { Reading } from "../worker/reading.js";
import { EXAMPLE, watchSources, type Data } from "./data-sources.js";
import { byId } from "./dom.js";
import { enableDownloads, offerDownload } from "./download.js";
import { buildModelForm, modelOptions } from "./model-form.js";
import { buildPortfolioForm, portfolioOptions, showPortfolioForm } from "./portfolio-form.js";
import { buildReaderForm, isTogether, readerOptions, resetReaderForm, showReading } from "./reader-form.js";
import { ReportPane } from "./report-pane.js";
import { Status } from "./status.js";
import { Stopped, Thread } from "./thread.js";

const FITS = ["unrestricted", "targeted"];

const thread = new Thread();
const status = new Status("fit");
const pane = new ReportPane(byId("fit-report"), thread, status.mishap);
let data = { ...EXAMPLE, id: 0 };

async function readAndFit(): Promise<void> {
  const { id, source, name, credit } = data;
  status.set("running", "Reading…");
  const reading = await thread.call<Reading>((jobs) =>
    jobs.read({ id, source, options: readerOptions(), together: isTogether() }),
  );
  showReading(reading);
  showPortfolioForm("portfolio" in reading);
  if ("problem" in reading) {
    pane.clear();
    return status.refuse("The data could not be read.", reading.problem);
  }
  status.set("running", "Fitting…");
  const { outline, usable, milliseconds } = await thread.call((jobs) =>
    "portfolio" in reading
      ? jobs.fitPortfolio(portfolioOptions(), modelOptions(), name)
      : jobs.fitSeries(modelOptions(), { name, credit }),
  );
  await pane.show(outline);
  enableDownloads("fit", true);
  byId<HTMLButtonElement>("save-portfolio").disabled = !usable[0];
  FITS.forEach((fit, i) => (byId<HTMLButtonElement>(`save-${fit}`).disabled = !usable[i]));
  const time = `${Math.max(1, Math.round(milliseconds)).toLocaleString("en")} ms`;
  status.set("done", `${usable.length > 1 ? "Both fits" : "The fit"} took ${time}.`);
}

function refresh(): void {
  // Work on the earlier choice is of no use now, and may take long.
  if (thread.load > 0) thread.stop();
  pane.freeze();
  enableDownloads("fit", false);
  readAndFit().catch((error: unknown) => {
    if (!(error instanceof Stopped)) pane.clear();
    status.fail("The model could not be fitted.", error);
  });
}

function load(next: Data): void {
  data = { ...next, id: data.id + 1 };
  resetReaderForm(next.name);
  refresh();
}

/** Such as "dow-jones-report.html". */
function named(ending: string): () => string {
  const words = (): string[] | null =>
    data.name
      .replace(/\.\w+$/, "")
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu);
  return () => [...(words() ?? []), ending].join("-");
}

export function startFitView(): void {
  buildReaderForm(refresh);
  buildModelForm(refresh);
  buildPortfolioForm(refresh);
  watchSources((next) => {
    location.hash = "fit";
    load(next);
  });
  offerDownload("save-report", named("report.html"), () => thread.call((jobs) => jobs.reportPage()), status);
  offerDownload("save-tables", named("tables.csv"), () => thread.call((jobs) => jobs.reportCsv()), status);
  FITS.forEach((fit, i) =>
    offerDownload(`save-${fit}`, named(`${fit}.json`), () => thread.call((jobs) => jobs.savedFit(i)), status),
  );
  offerDownload(
    "save-portfolio",
    named("portfolio.json"),
    () => thread.call((jobs) => jobs.savedPortfolio()),
    status,
  );
  load(EXAMPLE);
}
