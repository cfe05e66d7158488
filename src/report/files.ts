// The only file that knows linkedom, which stands in for a document in Node and in Web Workers.
import { parseHTML } from "linkedom";
import { byName, titledAlone, type Contents, type Section } from "./contents/contents.js";
import { renderReport, renderSection } from "./render.js";
import { standalonePage, standaloneSvg } from "./standalone.js";

function blankDocument(): Document {
  return parseHTML("<!doctype html><html><body></body></html>").document;
}

export function toHtml(contents: Contents): string {
  return standalonePage(contents, blankDocument());
}

/** The title, headline figures and warnings, as markup for a page that has `REPORT_CSS`. */
export function openingHtml(contents: Contents): string {
  return renderReport({ ...contents, sections: [] }, blankDocument(), 0).innerHTML;
}

/** One section, unfolded, as markup for a place `width` pixels wide on such a page. */
export function sectionHtml(section: Section, width: number): string {
  return renderSection({ ...section, folded: false }, blankDocument(), width).outerHTML;
}

/** Each figure's SVG, by a name that is safe for a file. */
export function toSvgFiles({ sections }: Contents): Record<string, string> {
  const document = blankDocument();
  const figures = byName(
    sections.flatMap(({ figures, scope }) => titledAlone(figures, scope)),
    ({ name }) => name,
  );
  return Object.fromEntries(figures.map(([name, figure]) => [name, standaloneSvg(figure, document)]));
}
