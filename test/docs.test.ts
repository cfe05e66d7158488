// Runs the samples of the README and the manual as their reader would, and checks their outputs and links.
// Each page starts in an empty project that has only the package installed, and nothing is added to a sample.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

const read = (file: string): string => readFileSync(file, "utf8");
const manifest: { files: string[]; bin: { garch: string }; scripts: Record<string, string> } = JSON.parse(
  read("package.json"),
);
const pagesIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".md"))
    .map((name) => `${folder}/${name}`);
const pages = ["README.md", ...pagesIn("docs")];

interface Sample {
  language: string;
  code: string;
  /** The `text` block that follows it. */
  output?: string;
}

function samplesOf(text: string): Sample[] {
  const blocks = [...text.matchAll(/^```([^\n]*)\n(.*?)^```$/gms)];
  return blocks
    .map(([, language, code], i) => ({
      language,
      code,
      output: blocks[i + 1]?.[1] === "text" ? blocks[i + 1][2] : undefined,
    }))
    .filter(({ language }) => language === "js" || language === "sh");
}

/** These install, build or serve, which test/package, test/web and test/queue cover. */
const TESTED_ELSEWHERE = /^npm |^npx garch (web|worker)|^npx garch .*--queue/;

function commandsOf(code: string): string[] {
  const lines = code.replaceAll("\\\n", " ").split("\n");
  return lines.filter((line) => line !== "" && !TESTED_ELSEWHERE.test(line));
}

/** As after `npm install`, the package's files are under node_modules and nowhere else. */
function installIn(project: string): void {
  const installed = join(project, "node_modules/garch-wasm");
  mkdirSync(installed, { recursive: true });
  const shipped = new Set(manifest.files.map((pattern) => pattern.split("/")[0]));
  cpSync("package.json", join(installed, "package.json"));
  if (shipped.has("examples")) cpSync("examples", join(installed, "examples"), { recursive: true });
  // Through a link, the code finds its dependencies in this repository.
  symlinkSync(resolve("dist"), join(installed, "dist"), "junction");
}

/** `npx` finds the project's own command and never fetches one. A bare `garch` is not on the reader's path. */
const SHELL = `set -e
npx() { [ "$1" = garch ] && shift && "${process.execPath}" node_modules/garch-wasm/${manifest.bin.garch} "$@"; }
garch() { echo "garch: not found; write npx garch" >&2; return 127; }
exec 2>&1
`;

/** Gives all that the sample prints. */
function run(project: string, { language, code }: Sample): string {
  const [command, file, program] =
    language === "js"
      ? [process.execPath, "sample.mjs", code]
      : ["sh", "sample.sh", SHELL + commandsOf(code).join("\n")];
  writeFileSync(join(project, file), program);
  const { status, stdout, stderr } = spawnSync(command, [file], {
    cwd: project,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  expect(status, `${code}\n${(stdout + stderr).slice(-2000)}`).toBe(0);
  return stdout + stderr;
}

/** The quoted lines that do not start a printed one, in their order. Spacing is free, and "…" stands for a cut. */
function misquoted(quoted: string, printed: string): string[] {
  const linesOf = (text: string): string[] =>
    text.split("\n").map((line) => `${line.trim().replace(/ +/g, " ")} `);
  const lines = linesOf(printed);
  let next = 0;
  return linesOf(quoted).filter((line) => {
    if (line === " " || line === "… ") return false;
    const found = lines.findIndex((own, i) => i >= next && own.startsWith(line));
    if (found >= 0) next = found + 1;
    return found < 0;
  });
}

const [setUp] = samplesOf(read("docs/tutorial.md"));
const runnable = pages
  .map((page) => ({
    page,
    samples: samplesOf(read(page)).filter(
      ({ language, code }) => language === "js" || commandsOf(code).length > 0,
    ),
  }))
  .filter(({ samples }) => samples.length > 0);

describe.each(runnable)("the samples of $page", ({ page, samples }) => {
  let project: string;
  beforeAll(() => {
    project = mkdtempSync(join(tmpdir(), "garch-docs-"));
    installIn(project);
    if (read(page).includes("](tutorial.md#set-up)")) run(project, setUp);
  });
  afterAll(() => rmSync(project, { recursive: true }));

  it.each(samples.map((sample, i) => [i + 1, sample] as const))(
    "run and print what is quoted: %s",
    (_, sample) => {
      const printed = run(project, sample);
      expect(misquoted(sample.output ?? "", printed), printed.slice(0, 8000)).toEqual([]);
    },
  );
});

it("notices a wrong figure, a cut figure and a wrong order in a quoted output", () => {
  const printed = "alpha  0.125  0.5\nbeta   0.750  0.1\n";
  expect(misquoted("alpha 0.125\n…\nbeta 0.750 0.1", printed)).toEqual([]);
  for (const quoted of ["alpha 0.126", "alpha 0.12", "beta 0.750\nalpha 0.125"])
    expect(misquoted(quoted, printed)).toHaveLength(1);
});

it("names only npm scripts that exist", () => {
  const named = pages.flatMap((page) =>
    [...read(page).matchAll(/\bnpm run ([\w:]+)/g)].map(([, name]) => name),
  );
  expect(named).toContain("bench");
  expect(named.filter((name) => !(name in manifest.scripts))).toEqual([]);
});

it("takes the README's speeds from the performance page", () => {
  const figuresIn = (text: string): string[] => text.match(/[\d.]+(×| [nµm]?s\b)/g) ?? [];
  const quoted = figuresIn(read("README.md").split("## Speed")[1].split("\n## ")[0]);
  const measured = figuresIn(read("docs/performance.md"));
  expect(quoted).not.toEqual([]);
  expect(quoted.filter((figure) => !measured.includes(figure))).toEqual([]);
});

it.each([...pages, ...pagesIn("docs/api")])("%s links only to what exists", (page) => {
  const anchorsOf = (file: string): string[] =>
    [...read(file).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
