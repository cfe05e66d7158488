// The installed tarball on the later long-term releases of Node, whose binaries come from the npm registry.
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { smokeTests } from "./smoke.js";
import { install, INSTALL_TIMEOUT, pack, run, scratchFolder } from "./support.js";

const VERSIONS = ["22.24.0", "24.24.0", "26.15.1"];
const BINARIES = `node-${process.platform}-${process.arch}`;

const folder = scratchFolder();
const app = join(folder, "app");
beforeAll(() => install(app, pack(folder)), INSTALL_TIMEOUT);

describe.each(VERSIONS)("on Node %s", (version) => {
  const home = join(folder, version);
  const node = join(home, "node_modules", BINARIES, "bin", "node");
  beforeAll(() => install(home, `${BINARIES}@${version}`), INSTALL_TIMEOUT);

  test("that long-term release is what runs", () => {
    const said = run(app, node, "--print", "`${process.version} ${typeof process.release.lts}`");
    expect(said.trim()).toBe(`v${version} string`);
  });

  smokeTests(app, node);
});
