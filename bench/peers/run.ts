// Drivers for gretl and R. Each peer times its own calls, inside its own process.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** The seconds per call and what the peer found, or the Debian packages that are missing. */
export type PeerRun = { seconds: number; values: number[] } | { missing: string };

function run(command: string, args: string[], packages: string): PeerRun {
  const { error, status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8" });
  if (
    error ||
    status === 127 ||
    /b-g\.gdt.*(not found|open)|open.*b-g\.gdt.*not/is.test(status ? stdout + stderr : "")
  )
    return { missing: packages };
  const line = /^result (.*)$/m.exec(stdout);
  if (!line) throw new Error(`${command} gave no result:\n${stdout}${stderr}`);
  const [seconds, ...values] = line[1].trim().split(/\s+/).map(Number);
  return { seconds, values };
}

export function runGretl(): PeerRun {
  return run("gretlcli", ["-b", resolve("bench/peers/gretl.inp")], "gretl and gretl-data");
}

export function runR(task: "tseries" | "fGarch" | "rged" | "rsstd", returns?: Float64Array): PeerRun {
  const folder = mkdtempSync(join(tmpdir(), "garch-bench-"));
  const file = join(folder, "returns.txt");
  try {
    if (returns) writeFileSync(file, returns.join("\n"));
    return run(
      "Rscript",
      ["bench/peers/peers.R", task, ...(returns ? [file] : [])],
      task === "tseries" ? "r-cran-tseries" : "r-cran-fgarch",
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
