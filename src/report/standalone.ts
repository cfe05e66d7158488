// Reports and figures as the text of files that need nothing else.
import type { Contents } from "./contents/contents.js";
import { addShape, drawFigure, shortened, widen, type Figure } from "./figures/figure.js";
import { renderReport, renderSection } from "./render.js";
import { colour, literalColour, REPORT_CSS } from "./styles.js";
import { escapeHtml } from "./tables/formats.js";

const PAGE_WIDTH = 980;
const SVG_WIDTHS = { full: 900, half: 560, third: 480 };
const SVG_PADDING = 14;
const TITLE_SIZE = 15;

/** One HTML page. Its policy forbids scripts and every request, whatever the data's names hold. */
export function standalonePage(contents: Contents, blankDocument: () => Document): string {
  const opening = renderReport({ ...contents, sections: [] }, blankDocument(), PAGE_WIDTH).outerHTML;
  const sections = contents.sections.map(
    (own) => renderSection(own, blankDocument(), PAGE_WIDTH, { phoneCopies: true }).outerHTML,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="generator" content="garch-wasm">
<title>${escapeHtml(contents.title)}</title>
<style>${REPORT_CSS}
body { max-width: ${PAGE_WIDTH}px; margin: 0 auto; padding: 32px 16px 56px; background: var(--garch-page); }
</style>
</head>
<body>
${opening.slice(0, -"</article>".length)}${sections.join("\n")}</article>
</body>
</html>
`;
}

/** One SVG file, with its title, in plain light colours that editors and typesetters understand. */
export function standaloneSvg(figure: Figure, document: Document): string {
  const width = SVG_WIDTHS[figure.size];
  const svg = drawFigure(figure, document, width);
  const frame = widen(svg, SVG_PADDING + TITLE_SIZE + 10, SVG_PADDING);
  const style = { "font-size": TITLE_SIZE, "font-weight": 600, "text-anchor": "start", fill: colour("text") };
  const title = shortened(figure.title, Math.floor(width / (0.6 * TITLE_SIZE)));
  addShape(svg, "text", { x: 0, y: frame.y + SVG_PADDING + TITLE_SIZE, ...style }, title);
  svg.querySelector("title")!.after(addShape(svg, "rect", { ...frame, fill: colour("page") }));
  for (const shape of [svg, ...svg.querySelectorAll("*")])
    for (const name of ["fill", "stroke", "color"].filter((name) => shape.hasAttribute(name)))
      shape.setAttribute(name, literalColour(shape.getAttribute(name)!));
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  // A browser writes a no-break space as an entity that XML does not have.
  return `${svg.outerHTML.replaceAll("&nbsp;", "&#160;")}\n`;
}
