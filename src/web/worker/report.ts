// The report on this worker's latest result. Its figures are closures, so it stays here and leaves in parts.
import { titledAlone, type Contents, type Section } from "../../report/contents/contents.js";
import type { Chart } from "../../report/figures/figure.js";
import { openingHtml, sectionHtml, toHtml } from "../../report/files.js";
import { formatTables } from "../../report/tables/formats.js";

/** A file that a result offers. `ending` follows the data's name. */
export interface Offer {
  id: string;
  label: string;
  ending: string;
}

export interface Download extends Offer {
  pieces(): Iterable<string>;
}

export interface Report {
  contents: Contents;
  /** For the downloaded page, where the command's report differs from the view. */
  printed?(): Contents;
  /** Stands in for a verdict that takes time. */
  meanwhile?: string;
  downloads: Download[];
}

/** What the page needs to lay a report out before any section is drawn. */
export interface Outline {
  opening: string;
  /** Whether `drawOpening` has more to say. */
  isPending: boolean;
  sections: Pick<Section, "title" | "folded">[];
  offers: Offer[];
}

export interface Drawing {
  html: string;
  /** One for each `div.chart` in it. */
  charts: Chart[];
}

let current: Report & { warnings: string[] };

export function jsonDownload(id: string, label: string, text: () => string): Download {
  return { id, label, ending: `${id}.json`, pieces: () => [text()] };
}

function tablesCsv({ sections }: Contents): string {
  return `${formatTables(
    sections.flatMap(({ tables, scope }) => titledAlone(tables, scope)),
    "csv",
  )}\n`;
}

/** `reworded` gives a warning the page's terms. */
export function openReport(report: Report, reworded = (warning: string): string => warning): Outline {
  const { contents, printed = () => contents, meanwhile } = report;
  const downloads: Download[] = [
    { id: "report", label: "Report", ending: "report.html", pieces: () => [toHtml(printed())] },
    { id: "tables", label: "Tables", ending: "tables.csv", pieces: () => [tablesCsv(contents)] },
    ...report.downloads,
  ];
  current = { ...report, downloads, warnings: contents.warnings.map(reworded) };
  return {
    opening: drawOpening(meanwhile),
    isPending: meanwhile !== undefined,
    sections: contents.sections.map(({ title, folded }) => ({ title, folded })),
    offers: downloads.map(({ id, label, ending }) => ({ id, label, ending })),
  };
}

export function drawOpening(meanwhile?: string): string {
  const { contents, warnings } = current;
  const { kind, title, subtitles, headlines } = contents;
  const verdict =
    meanwhile === undefined ? contents.verdict : ({ tone: "caution", text: meanwhile } as const);
  return openingHtml({ kind, title, subtitles, headlines, warnings, verdict });
}

export function drawSection(index: number, width: number): Drawing {
  const section = current.contents.sections[index];
  return {
    html: sectionHtml(section, width),
    charts: section.figures.flatMap((figure) => figure.chart?.() ?? []),
  };
}

export function download(id: string): Blob {
  return new Blob([[...current.downloads.find((own) => own.id === id)!.pieces()].join("")]);
}
