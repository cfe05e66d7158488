// The only file that knows linkedom, which stands in for a document in Node and in Web Workers.
import { parseHTML } from "linkedom";
import { sumOf } from "../numeric/matrix.js";
import { byName, titledAlone, type Contents, type Section } from "./contents/contents.js";
import { renderReport, renderSection } from "./render.js";
import { standalonePage, standaloneSvg } from "./standalone.js";

function blankDocument(): Document {
  return parseHTML("<!doctype html><html><body></body></html>").document;
}

/** A page with more is of no use in a browser, and takes gigabytes to draw. */
const [MOST_FIGURES, MOST_ROWS] = [400, 20_000];

/** Once the figures are used up, sections keep their tables; once those are, a last one says what is missing. */
function bounded(all: readonly Section[]): Section[] {
  const sections: Section[] = [];
  let [figures, rows] = [0, 0];
  for (const section of all) {
    if (rows > MOST_ROWS) break;
    rows += sumOf(section.tables.map((table) => table.rows.length));
    figures += section.figures.length;
    const note = `${section.note ?? ""} Its plots are left out, since a page has room for ${MOST_FIGURES}; --plots or reportPlots gives them all.`;
    sections.push(
      figures > MOST_FIGURES && section.figures.length > 0 ? { ...section, note, figures: [] } : section,
    );
  }
  if (sections.length === all.length) return sections;
  const note = `${all.length - sections.length} more sections have no room on this page. The printed result, or reportTables, has all of their tables.`;
  return [...sections, { title: "Left out", note, tables: [], figures: [] }];
}

/** Section by section, since a document takes many times the memory of its text. */
export function toHtml(contents: Contents): string {
  return standalonePage({ ...contents, sections: bounded(contents.sections) }, blankDocument);
}

/** The title, headline figures and warnings, as markup for a page that has `REPORT_CSS`. */
export function openingHtml(contents: Omit<Contents, "sections">): string {
  return renderReport({ ...contents, sections: [] }, blankDocument(), 0).innerHTML;
}

/** One section, unfolded, as markup for a place `width` pixels wide on such a page. That page draws its charts. */
export function sectionHtml(section: Section, width: number): string {
  return renderSection({ ...section, folded: false }, blankDocument(), width, { ownCharts: true }).outerHTML;
}

/** Each figure by a name that is safe for a file, with the way to draw its SVG, so that only one need be in memory. */
export function svgFilesOf({ sections }: Contents): [name: string, draw: () => string][] {
  const figures = byName(
    sections.flatMap(({ figures, scope }) => titledAlone(figures, scope)),
    ({ name }) => name,
  );
  return figures.map(([name, figure]) => [name, () => standaloneSvg(figure, blankDocument())]);
}
