// The page's entry. The address's fragment names the view, so links and the back button work.
import { REPORT_CSS } from "../../report/styles.js";
import { assets } from "./assets.js";
import { startBenchmarkView } from "./benchmark-view.js";
import { byId, make } from "./dom.js";
import { offerDownload } from "./download.js";
import { startFitView } from "./fit-view.js";
import { Status } from "./status.js";
import { startStudyView } from "./study-view.js";

function showView(): void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>("nav a")];
  const current = links.find(({ hash }) => hash === location.hash) ?? links[0];
  for (const link of links) {
    link.setAttribute("aria-current", link === current ? "page" : "false");
    byId(`${link.hash.slice(1)}-view`).hidden = link !== current;
  }
}

// It goes first, so that the workbench's own styles can adjust it.
document.head.prepend(make("style", {}, REPORT_CSS));
window.addEventListener("hashchange", showView);
showView();
startFitView();
startStudyView();
startBenchmarkView();
offerDownload(
  "save-notices",
  () => "garch-wasm-licences.txt",
  () => assets.notices,
  new Status("fit"),
);
