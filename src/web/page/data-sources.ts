// The ways in which data comes in: the example, a picked or dropped file, and pasted text.
import type { Data } from "../worker/reading.js";
import { assets } from "./assets.js";
import { byId } from "./dom.js";

export type Source = Omit<Data, "id">;

export const EXAMPLE: Source = {
  name: "Dow Jones",
  files: [new File([assets.example], "dow.csv")],
  isMade: true,
  credit: "Source: economagic.com, through gretl's data sets.",
};

export function watchPicker(id: string, takeFiles: (files: File[]) => void): void {
  const picker = byId<HTMLInputElement>(id);
  picker.addEventListener("change", () => {
    if (picker.files?.length) takeFiles([...picker.files]);
    // Otherwise the same file, once corrected, could not be picked again.
    picker.value = "";
  });
}

function watchDrops(takeFiles: (files: File[]) => void): void {
  const holdsFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  const highlight = (on: boolean): boolean => document.body.classList.toggle("dropping", on);
  document.addEventListener("dragover", (event) => {
    if (highlight(holdsFiles(event))) event.preventDefault();
  });
  document.addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? highlight(false));
  document.addEventListener("drop", (event) => {
    highlight(false);
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    takeFiles(files);
  });
}

export function watchSources(take: (source: Source) => void): void {
  const takeFiles = (files: File[]): void =>
    take({ name: files.length > 1 ? `${files.length} files` : files[0].name, files });
  const takeText = (text: string): void =>
    take({ name: "Pasted data", isMade: true, files: [new File([text], "pasted.txt")] });
  watchPicker("file", takeFiles);
  byId("example").addEventListener("click", () => take(EXAMPLE));
  byId("read-pasted").addEventListener("click", () => takeText(byId<HTMLTextAreaElement>("pasted").value));
  document.addEventListener("paste", ({ target, clipboardData }) => {
    const isTyping = target instanceof Element && target.matches("textarea, input:not([type=file])");
    if (isTyping || byId("analysis").hidden || !clipboardData) return;
    // Cells copied from a spreadsheet come as text and as a picture, and the text is the data.
    const text = clipboardData.getData("text/plain");
    const files = [...clipboardData.files];
    if (files.length > 0 && !text.includes("\n")) takeFiles(files);
    else if (text) takeText(text);
  });
  watchDrops(takeFiles);
}
