// What `garch web` does: it hands out one page, on loopback, and takes nothing in.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { badFlag } from "../request/errors.js";
import { fileError } from "./errors.js";
import { note, print } from "./output.js";
import { interruptible } from "./study-interrupt.js";

const LOOPBACK = "127.0.0.1";
const HIGHEST_PORT = 65535;
const PAGE = fileURLToPath(new URL("./web/index.html", import.meta.url));

const REFUSALS: Record<string, string> = { EADDRINUSE: "it is in use", EACCES: "permission is denied" };

function serving(page: Buffer): RequestListener {
  return ({ method, url = "" }, response) => {
    if (method !== "GET" && method !== "HEAD") response.writeHead(405, { Allow: "GET, HEAD" }).end();
    else if (!/^\/(index\.html)?(\?|$)/.test(url)) response.writeHead(404).end();
    else
      response
        .writeHead(200, { "Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-cache" })
        .end(page);
  };
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw badFlag(`Cannot serve on port ${port}: ${REFUSALS[code] ?? message}. Choose another with --port.`);
  }
}

export async function serveWorkbench(port: number): Promise<void> {
  if (!Number.isInteger(port) || port < 0 || port > HIGHEST_PORT)
    throw badFlag(`--port is ${port}, but must be a whole number from 0 to ${HIGHEST_PORT}.`);
  const page = await readFile(PAGE).catch((error: unknown) => {
    throw fileError(error, "read", PAGE);
  });
  const server = createServer(serving(page));
  await listen(server, port);
  await interruptible(async (signal) => {
    const { address, port } = server.address() as AddressInfo;
    print(`http://${address}:${port}/`);
    note(`Open that address in a browser. Ctrl-C stops.\nThe page also opens without a server: ${PAGE}`);
    await once(signal, "abort");
  });
  server.close();
  server.closeAllConnections();
}
