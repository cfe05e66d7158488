// The results column of a view that shows a report: its status, downloads and code, and the report itself.
import type { Outline } from "../worker/report.js";
import { CodeCard } from "./code-card.js";
import { byId } from "./dom.js";
import { downloadButton } from "./download.js";
import { ReportPane } from "./report-pane.js";
import { messageOf, Status } from "./status.js";
import { Stopped, type Call } from "./thread.js";

export class Results {
  readonly status: Status;
  readonly code: CodeCard;
  private readonly pane: ReportPane;
  private readonly downloads: HTMLFieldSetElement;
  private hasResult = false;

  /** `call` reaches the thread that holds the result. */
  constructor(
    private readonly view: string,
    private readonly call: Call,
  ) {
    this.status = new Status(view);
    this.code = new CodeCard(view);
    this.pane = new ReportPane(byId(`${view}-report`), call, this.status.mishap);
    this.downloads = byId(`${view}-downloads`);
    this.downloads.after(this.code.toggle);
    byId(`${view}-report`).before(this.code.element);
  }

  begin(status: string): void {
    this.status.set("running", status);
    this.pane.freeze();
    this.downloads.disabled = true;
  }

  /** The names of its files start with `stem`. */
  async show(outline: Outline, stem: string): Promise<void> {
    this.hasResult = true;
    const buttons = outline.offers.map(({ id, label, ending }) =>
      Object.assign(
        downloadButton(
          label,
          `${stem}-${ending}`,
          () => this.call((jobs) => jobs.download(id)),
          this.status.mishap,
        ),
        { id: `${this.view}-save-${id}` },
      ),
    );
    this.downloads.replaceChildren(...buttons);
    await this.pane.show(outline);
    this.downloads.disabled = false;
  }

  /** Says why there is no new result, and leaves the last one standing. */
  fail(heading: string, error: unknown): void {
    if (error instanceof Stopped) return;
    this.status.refuse(this.withLast(heading), messageOf(error));
    this.stand();
  }

  cancel(): void {
    this.status.set("cancelled", this.withLast("Cancelled."));
    this.stand();
  }

  private withLast(heading: string): string {
    return this.hasResult ? `${heading} Below is the last good result.` : heading;
  }

  private stand(): void {
    this.downloads.disabled = false;
    this.pane.resume().catch(this.status.mishap);
  }
}
