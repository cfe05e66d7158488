// Estimates one model, as `garch fit` does.
import { fit } from "../../../estimate/fit.js";
import { withSource } from "../../../io/index.js";
import { opening } from "../../../report/contents/contents.js";
import { fitContents } from "../../../report/contents/fit.js";
import { columnFitTable } from "../../../report/tables/fits.js";
import { fittedSeriesCsv } from "../../../report/tables/series.js";
import { columnWarnings, fitColumns } from "../../../request/columns.js";
import { fitOptions, sidesOf, type FitFlags } from "../../../request/model.js";
import type { Filtered } from "../../../result/filtered.js";
import { isFit, type Fit } from "../../../result/fit.js";
import { serialize } from "../../../result/saved.js";
import { estimatorName, modelTitle, sampleText } from "../../../result/summary.js";
import { flagsOf } from "../../controls/flags.js";
import { jsonDownload, type Download, type Report } from "../report.js";
import { call, code, writtenOptions } from "../script.js";
import { aboutData, updateFlags, type Outcome, type Work } from "../work.js";

const SIDES = ["Unrestricted", "Targeted"];

/** One fit, or two side by side, each with its call. */
export function estimate({ scene, opened: { series }, onProgress }: Work<"series">): {
  fits: Fit[];
  calls: string[];
} {
  const flags = flagsOf<FitFlags & { sideBySide?: boolean; periodsPerYear?: number }>(scene);
  const sides = sidesOf(
    fitOptions(flags, series, (done, total) => onProgress(done / total)),
    flags.sideBySide,
  );
  return {
    fits: sides.map((own) =>
      withSource(fit(series.returns, own), series, { periodsPerYear: flags.periodsPerYear }),
    ),
    calls: sides.map((own) => call("fit", code("series.returns"), writtenOptions(own))),
  };
}

/** A failed fit is not offered. */
export function fitDownloads(results: readonly Filtered[]): Download[] {
  return results.flatMap((result, i): Download[] => {
    if (isFit(result) && result.status === "failed") return [];
    if (results.length > 1)
      return [jsonDownload(SIDES[i].toLowerCase(), `${SIDES[i]} fit`, () => serialize(result))];
    return [
      jsonDownload("fit", "Fit", () => serialize(result)),
      { id: "series", label: "Series", ending: "series.csv", pieces: () => fittedSeriesCsv(result) },
    ];
  });
}

function reportOn(fits: Fit[], work: Work): Report {
  const isSound = fits.every(({ status }) => status !== "failed");
  return {
    // Longer horizons have a view of their own.
    contents: fitContents(fits, aboutData(work), 1),
    printed: () => fitContents(fits, aboutData(work)),
    meanwhile: isSound ? "Testing the residuals…" : undefined,
    downloads: fitDownloads(fits),
  };
}

export function fitSeries(work: Work<"series">): Outcome {
  const { fits, calls } = estimate(work);
  const names = fits.length > 1 ? SIDES.map((side) => side.toLowerCase()) : ["result"];
  const script = [
    ...calls.map((own, i) => `const ${names[i]} = ${own};`),
    `console.log(summary(${fits.length > 1 ? `[${names.join(", ")}]` : names}));`,
  ];
  return { ...reportOn(fits, work), command: ["fit"], script };
}

export function showSavedFit(work: Work<"saved">, saved: Fit): Outcome {
  const report = reportOn([saved], work);
  // A saved fit does not say how many of its returns came after it was estimated.
  report.contents.subtitles[0] = `Estimated earlier by ${estimatorName(saved)}, and run through ${sampleText(saved, "returns")}.`;
  return {
    ...report,
    command: ["forecast", ...updateFlags(work)],
    script: ["console.log(summary(result));"],
  };
}

export function fitEach(work: Work<"each">): Outcome {
  const { entries } = work.opened;
  const flags = flagsOf<FitFlags>(work.scene);
  let done = 0;
  const optionsFor: Parameters<typeof fitColumns>[1] = (series) => {
    work.onProgress(done++ / entries.length);
    return fitOptions(flags, series);
  };
  const columns = fitColumns(entries, optionsFor);
  const fits = columns.flatMap((own) => own.fit ?? []);
  const [series] = entries.flatMap((own) => ("series" in own ? own.series : []));
  const count = (status: Fit["status"]): number => fits.filter((own) => own.status === status).length;
  const unfitted = columns.length - fits.length + count("failed");
  const ofFile = entries.flatMap((own) =>
    "series" in own ? own.series.warnings.map(({ message }) => message) : [],
  );
  const title = fits.length > 0 ? modelTitle(fits[0]) : "No column could be fitted";
  return {
    contents: {
      kind: "Volatility models",
      ...opening(aboutData(work), title, [], [...new Set(ofFile)]),
      verdict: {
        tone:
          unfitted === columns.length ? "failure" : count("converged") < columns.length ? "caution" : "sound",
        text: `Of ${columns.length} series, ${count("converged")} converged, ${count("boundary")} ended on a bound, and ${unfitted} could not be fitted.`,
      },
      headlines: [],
      sections: [
        { title: "Estimates", figures: [], tables: [columnFitTable(title, columns)] },
        {
          title: "Warnings",
          figures: [],
          tables: [
            {
              title: "By series",
              columns: [{ heading: "Warning", numeric: false }],
              rows: columnWarnings(columns).map((own) => [own]),
            },
          ],
        },
      ].filter(({ tables }) => tables[0].rows.length > 0),
    },
    downloads: [],
    command: ["fit", "--all-columns"],
    script: [
      "for (const { column, series } of entries.filter((entry) => entry.series))",
      `  console.log(column, ${call("fit", code("series.returns"), series && writtenOptions(fitOptions(flags, series)))}.params);`,
    ],
  };
}
