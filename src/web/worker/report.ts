// The report on this worker's latest result. Its figures are closures, so it stays here and leaves as markup.
import { titledAlone, type Contents, type Section } from "../../report/contents/contents.js";
import { openingHtml, sectionHtml, toHtml } from "../../report/files.js";
import { formatTables } from "../../report/tables/formats.js";

/** What the page needs to lay a report out before any section is drawn. */
export interface Outline {
  opening: string;
  sections: Pick<Section, "title" | "folded">[];
}

let current: Contents;

export function openReport(contents: Contents): Outline {
  current = contents;
  return {
    opening: openingHtml(contents),
    sections: contents.sections.map(({ title, folded }) => ({ title, folded })),
  };
}

export function drawSection(index: number, width: number): string {
  return sectionHtml(current.sections[index], width);
}

export function reportPage(): string {
  return toHtml(current);
}

export function reportCsv(): string {
  const tables = current.sections.flatMap(({ tables, scope }) => titledAlone(tables, scope));
  return `${formatTables(tables, "csv")}\n`;
}
