// The look of a report. Everything is under one class, so that the styles can share a page with others.

/** Each colour in the light scheme and in the dark one. */
const PALETTE = {
  page: ["#ffffff", "#14181f"],
  panel: ["#f4f6f9", "#1d232d"],
  text: ["#1b2330", "#e3e8ef"],
  muted: ["#5a6577", "#9aa6b7"],
  rule: ["#d9dee6", "#333c4a"],
  data: ["#7c8798", "#8793a5"],
  alert: ["#c62f3b", "#ff7580"],
  sound: ["#17875a", "#4cc78f"],
  caution: ["#b07600", "#e3ac3d"],
  "series-1": ["#1f5fae", "#6aa9f4"],
  "series-2": ["#d9730d", "#f5a04c"],
  "series-3": ["#17876d", "#4cc7a8"],
  "series-4": ["#8a4fb8", "#c296e8"],
  "series-5": ["#8c6239", "#c9a27a"],
  "series-6": ["#c2478f", "#f08cc4"],
} as const;

type ColourName = keyof typeof PALETTE;

const SERIES = Object.keys(PALETTE).filter((name) => name.startsWith("series")) as ColourName[];

export const FONT = "system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif";

export function colour(name: ColourName): string {
  return `var(--garch-${name})`;
}

export function seriesColour(index: number): string {
  return colour(SERIES[index % SERIES.length]);
}

/** A value of `colour` as a plain light colour, for programs that know no CSS variables. */
export function literalColour(value: string): string {
  return value.replace(/^var\(--garch-(.+)\)$/, (_, name: ColourName) => PALETTE[name][0]);
}

function variables(scheme: 0 | 1): string {
  const colours = Object.entries(PALETTE).map(([name, values]) => `--garch-${name}: ${values[scheme]};`);
  return `:root { color-scheme: ${scheme ? "dark" : "light"}; ${colours.join(" ")} }`;
}

/** Below this width, in pixels, figures stand one above another. */
export const NARROW = 640;
export const FIGURE_GAP = 24;

/** The style sheet for what `renderReport` makes. It sets the `--garch-*` colours on the root element. */
export const REPORT_CSS = `
${variables(0)}
@media screen and (prefers-color-scheme: dark) { ${variables(1)} }
.garch-report { font: 15px/1.5 ${FONT}; color: var(--garch-text); overflow-wrap: break-word; }
.garch-report :is(h1, h2, p, dl, dd, figure, ul) { margin: 0; }
.garch-report header { padding-bottom: 16px; border-bottom: 2px solid var(--garch-text); }
.garch-report h1 { font-size: 27px; line-height: 1.2; margin: 2px 0 8px; }
.garch-report h2 { font-size: 19px; padding-bottom: 6px; border-bottom: 1px solid var(--garch-rule); }
.garch-report :is(section, details) { margin-top: 36px; }
.garch-report details { margin-top: 18px; }
.garch-report summary { cursor: pointer; font-size: 17px; font-weight: 600; padding-bottom: 6px; border-bottom: 1px solid var(--garch-rule); }
.garch-report :is(header p, dt, .note) { color: var(--garch-muted); font-size: 13.5px; }
.garch-report :is(section, details) > .note { margin-top: 10px; }
.garch-report .kind { text-transform: uppercase; letter-spacing: 0.08em; font-size: 12px; font-weight: 600; }
.garch-report dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(138px, 1fr)); gap: 10px; margin-top: 18px; }
.garch-report dl div { display: flex; flex-direction: column; justify-content: space-between; background: var(--garch-panel); border-radius: 6px; padding: 10px 12px; }
.garch-report dt { font-size: 12.5px; line-height: 1.3; }
.garch-report dd { font-size: 21px; font-weight: 600; }
.garch-report dd.long { font-size: 15px; }
.garch-report :is(.warnings, .verdict) { margin-top: 16px; padding: 10px 14px; background: var(--garch-panel); border-left: 4px solid var(--garch-caution); font-size: 14px; list-style: none; }
.garch-report .warnings li + li { margin-top: 6px; }
.garch-report .verdict { font-size: 16px; font-weight: 500; }
.garch-report .sound { border-color: var(--garch-sound); }
.garch-report .failure { border-color: var(--garch-alert); }
.garch-report :is(.failure, .marked) { color: var(--garch-alert); font-weight: 600; }
.garch-report .mild { color: var(--garch-caution); font-weight: 600; }
.garch-report .marked.prose { font-weight: 400; }
.garch-report.brief section { margin-top: 4px; }
.garch-report.brief h2 { display: none; }
.garch-report .tables { display: flex; flex-wrap: wrap; gap: 0 ${FIGURE_GAP}px; }
.garch-report .table { flex: 1 1 auto; max-width: 100%; margin-top: 18px; }
.garch-report .table > div { overflow-x: auto; }
.garch-report :is(h3, figcaption b) { display: block; margin: 0 0 4px; font-size: 14.5px; font-weight: 600; }
.garch-report table { width: 100%; border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; }
.garch-report :is(th, td) { padding: 4px 8px; text-align: left; vertical-align: top; white-space: nowrap; border-bottom: 1px solid var(--garch-rule); }
.garch-report th { vertical-align: bottom; white-space: normal; color: var(--garch-muted); font-weight: 600; border-color: var(--garch-muted); }
.garch-report :is(th, td):first-child { padding-left: 0; }
.garch-report .number { text-align: right; }
.garch-report .prose { white-space: normal; min-width: 16em; }
.garch-report .number + :not(.number) { padding-left: 20px; }
.garch-report .figures { display: grid; grid-template-columns: repeat(6, minmax(0, 1fr)); gap: 0 ${FIGURE_GAP}px; }
.garch-report figure { display: grid; grid-row: span 2; grid-template-rows: subgrid; grid-column: 1 / -1; padding-top: 18px; }
.garch-report figcaption { margin-bottom: 6px; }
.garch-report figcaption b { margin: 0; }
.garch-report figure svg { display: block; width: 100%; height: auto; }
.garch-report figure svg.phone { display: none; }
@media (min-width: ${NARROW}px) {
  .garch-report figure.half { grid-column: span 3; }
  .garch-report figure.third { grid-column: span 2; }
}
@media (max-width: ${NARROW - 1}px) {
  .garch-report h1 { font-size: 22px; }
  .garch-report table { font-size: 12px; }
  .garch-report :is(th, td) { padding: 4px 5px; }
  .garch-report td:first-child { white-space: normal; min-width: 6.2em; }
  .garch-report :is(th, td):first-child { position: sticky; left: 0; background: var(--garch-page); }
  .garch-report .prose { min-width: 10em; }
  .garch-report .figures { display: block; }
  .garch-report figure { display: block; }
  .garch-report figure svg.phone { display: block; }
  .garch-report figure svg.phone + svg { display: none; }
}
@media print {
  .garch-report :is(figure, tr, dl) { break-inside: avoid; }
  .garch-report :is(h2, h3) { break-after: avoid; }
  .garch-report table { font-size: 10.5px; }
  .garch-report .table > div { overflow: visible; }
  .garch-report.brief { zoom: 0.68; }
  .garch-report.brief table { font-size: 13px; }
}`;
