// The ways in which data comes in: the example, a picked or dropped file, and pasted text.
import { assets } from "./assets.js";
import { byId } from "./dom.js";

export interface Data {
  name: string;
  source: Blob | string;
  credit?: string;
}

export const EXAMPLE: Data = {
  name: "Dow Jones",
  source: assets.example,
  credit: "Source: economagic.com, through gretl's data sets.",
};

function watchDrops(takeFile: (file: File) => void): void {
  const holdsFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  const highlight = (on: boolean): boolean => document.body.classList.toggle("dropping", on);
  document.addEventListener("dragover", (event) => {
    if (highlight(holdsFiles(event))) event.preventDefault();
  });
  document.addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? highlight(false));
  document.addEventListener("drop", (event) => {
    highlight(false);
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    takeFile(file);
  });
}

export function watchSources(take: (data: Data) => void): void {
  const takeFile = (file: File): void => take({ name: file.name, source: file });
  const takeText = (source: string): void => take({ name: "Pasted data", source });
  const picker = byId<HTMLInputElement>("file");
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) takeFile(picker.files[0]);
    // Otherwise the same file, once corrected, could not be picked again.
    picker.value = "";
  });
  byId("example").addEventListener("click", () => take(EXAMPLE));
  byId("read-pasted").addEventListener("click", () => takeText(byId<HTMLTextAreaElement>("pasted").value));
  document.addEventListener("paste", ({ target, clipboardData }) => {
    const isTyping = target instanceof Element && target.matches("textarea, input:not([type=file])");
    if (isTyping || byId("fit-view").hidden || !clipboardData) return;
    // Cells copied from a spreadsheet come as text and as a picture, and the text is the data.
    const text = clipboardData.getData("text/plain");
    const [file] = clipboardData.files;
    if (file && !text.includes("\n")) takeFile(file);
    else if (text) takeText(text);
  });
  watchDrops(takeFile);
}
