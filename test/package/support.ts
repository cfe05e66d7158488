import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const INSTALL_TIMEOUT = 600_000;

/** Gives the standard output, and throws with all the output if the program fails. */
export function run(cwd, program, ...args) {
  // npm hands its own settings to what it runs, and they would point a nested npm at the checkout.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_config_local_prefix|npm_package_.*|NODE_ENV)$/.test(name),
    ),
  );
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${error ?? stdout + stderr}`);
  return stdout;
}

/** One of the checkout's development tools. */
export const tool = (name) => join(ROOT, "node_modules", ".bin", name);

/** A folder outside the checkout, so that nothing resolves to the checkout's node_modules. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "garch-package-"));
  afterAll(() => rmSync(folder, { recursive: true }), INSTALL_TIMEOUT);
  return folder;
}

/** Packs dist/ as it stands, and gives the tarball's path. */
export function pack(folder) {
  const [{ filename }] = JSON.parse(
    run(ROOT, "npm", "pack", "--ignore-scripts", "--json", "--pack-destination", folder),
  );
  return join(folder, filename);
}

/** Commits the working tree, which holds nothing built, to a new repository, and gives its URL. */
export function repository(folder) {
  const copy = join(folder, "repository");
  const files = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((file) => file && existsSync(join(ROOT, file))))
    cpSync(join(ROOT, file), join(copy, file));
  run(copy, "git", "init");
  run(copy, "git", "add", ".");
  run(copy, "git", "-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "-qm", "Snapshot");
  return `git+${pathToFileURL(copy)}`;
}

export function install(app, source) {
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run(app, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
}

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

export const MODEL = {
  distribution: "t",
  params: { mu: 0, omega: 0.05, alpha1: 0.1, beta1: 0.85, shape: 6 },
};
