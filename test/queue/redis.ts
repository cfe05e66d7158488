import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { scratchFolder } from "../study/support.js";

export const PASSWORD = "s3cret/word";

export const urlOf = (port, password = PASSWORD) =>
  `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;

/** A loopback server that accepts connections and never answers. */
export async function silentServer() {
  const server = createServer((socket) => socket.resume()).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { port: server.address().port, close: () => new Promise((resolve) => server.close(resolve)) };
}

export async function freePort() {
  const { port, close } = await silentServer();
  await close();
  return port;
}

/** A real server for one test. Without redis-server on the path, that test fails. */
export async function startRedis(wanted) {
  const port = wanted ?? (await freePort());
  const settings = { port, bind: "127.0.0.1", save: "", requirepass: PASSWORD, dir: scratchFolder() };
  const server = spawn(
    "redis-server",
    Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]),
  );
  onTestFinished(() => void server.kill("SIGKILL"));
  await new Promise((resolve, reject) => {
    let log = "";
    server.stdout.on("data", (text) => /ready to accept/i.test((log += text)) && resolve());
    server.on("error", (cause) => reject(new Error("These tests need redis-server installed.", { cause })));
    server.on("exit", () => reject(new Error(`redis-server ended:\n${log}`)));
  });
  const client = new Redis(urlOf(port), { retryStrategy: () => null }).on("error", () => {});
  onTestFinished(() => client.disconnect());
  const stop = () => (server.kill("SIGKILL"), once(server, "exit"));
  return { port, queue: urlOf(port), client, stop };
}
