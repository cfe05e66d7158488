// `npm run bench [-- SECTION...]`, from the project's root. Prints Markdown tables, as in docs/performance.md.
import { cpus } from "node:os";
import { formatTable } from "../src/report/tables/formats.js";
import type { Table } from "../src/display/table.js";
import { browser } from "./sections/browser.js";
import { files } from "./sections/files.js";
import { inference } from "./sections/inference.js";
import { daily, models, rolling } from "./sections/models.js";
import { optimum } from "./sections/optimum.js";
import { passes, targeting } from "./sections/passes.js";
import { peers } from "./sections/peers.js";
import { portfolios } from "./sections/portfolios.js";
import { memory, scale, startup } from "./sections/processes.js";
import { stocks } from "./sections/stocks.js";
import { study } from "./sections/study.js";
import { twin } from "./sections/twin.js";
import { workbench } from "./sections/workbench.js";

type Section = () => Table | Promise<Table> | Iterable<Table>;

const USUAL: Record<string, Section> = {
  stocks,
  peers,
  twin,
  targeting,
  passes,
  models,
  rolling,
  daily,
  inference,
  portfolios,
  startup,
  scale,
};
/** These take minutes, and run only when they are named. */
const SLOW: Record<string, Section> = { browser, workbench, memory, files, study, optimum };

const sections = { ...USUAL, ...SLOW };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(USUAL);
const unknown = names.find((name) => !(name in sections));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(sections).join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model}\n`);
for (const name of names) {
  const made = await sections[name]();
  for (const table of Symbol.iterator in made ? made : [made])
    console.log(`${formatTable(table, "markdown")}\n`);
}
