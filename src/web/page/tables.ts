// Tables that are wider than their place.
import { NARROW } from "../../report/styles.js";
import { withAttributes } from "./dom.js";

/** On a narrow screen each row becomes a block of labelled cells. On a wide one the table scrolls, by keyboard too. */
export function fitTables(place: HTMLElement): void {
  const frames = [...place.querySelectorAll<HTMLElement>(".table > div")];
  for (const frame of frames) {
    frame.classList.remove("stacked");
    for (const name of ["tabindex", "role", "aria-label"]) frame.removeAttribute(name);
  }
  const isNarrow = place.clientWidth < NARROW;
  for (const frame of frames.filter((own) => own.scrollWidth > own.clientWidth)) {
    if (!isNarrow) {
      withAttributes(frame, {
        tabindex: 0,
        role: "group",
        "aria-label": frame.previousElementSibling!.textContent,
      });
      continue;
    }
    frame.classList.add("stacked");
    const headings = [...frame.querySelectorAll("th")].map(({ textContent }) => textContent);
    for (const cell of frame.querySelectorAll("td")) cell.dataset.label = headings[cell.cellIndex];
  }
}
