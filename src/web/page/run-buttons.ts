import { byId } from "./dom.js";

/** Enables Run or Cancel. A disabled button would drop the keyboard's focus, so that moves to the other. */
export function showRunning(view: string, isRunning: boolean): void {
  const [run, cancel] = [`${view}-run`, `${view}-cancel`].map(byId<HTMLButtonElement>);
  const [enabled, disabled] = isRunning ? [cancel, run] : [run, cancel];
  enabled.disabled = false;
  if (document.activeElement === disabled) enabled.focus({ preventScroll: true });
  disabled.disabled = true;
}
