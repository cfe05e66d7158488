import { Option } from "commander";
import { number } from "./flag-values.js";
import type { Subcommand } from "./present.js";

export const webCommand: Subcommand = {
  name: "web",
  description: "serve the browser workbench to this computer, until stopped",
  options: [new Option("--port <number>", "the port (default: any free one)").argParser(number)],
  examples: ["garch web", "garch web --port 8080"],
  action: async ({ port = 0 }: { port?: number }) => {
    const { serveWorkbench } = await import("./web-server.js");
    await serveWorkbench(port);
  },
};
