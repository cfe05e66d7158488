// Output files are checked before the work starts, so that a typing slip costs neither data nor time.
import { accessSync, constants, mkdirSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isWrittenInPlace, targetOf } from "./draft.js";
import { badFlag } from "../request/errors.js";
import { fileError } from "./errors.js";
import { statInput } from "./input.js";

/** Throws if an output cannot be written, is named twice, or is an input under any name. One of them may only be `appended` to. */
export function checkDestinations(
  inputs: readonly (string | undefined)[],
  outputs: readonly (string | undefined)[],
  appended?: string,
): void {
  const sources = inputs.filter((path) => path !== undefined).map(statInput);
  const seen = new Set<string>();
  for (const path of outputs.filter((path) => path !== undefined)) {
    const refuse = (reason: string): never => {
      throw badFlag(`Cannot write ${JSON.stringify(path)}: ${reason}.`);
    };
    if (path === "" || path.startsWith("-")) refuse("give the name of a file");
    if (seen.has(resolve(path))) refuse("it is named for two outputs");
    seen.add(resolve(path));
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) refuse("it is a folder");
      if (stats?.isFile() && sources.some(({ dev, ino }) => dev === stats.dev && ino === stats.ino))
        refuse("it is the input file. Choose another name");
      if (stats) accessSync(path, constants.W_OK);
      // A file is replaced by a new one beside it, so its folder must allow that.
      if (!isWrittenInPlace(path, stats) && !(stats && path === appended))
        accessSync(dirname(targetOf(path)), constants.W_OK);
    } catch (error) {
      throw fileError(error, "write", path);
    }
  }
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw fileError(error, "write", path);
  }
}
