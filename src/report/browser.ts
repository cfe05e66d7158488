// The part of the reports that runs in a browser: nothing here imports Node or linkedom.
export type { Contents, Section } from "./contents/contents.js";
export { contentsOf, type Subject } from "./contents/subject.js";
export { drawFigure, type Figure } from "./figures/figure.js";
export type { ReportOptions } from "./options.js";
export { renderReport, renderSection, renderTable } from "./render.js";
export { standalonePage, standaloneSvg } from "./standalone.js";
export { REPORT_CSS } from "./styles.js";
export { formatTable, formatTables, type TableFormat } from "./tables/formats.js";
