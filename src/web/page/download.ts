import { button, make } from "./dom.js";

/** Some browsers read the blob well after the click. */
const KEEP_MILLISECONDS = 60_000;

export function save(name: string, contents: Blob | string): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

/** For a file that takes time to make. */
export function downloadButton(
  label: string,
  name: string,
  contents: () => Promise<Blob>,
  onError: (error: unknown) => void,
): HTMLButtonElement {
  const made = button(label, () => {
    if (made.hasAttribute("aria-busy")) return;
    made.setAttribute("aria-busy", "true");
    contents()
      .then((blob) => save(name, blob))
      .catch(onError)
      .finally(() => made.removeAttribute("aria-busy"));
  });
  return made;
}
