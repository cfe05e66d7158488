// Contents as elements of any document: a browser's, or a stand-in in Node. Text only ever enters as text.
import type { Mark, Table } from "../display/table.js";
import type { Contents, Section } from "./contents/contents.js";
import { drawFigure, type Figure } from "./figures/figure.js";
import { FIGURE_GAP, NARROW } from "./styles.js";
import { oneLine } from "./text.js";

export interface RenderOptions {
  /** Also draws wide figures at phone width, for a page that has no script to draw them again. */
  phoneCopies?: boolean;
  /** Leaves an empty `div.chart` for each figure that has a chart, for a page that draws those itself. */
  ownCharts?: boolean;
}

type Child = Element | string | false | undefined;

const PHONE_WIDTH = 360;
const FIGURES_PER_ROW = { full: 1, half: 2, third: 3 };
/** A column with a longer cell than this wraps. */
const LONGEST_LABEL = 44;
/** A longer headline figure is set smaller, so that it does not break. */
const LONGEST_HEADLINE = 9;

/** `selector` is a tag with any classes, as in "div.figures". */
function element(document: Document, selector: string, ...children: Child[]): HTMLElement {
  const [tag, ...classes] = selector.split(".");
  const made = document.createElement(tag);
  if (classes.length > 0) made.className = classes.join(" ");
  for (const child of children) if (child) made.append(typeof child === "string" ? oneLine(child) : child);
  return made;
}

/** A table under its title. It scrolls sideways if it is wider than its place. */
function renderTable({ title, columns, rows, marks }: Table, document: Document): HTMLElement {
  const make = element.bind(null, document);
  const classes = columns.map(({ numeric }, i) =>
    numeric ? ".number" : rows.some((row) => row[i].length > LONGEST_LABEL) ? ".prose" : "",
  );
  const line = (tag: string, cells: string[], marked: Mark[] = []): HTMLElement =>
    make(
      "tr",
      ...cells.map((cell, i) =>
        make(tag + classes[i] + (marked[i] === "mild" ? ".mild" : marked[i] ? ".marked" : ""), cell),
      ),
    );
  const headings = columns.map(({ heading }) => heading);
  const head = make("thead", line("th", headings));
  const body = make("tbody", ...rows.map((row, r) => line("td", row, marks?.[r])));
  return make("div.table", make("h3", title), make("div", make("table", head, body)));
}

function renderFigure(
  figure: Figure,
  document: Document,
  width: number,
  { phoneCopies, ownCharts }: RenderOptions,
): HTMLElement {
  const make = element.bind(null, document);
  const caption = make(
    "figcaption",
    make("b", figure.title),
    figure.caption && make("p.note", figure.caption),
  );
  if (ownCharts && figure.chart) return make("figure.full", caption, make("div.chart"));
  const count = width < NARROW ? 1 : FIGURES_PER_ROW[figure.size];
  const drawing = drawFigure(figure, document, Math.floor((width - FIGURE_GAP * (count - 1)) / count));
  const copy = phoneCopies && figure.size === "full" && drawFigure(figure, document, PHONE_WIDTH);
  if (copy) copy.setAttribute("class", "phone");
  return make(`figure.${figure.size}`, caption, make("div", copy, drawing));
}

/** One section, for a place `width` pixels wide inside an element of the class `garch-report`. */
export function renderSection(
  section: Section,
  document: Document,
  width: number,
  options: RenderOptions = {},
): HTMLElement {
  const make = element.bind(null, document);
  const { title, note, tables, figures, folded } = section;
  return make(
    folded ? "details" : "section",
    make(folded ? "summary" : "h2", title),
    note && make("p.note", note),
    figures.length > 0 &&
      make("div.figures", ...figures.map((own) => renderFigure(own, document, width, options))),
    tables.length > 0 && make("div.tables", ...tables.map((table) => renderTable(table, document))),
  );
}

/** A whole report, for a place `width` pixels wide on a page that has `REPORT_CSS`. */
export function renderReport(
  contents: Contents,
  document: Document,
  width: number,
  options: RenderOptions = {},
): HTMLElement {
  const make = element.bind(null, document);
  const { kind, title, subtitles, verdict, headlines, warnings, sections, brief } = contents;
  return make(
    `article.garch-report${brief ? ".brief" : ""}`,
    make("header", make("p.kind", kind), make("h1", title), ...subtitles.map((line) => make("p", line))),
    make(`p.verdict.${verdict.tone}`, verdict.text),
    headlines.length > 0 &&
      make(
        "dl",
        ...headlines.map(([label, value]) =>
          make("div", make("dt", label), make(value.length > LONGEST_HEADLINE ? "dd.long" : "dd", value)),
        ),
      ),
    warnings.length > 0 && make("ul.warnings", ...warnings.map((warning) => make("li", warning))),
    ...sections.map((section) => renderSection(section, document, width, options)),
  );
}
