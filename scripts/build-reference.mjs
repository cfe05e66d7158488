// Writes the API reference from the doc comments, one page for each entry of the package.
//   node scripts/build-reference.mjs [FOLDER]
// The folder is docs/api unless given. It exits with 1 if an exported function has no description.
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import { Application, Converter, makeRecursiveVisitor, ReflectionKind } from "typedoc";
import { MarkdownTheme } from "typedoc-plugin-markdown";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** By the name of its page: what an entry holds, and the page of the manual that explains it. */
const ENTRIES = {
  index: ["Fitting, tests, forecasts, risk, backtests and simulation", "[Tutorial](../tutorial.md)"],
  multivariate: ["Correlation models and portfolios", "[Portfolios](../portfolios.md)"],
  io: ["Reading files of prices or returns", "[Reading files](../files.md)"],
  report: ["HTML reports, tables and plots", "[Reports](../reports.md)"],
  study: ["Monte Carlo studies on threads", "[Studies](../studies.md)"],
  queue: ["Studies on many machines", "[Many machines](../studies.md#many-machines)"],
};
const importPath = (name) => (name === "index" ? "garch-wasm" : `garch-wasm/${name}`);

/** Declarations that signatures and fields refer to, but that no entry exports. */
const unexported = new Set();

/** Calls `visit` on every named type within a reflection. */
function forEachReference(reflection, visit) {
  const within = (inner) => forEachReference(inner, visit);
  const visitor = makeRecursiveVisitor({ reference: visit, reflection: (type) => within(type.declaration) });
  reflection.type?.visit(visitor);
  const { children, signatures, indexSignatures, parameters } = reflection;
  [children, signatures, indexSignatures, parameters].flatMap((list) => list ?? []).forEach(within);
}

/** Documents each such declaration on the page of the first entry that needs it. */
function addUnexported(context) {
  const [program] = context.programs;
  context.setActiveProgram(program);
  for (const entry of entriesOf(context.project)) {
    const add = ({ reflection, symbolId, refersToTypeParameter }) => {
      if (reflection || refersToTypeParameter || symbolId?.packageName !== "garch-wasm") return;
      // These only make an editor offer names.
      if (/parameter-names\.ts$/.test(symbolId.packagePath) || symbolId.qualifiedName === "CodeChecks")
        return;
      const name = program
        .getSourceFile(resolve(ROOT, symbolId.packagePath))
        .statements.flatMap((statement) => statement.declarationList?.declarations ?? [statement])
        .find((declaration) => declaration.name?.text === symbolId.qualifiedName)?.name;
      const symbol = name && context.checker.getSymbolAtLocation(name);
      if (!symbol || context.getReflectionFromSymbol(symbol)) return;
      context.converter.convertSymbol(context.withScope(entry), symbol);
      const added = context.getReflectionFromSymbol(symbol);
      unexported.add(added);
      forEachReference(added, add);
    };
    forEachReference(entry, add);
  }
  context.setActiveProgram(undefined);
}

function entriesOf(project) {
  return Object.keys(ENTRIES).map((page) => project.children.find(({ name }) => name === page));
}

const plain = (type) => String(type).replaceAll("<ArrayBufferLike>", "");
const isOptional = ({ flags, defaultValue }) => flags.isOptional || defaultValue !== undefined;
const nameOf = (member) => member.name + (isOptional(member) ? "?" : "");

function generics({ typeParameters }) {
  const texts = typeParameters?.map(
    ({ name, type, default: usual }) =>
      name + (type ? ` extends ${type}` : "") + (usual ? ` = ${usual}` : ""),
  );
  return texts ? `<${texts.join(", ")}>` : "";
}

function callOf(signature) {
  const parameters = (signature.parameters ?? []).map((own) => `${nameOf(own)}: ${plain(own.type)}`);
  return `${generics(signature)}(${parameters.join(", ")}): ${plain(signature.type)}`;
}

/** A declaration as TypeScript. Interfaces and classes have a table of their fields instead. */
function codeOf(member) {
  if (member.kindOf(ReflectionKind.Function))
    return member.signatures.map((signature) => `function ${member.name}${callOf(signature)};`).join("\n");
  if (member.kindOf(ReflectionKind.Variable)) return `const ${member.name}: ${plain(member.type)};`;
  return member.type && `type ${member.name}${generics(member)} = ${plain(member.type)};`;
}

/** By declaration, laid out by Prettier. That is asynchronous, which a theme cannot be. */
const formatted = new Map();

const codeBlock = (code) => `\`\`\`ts\n${code.trim()}\n\`\`\``;
const paragraphs = (...texts) => texts.flat().filter(Boolean).join("\n\n");
const table = (headings, rows) =>
  [headings, headings.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
const cell = (text) =>
  text
    .replace(/\s+/g, " ")
    .replace(/(?<!\\)\|/g, "\\|")
    .trim();
const commentOf = (member) => member.comment ?? member.signatures?.find(({ comment }) => comment)?.comment;

/** The usual theme gives every parameter list, result and example a heading of its own. This one leaves those out. */
class CompactTheme extends MarkdownTheme {
  render(page) {
    this.context = this.getRenderContext(page);
    return `${page.model.isProject() ? this.overview() : this.entry(page.model)}\n`;
  }

  overview() {
    const rows = Object.entries(ENTRIES).map(([name, about]) => [
      `[${importPath(name)}](${name}.md)`,
      ...about,
    ]);
    return paragraphs(
      "# API reference",
      table(["Import from", "For", "Explained in"], rows),
      "These pages are made from the doc comments by `node scripts/build-reference.mjs`. Their examples are fragments, " +
        "in which names such as `returns` and `result` stand for your own values. The [tutorial](../tutorial.md) has a whole program.",
    );
  }

  entry({ name, children }) {
    const [subject, guide] = ENTRIES[name];
    const exported = children.filter((member) => !unexported.has(member));
    const isValue = (member) => member.kindOf([ReflectionKind.Function, ReflectionKind.Variable]);
    const values = exported.filter(isValue);
    const section = (title, members, note) =>
      members.length > 0 && paragraphs(`## ${title}`, note, members.map(this.member, this));
    return paragraphs(
      `# ${importPath(name)}`,
      `${subject}. See also ${guide} and the [other entries](README.md).`,
      values.map(this.link, this).join(" · "),
      section("Functions", values),
      section(
        "Types",
        exported.filter((member) => !isValue(member)),
      ),
      section(
        "Supporting types",
        children.filter((member) => unexported.has(member)),
        "These describe parts of the above, and cannot be imported by name.",
      ),
    );
  }

  /** Each heading has an anchor of its own, since names such as `fit` and `Fit` would share one. */
  anchor(member) {
    const prefix = member.kindOf([ReflectionKind.Function, ReflectionKind.Variable]) ? "" : "type-";
    return prefix + member.name.toLowerCase();
  }

  link(member) {
    const page = member.parent === this.context.page.model ? "" : `${member.parent.name}.md`;
    return `[\`${member.name}\`](${page}#${this.anchor(member)})`;
  }

  /** Links to the documented types that a reflection names. */
  linksIn(reflection) {
    const targets = new Set();
    forEachReference(reflection, ({ reflection: target }) => {
      if (target?.parent?.kindOf(ReflectionKind.Module)) targets.add(target);
    });
    return [...targets].map(this.link, this);
  }

  text(parts = []) {
    const textOf = ({ text, target }) => (target?.parent ? this.link(target) : text);
    return parts.map(textOf).join("").trim();
  }

  member(member) {
    const comment = commentOf(member);
    const tags = (name) => comment?.getTags(name).map(({ content }) => this.text(content)) ?? [];
    const code = formatted.get(member);
    const links = code ? this.linksIn(member) : [];
    const parameters = (member.signatures?.[0].parameters ?? []).filter((own) => own.comment);
    const examples = tags("@example").map((example) => example.replace(/^```\w*\n|\n```$/g, ""));
    return paragraphs(
      `### ${this.anchor(member).startsWith("type-") ? `type ${member.name}` : member.name}`,
      code && codeBlock(code),
      this.text(comment?.summary),
      parameters.map((own) => `- \`${own.name}\`: ${this.text(own.comment.summary)}`).join("\n"),
      tags("@returns").map((text) => `Returns ${text}`),
      tags("@throws").map((text) => `Throws ${text}`),
      this.fields(member),
      examples.length > 0 && codeBlock(examples.join("\n")),
      links.length > 0 && `Types: ${links.join(", ")}`,
    );
  }

  fields({ children = [] }) {
    const fields = children.filter(
      (field) => !field.kindOf(ReflectionKind.Constructor) && !field.flags.isStatic,
    );
    const rows = fields.map((field) => {
      const type = field.signatures ? callOf(field.signatures[0]) : plain(field.type);
      const links = this.linksIn(field);
      const isLink = links.length === 1 && links[0].startsWith(`[\`${type.replace(/\[\]$/, "")}\`]`);
      const meaning = [this.text(commentOf(field)?.summary)];
      if (links.length > 0 && !isLink) meaning.push(`See ${links.join(", ")}.`);
      const shown = isLink ? links[0].replace(/`.*`/, `\`${type}\``) : `\`${type.replaceAll("`", "'")}\``;
      return [`\`${nameOf(field)}\``, shown, meaning.join(" ")].map(cell);
    });
    return rows.length > 0 && table(["Field", "Type", "Meaning"], rows);
  }
}

const out = resolve(process.argv[2] ?? resolve(ROOT, "docs/api"));
const app = await Application.bootstrapWithPlugins({
  entryPoints: Object.keys(ENTRIES).map((name) =>
    resolve(ROOT, name === "index" ? "src" : `src/${name}`, "index.ts").replaceAll("\\", "/"),
  ),
  tsconfig: resolve(ROOT, "tsconfig.json"),
  plugin: ["typedoc-plugin-markdown"],
  out,
  theme: "compact",
  router: "module",
  readme: "none",
  sort: ["source-order"],
  disableGit: true,
  disableSources: true,
  excludeExternals: true,
  skipErrorChecking: true,
  logLevel: "Warn",
});
app.renderer.defineTheme("compact", CompactTheme);
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, addUnexported, 1000);

const project = await app.convert();
if (!project) process.exit(1);
for (const entry of entriesOf(project)) {
  entry.children.sort((a, b) => a.name.localeCompare(b.name, "en"));
  for (const member of entry.children) {
    const code = codeOf(member);
    if (code) formatted.set(member, await format(code, { parser: "typescript", printWidth: 100 }));
    if (
      member.kindOf(ReflectionKind.Function) &&
      !unexported.has(member) &&
      !commentOf(member)?.summary.length
    )
      app.logger.error(`${member.name}, in ${importPath(entry.name)}, has no description.`);
  }
}
if (!app.logger.hasErrors()) await app.generateOutputs(project);
process.exitCode = app.logger.hasErrors() ? 1 : 0;
