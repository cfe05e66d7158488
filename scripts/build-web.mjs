// Builds the workbench as one HTML file, and the licence notices of all the code that dist/ bundles.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { leanLibraries } from "./bundle/libraries.mjs";

const ASSEMBLYSCRIPT = "node_modules/assemblyscript";
const outDir = "dist";
const read = (path) => readFileSync(path, "utf8");
const manifest = JSON.parse(read("package.json"));

/** The text of a bundle, and the folders of the packages that went into it. */
async function bundle(entryPoints, options = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints,
    outdir: outDir,
    write: false,
    bundle: true,
    minify: true,
    metafile: true,
    target: "es2022",
    plugins: [leanLibraries],
    ...options,
  });
  const files = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const packages = files.flatMap((file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  return { text: outputFiles[0].text, packages };
}

function licenceOf(folder) {
  const { name, version } = JSON.parse(read(join(folder, "package.json")));
  // The loader is published from AssemblyScript's repository, without a copy of its licence.
  const home = name === "@assemblyscript/loader" ? ASSEMBLYSCRIPT : folder;
  const files = readdirSync(home).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  if (files.length === 0) throw new Error(`${name} has no licence file to ship.`);
  const texts = files.sort().map((file) => read(join(home, file)).trim());
  return { label: `${name} ${version}`, text: texts.join("\n\n") };
}

/** Each licence once, under the packages that share it. */
function noticesOf(folders) {
  const labelsByText = new Map();
  // Parts of AssemblyScript's standard library are compiled into the kernel.
  for (const folder of new Set([...folders, ASSEMBLYSCRIPT].sort())) {
    const { label, text } = licenceOf(folder);
    labelsByText.set(text, [...(labelsByText.get(text) ?? []), label]);
  }
  const notices = [...labelsByText].map(([text, labels]) => `${labels.join("\n")}\n\n${text}`);
  const opening = `${manifest.name} bundles code from these packages, under the licences that follow them.`;
  return `${[opening, ...notices].join(`\n\n${"=".repeat(78)}\n`)}\n`;
}

/** Lets only the page's own script and workers run, and lets nothing make a request. */
function policyFor(script) {
  const hash = createHash("sha256").update(script).digest("base64");
  return [
    "default-src 'none'",
    `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

const entries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => join("src", path, "index.ts"));
const [page, worker, styles, library] = await Promise.all([
  bundle(["src/web/page/main.ts"]),
  bundle(["bench/workbench-worker.ts"]),
  bundle(["src/web/styles/main.css"]),
  // Made only to learn which packages the library and the command bundle.
  bundle([...entries, "src/cli/main.ts"], {
    platform: "node",
    format: "esm",
    minify: false,
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
  }),
]);
if (/<!--|<\/script/i.test(page.text)) throw new Error("The page's script cannot be inlined as it is.");

const assets = {
  worker: worker.text,
  example: read("examples/dow.csv"),
  // The page is often passed on alone, so it carries its own notices.
  notices: `${read("LICENSE")}\n${noticesOf([...page.packages, ...worker.packages])}`,
};
const insertions = {
  head: `<meta http-equiv="Content-Security-Policy" content="${policyFor(page.text)}" />
    <style>${styles.text}</style>`,
  version: manifest.version,
  scripts: `<script type="application/json" id="assets">${JSON.stringify(assets).replaceAll("<", "\\u003c")}</script>
    <script>${page.text}</script>`,
};
const html = read("src/web/index.html").replace(/<!-- insert (\w+) -->/g, (_, name) => insertions[name]);

mkdirSync(join(outDir, "web"), { recursive: true });
writeFileSync(join(outDir, "web", "index.html"), html);
writeFileSync(
  join(outDir, "THIRD-PARTY-NOTICES.txt"),
  noticesOf([...page.packages, ...worker.packages, ...library.packages]),
);
console.log(`Built ${join(outDir, "web", "index.html")}, ${Math.round(html.length / 1000)} kB.`);
