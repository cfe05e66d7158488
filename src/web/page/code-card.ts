// The command and the library call behind a result, for copying.
import { button, make, withAttributes } from "./dom.js";

const COPIED_MILLISECONDS = 1500;

function listing(title: string, id: string): { element: HTMLElement; code: HTMLElement } {
  const code = make("code", { id });
  const copy = button("Copy", async () => {
    // Where the clipboard is closed to the page, the text is at least selected.
    getSelection()?.selectAllChildren(code);
    const isCopied = await navigator.clipboard?.writeText(code.textContent).then(
      () => true,
      () => false,
    );
    copy.textContent = isCopied ? "Copied" : "Selected";
    setTimeout(() => (copy.textContent = "Copy"), COPIED_MILLISECONDS);
  });
  const heading = make(
    "div",
    { className: "heading" },
    make("h2", { id: `${id}-title` }, title),
    withAttributes(copy, { "aria-describedby": `${id}-title`, "aria-live": "polite" }),
  );
  return { code, element: make("div", {}, heading, make("pre", {}, code)) };
}

export class CodeCard {
  readonly element: HTMLElement;
  readonly toggle: HTMLButtonElement;
  private readonly listings: HTMLElement[];
  private readonly note = make("p", { className: "hint" });

  constructor(view: string) {
    const listings = [listing("Command", `${view}-command`), listing("Library, in Node", `${view}-script`)];
    this.listings = listings.map(({ code }) => code);
    this.element = make(
      "div",
      { id: `${view}-code`, className: "card code", hidden: true },
      this.note,
      ...listings.map(({ element }) => element),
    );
    this.toggle = button(
      "Code",
      () => {
        this.element.hidden = !this.element.hidden;
        withAttributes(this.toggle, { "aria-expanded": !this.element.hidden });
        this.element.scrollIntoView({ block: "nearest" });
      },
      { id: `${view}-show-code`, disabled: true },
    );
    withAttributes(this.toggle, { "aria-expanded": false, "aria-controls": this.element.id });
  }

  /** `input` names the file that the code reads, or offers it. */
  show(command: string, script: string, input: Node | string): void {
    [this.listings[0].textContent, this.listings[1].textContent] = [command, script];
    this.note.replaceChildren(
      "Run either after ",
      make("code", {}, "npm install garch-wasm"),
      ", in the folder of ",
      input,
      ".",
    );
    this.toggle.disabled = false;
  }
}
