// Shows the report that a thread holds. Each section is drawn there, at the width of its place here.
// The markup comes from the reports' renderer, which escapes all text.
import type { Outline } from "../worker/report.js";
import { make } from "./dom.js";
import type { Thread } from "./thread.js";

/** For a view that is hidden, and so has no width yet. */
const USUAL_WIDTH = 900;
const RESIZE_DELAY = 120;

export class ReportPane {
  private readonly opening = make("div", { className: "opening card" });
  private places: HTMLElement[] = [];
  private drawnWidths: number[] = [];
  private isLive = false;

  constructor(
    private readonly root: HTMLElement,
    private readonly thread: Thread,
    private readonly onError: (error: unknown) => void,
  ) {
    root.append(this.opening);
    let timer: number | undefined;
    new ResizeObserver(() => {
      clearTimeout(timer);
      timer = window.setTimeout(() => this.redraw(), RESIZE_DELAY);
    }).observe(root);
  }

  /** Leaves the picture as it is, while the thread goes on to another result. */
  freeze(): void {
    this.isLive = false;
  }

  clear(): void {
    this.freeze();
    this.places = [];
    this.opening.replaceChildren();
    this.root.replaceChildren(this.opening);
  }

  /** An earlier report with the same sections stays until all of this one is drawn, so nothing jumps. */
  async show({ opening, sections }: Outline): Promise<void> {
    if (this.places.length !== sections.length) this.layOut(sections);
    this.drawnWidths = [];
    await this.draw(sections.flatMap(({ folded }, index) => (folded ? [] : [index])));
    this.opening.innerHTML = opening;
    this.isLive = true;
    this.redraw();
  }

  private layOut(sections: Outline["sections"]): void {
    this.clear();
    for (const { title, folded } of sections) {
      const place = make("div", { className: "place" });
      this.places.push(place);
      const ontoggle = (): void => this.redraw();
      const card = folded ? make("details", { ontoggle }, make("summary", {}, title)) : make("div");
      card.className = "card";
      this.root.appendChild(card).append(place);
    }
  }

  private async draw(indices: number[]): Promise<void> {
    const drawings = await Promise.all(
      indices.map((index) => {
        const width = (this.drawnWidths[index] = this.widthOf(index) || USUAL_WIDTH);
        return this.thread.call((jobs) => jobs.drawSection(index, width));
      }),
    );
    indices.forEach((index, i) => (this.places[index].innerHTML = drawings[i]));
  }

  private widthOf(index: number): number {
    const place = this.places[index];
    return place.closest("details:not([open])") ? 0 : place.clientWidth;
  }

  private redraw(): void {
    if (!this.isLive) return;
    const isStale = (index: number): boolean => ![0, this.drawnWidths[index]].includes(this.widthOf(index));
    this.draw([...this.places.keys()].filter(isStale)).catch(this.onError);
  }
}
