// Shows the report that a thread holds, part by part. Each section is drawn there, at the width of its place here.
// The markup comes from the reports' renderer, which escapes all text.
import type { Drawing, Outline } from "../worker/report.js";
import { ChartGroup } from "./charts/group.js";
import { make } from "./dom.js";
import { messageOf } from "./status.js";
import { fitTables } from "./tables.js";
import { Stopped, type Call } from "./thread.js";

/** For a view that is hidden, and so has no width yet. */
const USUAL_WIDTH = 900;
const RESIZE_DELAY = 120;
const LONGEST_FRAME = 100;
/** The estimates and their charts come before the verdict. */
const SECTIONS_BEFORE_VERDICT = 2;

interface Card {
  key: string;
  element: HTMLElement;
  place: HTMLElement;
  /** Undefined until it shows the present report. */
  drawnWidth?: number;
}

/** Until the browser has shown what is on the page. A hidden tab shows nothing, and is not waited for. */
function painted(): Promise<unknown> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, LONGEST_FRAME);
  });
}

function setBusy(element: HTMLElement, isBusy: boolean): void {
  element.setAttribute("aria-busy", String(isBusy));
}

export class ReportPane {
  private readonly opening = make("div", { className: "opening card" });
  private readonly charts = new ChartGroup();
  private cards: Card[] = [];
  private hasVerdict = true;
  private isLive = false;

  constructor(
    private readonly root: HTMLElement,
    private readonly call: Call,
    private readonly onError: (error: unknown) => void,
  ) {
    root.append(this.opening);
    let timer: number | undefined;
    let width = 0;
    new ResizeObserver(() => {
      if (width === (width = root.clientWidth)) return;
      clearTimeout(timer);
      timer = window.setTimeout(() => this.refit(), RESIZE_DELAY);
    }).observe(root);
  }

  /** Leaves the picture as it is, marked as out of date, while the thread goes on to another result. */
  freeze(): void {
    this.isLive = false;
    for (const element of [this.opening, ...this.cards.map((card) => card.element)]) setBusy(element, true);
  }

  /** The other result did not come, so this one stands, and any part of it that is missing is drawn. */
  resume(): Promise<void> {
    setBusy(this.opening, false);
    for (const { element, drawnWidth } of this.cards)
      setBusy(element, drawnWidth === undefined && !this.isFolded(element));
    this.isLive = true;
    return this.drawStale();
  }

  /** Earlier sections stay until theirs come, so nothing jumps. */
  show({ opening, sections, isPending }: Outline): Promise<void> {
    this.layOut(sections);
    this.opening.innerHTML = opening;
    this.setVerdict(!isPending);
    return this.resume();
  }

  private setVerdict(hasVerdict: boolean): void {
    this.hasVerdict = hasVerdict;
    this.opening.classList.toggle("pending", !hasVerdict);
  }

  private isFolded(element: HTMLElement): boolean {
    return element.matches("details:not([open])");
  }

  private layOut(sections: Outline["sections"]): void {
    const earlier = this.cards;
    this.cards = sections.map(({ title, folded }, index) => {
      const key = `${folded ? "folded" : "open"} ${title}`;
      if (earlier[index]?.key === key) return { ...earlier[index], drawnWidth: undefined };
      const place = make("div", { className: "place" }, make("h2", {}, title));
      const ontoggle = (): void => this.refit();
      const element = folded
        ? make("details", { ontoggle }, make("summary", {}, title), place)
        : make("div", {}, place);
      element.className = "card";
      if (earlier[index]) earlier[index].element.replaceWith(element);
      else this.root.append(element);
      return { key, element, place };
    });
    for (const { element } of earlier.slice(sections.length)) element.remove();
    // What is folded away is drawn when it is opened, and must not show the earlier report until then.
    for (const { element, place } of this.cards) if (this.isFolded(element)) place.replaceChildren();
    this.charts.prune();
  }

  /** Tables and charts follow their place by themselves. Only a picture must be drawn again. */
  private isStale({ element, place, drawnWidth }: Card): boolean {
    if (this.isFolded(element)) return false;
    return (
      drawnWidth === undefined ||
      (![0, drawnWidth].includes(place.clientWidth) && place.querySelector("svg") !== null)
    );
  }

  private async drawStale(): Promise<void> {
    const { cards } = this;
    for (let index = 0; index <= cards.length; index++) {
      if (!this.hasVerdict && index >= Math.min(SECTIONS_BEFORE_VERDICT, cards.length)) {
        this.opening.innerHTML = await this.call((jobs) => jobs.drawOpening());
        this.setVerdict(true);
      }
      if (index < cards.length && this.isStale(cards[index])) await this.draw(cards[index], index);
      // The first section must not wait for the charts to be laid out.
      if (index === 0) await painted();
      if (!this.isLive || cards !== this.cards) throw new Stopped();
    }
  }

  private async draw(card: Card, index: number): Promise<void> {
    const { element, place } = card;
    const width = place.clientWidth || USUAL_WIDTH;
    const { html, charts } = await this.call((jobs) => jobs.drawSection(index, width)).catch(
      (error: unknown): Drawing => {
        if (error instanceof Stopped) throw error;
        // One section that cannot be drawn does not cost the others.
        return { html: make("p", {}, messageOf(error)).outerHTML, charts: [] };
      },
    );
    place.innerHTML = html;
    card.drawnWidth = width;
    this.charts.mount(place, charts);
    fitTables(place);
    setBusy(element, false);
  }

  private refit(): void {
    for (const { place } of this.cards) if (place.clientWidth > 0) fitTables(place);
    if (this.isLive) this.drawStale().catch(this.onError);
  }
}
