// Embeds the compiled kernel in a source file, so that users never fetch a separate .wasm.
import { readFileSync, writeFileSync } from "node:fs";

const base64 = readFileSync("build/kernel.wasm").toString("base64");
writeFileSync("src/kernel/binary.generated.ts", `export const KERNEL_BASE64: string =\n  "${base64}";\n`);
