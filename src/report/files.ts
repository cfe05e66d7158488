// The only file that knows linkedom, which stands in for a browser's document.
import { parseHTML } from "linkedom";
import { byName, titledAlone, type Contents } from "./contents/contents.js";
import { standalonePage, standaloneSvg } from "./standalone.js";

function blankDocument(): Document {
  return parseHTML("<!doctype html><html><body></body></html>").document;
}

export function toHtml(contents: Contents): string {
  return standalonePage(contents, blankDocument());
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
