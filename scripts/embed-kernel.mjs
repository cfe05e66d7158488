// Embeds the compiled kernel in a source file, so that users never fetch a separate .wasm.
// Hex is longer than base64, but compresses better.
import { readFileSync, writeFileSync } from "node:fs";

const hex = readFileSync("build/kernel.wasm").toString("hex");
writeFileSync("src/kernel/binary.generated.ts", `export const KERNEL_HEX: string =\n  "${hex}";\n`);
