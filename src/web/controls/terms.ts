// Messages name options and flags. The page names its controls in their place.
import { flagName, inFlagTerms } from "../../request/errors.js";
import type { Control, Scene } from "./control.js";
import { CONTROLS, shownControls } from "./panel.js";

/** Quoted text comes first, so that a column whose name looks like a flag is left alone. */
const QUOTE_OR_FLAG = /"(?:[^"\\]|\\.)*"|(pass )?(--[a-z]+(?:-[a-z]+)*)( [a-z]+(?:-[a-z]+)?\b)?/g;

export function inControlTerms(message: string, scene: Scene): string {
  const controls = [...shownControls(scene), ...CONTROLS];
  return inFlagTerms(message)
    .replace(/^returns (?=has|is)/, "The series ")
    .replace(QUOTE_OR_FLAG, (whole, verb?: string, flag?: string, after: string = "") => {
      const isIt = (control: Control): boolean => flagName(control.flag ?? control.id) === flag;
      const control = controls.find(isIt);
      if (!control) return whole;
      const choice = control.choices?.find(([value]) => ` ${value}` === after)?.[1];
      return `${verb ? "choose " : ""}“${control.label}${choice ? `: ${choice}”` : `”${after}`}`;
    });
}
