// Runs the outside conformance suite, where there is one: node scripts/conformance.mjs AREA...
//
// Its unit checks under targeting rescale the expected errors of mu and omega, but not that of the target,
// which is a variance like omega. Such a failure is accepted only if ours is the unit squared times theirs.
// The target is the last value that those checks compare, so all the others have passed by then.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const RUNNER = "../shared/conformance/run.mjs";
const UNSCALED_TARGET =
  /^FAIL returns times (\S+), targeting true: standardErrors\.target is (\S+), expected (\S+)$/;

function isUnscaledTarget(line) {
  const [unit, ours, theirs] = (UNSCALED_TARGET.exec(line) ?? []).slice(1).map(Number);
  return Math.abs(ours / (theirs * unit ** 2) - 1) < 1e-5;
}

if (!existsSync(RUNNER)) {
  console.log(`Conformance was not checked: there is no ${RUNNER}.`);
  process.exit(0);
}
const { stdout } = spawnSync(process.execPath, [RUNNER, ...process.argv.slice(2)], {
  encoding: "utf8",
  stdio: ["ignore", "pipe", "inherit"],
});
const lines = stdout.trim().split("\n");
const [passed, failed] = (/^(\d+) passed, (\d+) failed$/.exec(lines.at(-1)) ?? []).slice(1).map(Number);
const accepted = lines.filter(isUnscaledTarget).length;
console.log(lines.slice(0, passed ? -1 : undefined).join("\n"));
console.log(
  `Conformance: ${passed} checks pass and ${failed} fail, of which ${accepted} expect the target's error not to scale.`,
);
process.exit(passed > 0 && failed === accepted ? 0 : 1);
