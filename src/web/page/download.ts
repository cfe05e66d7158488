import { byId, make } from "./dom.js";
import type { Status } from "./status.js";

/** Some browsers read the blob well after the click. */
const KEEP_MILLISECONDS = 60_000;

/** Makes a button save a text under the name that `fileName` gives at the time. */
export function offerDownload(
  id: string,
  fileName: () => string,
  text: () => Promise<string> | string,
  status: Status,
): void {
  const button = byId(id);
  button.addEventListener("click", async () => {
    if (button.hasAttribute("aria-busy")) return;
    button.setAttribute("aria-busy", "true");
    try {
      const download = fileName();
      const href = URL.createObjectURL(new Blob([await text()], { type: "application/octet-stream" }));
      make("a", { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
    } catch (error) {
      status.mishap(error);
    } finally {
      button.removeAttribute("aria-busy");
    }
  });
}

export function enableDownloads(view: string, enabled: boolean): void {
  for (const button of byId(`${view}-downloads`).querySelectorAll("button")) button.disabled = !enabled;
}
