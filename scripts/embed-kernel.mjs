// Embeds each compiled kernel in a source file, so that users never fetch a separate .wasm.
// Hex is longer than base64, but compresses better.
import { readFileSync, writeFileSync } from "node:fs";

for (const [name, folder] of Object.entries({
  kernel: "src/kernel",
  multivariate: "src/kernel/multivariate",
})) {
  const hex = readFileSync(`build/${name}.wasm`).toString("hex");
  writeFileSync(`${folder}/binary.generated.ts`, `export const KERNEL_HEX: string =\n  "${hex}";\n`);
}
