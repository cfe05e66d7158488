// What a view is doing, told to the eye, to screen readers and, through `data-state`, to scripts.
import { byId } from "./dom.js";
import { Stopped } from "./thread.js";

export type State = "idle" | "running" | "done" | "cancelled" | "error";

export function messageOf(error: unknown): string {
  // An error from a worker keeps its name, but not its class.
  if (error instanceof Error && error.name === "GarchError") return error.message;
  return `The workbench could not finish. ${error instanceof Error ? error.message : String(error)}`;
}

export class Status {
  constructor(private readonly view: string) {}

  set(state: State, text: string): void {
    byId(`${this.view}-view`).dataset.state = state;
    byId(`${this.view}-status`).textContent = text;
    byId(`${this.view}-error`).hidden = true;
  }

  /** Says what is wrong, and leaves the state as it is. */
  alert(message: string): void {
    Object.assign(byId(`${this.view}-error`), { hidden: false, textContent: message });
  }

  refuse(heading: string, message: string): void {
    this.set("error", heading);
    this.alert(message);
  }

  /** For the failure of a view's main work. */
  fail(heading: string, error: unknown): void {
    if (!(error instanceof Stopped)) this.refuse(heading, messageOf(error));
  }

  /** For the failure of a download or a drawing, which leaves the result standing. */
  readonly mishap = (error: unknown): void => {
    if (!(error instanceof Stopped)) this.alert(messageOf(error));
  };
}
