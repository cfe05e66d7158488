// The page's entry. The address's fragment names the view, so links and the back button work.
import { REPORT_CSS } from "../../report/styles.js";
import { TASKS } from "../controls/control.js";
import { Analysis } from "./analysis.js";
import { assets } from "./assets.js";
import { startBenchmarkView } from "./benchmark-view.js";
import { byId, make } from "./dom.js";
import { save } from "./download.js";
import { startStudyView } from "./study/view.js";

// It goes first, so that the workbench's own styles can adjust it.
document.head.prepend(make("style", {}, REPORT_CSS));
const analysis = new Analysis();

function showView(): void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>("nav a")];
  const current = links.find(({ hash }) => hash === location.hash) ?? links[0];
  for (const link of links) link.setAttribute("aria-current", link === current ? "page" : "false");
  const view = current.hash.slice(1);
  const task = TASKS.find((own) => own === view);
  byId("analysis").hidden = !task;
  for (const other of ["study", "benchmark"]) byId(`${other}-view`).hidden = other !== view;
  if (task) analysis.open(task);
}

window.addEventListener("hashchange", showView);
showView();
startStudyView();
startBenchmarkView();
byId("save-notices").onclick = () => save("garch-wasm-licences.txt", assets.notices);
