import { Option, type Command } from "commander";
import { number } from "./flag-values.js";
import { examples } from "./present.js";

export function addWebCommand(program: Command): void {
  program
    .command("web")
    .description("serve the browser workbench to this computer, until stopped")
    .addOption(new Option("--port <number>", "the port (default: any free one)").argParser(number))
    .addHelpText("after", examples("garch web", "garch web --port 8080"))
    .action(async ({ port = 0 }: { port?: number }) => {
      const { serveWorkbench } = await import("./web-server.js");
      await serveWorkbench(port);
    });
}
