// Loads the optional packages and connects to Redis, or says promptly why not.
import type { Redis, RedisOptions } from "ioredis";
import { GarchError } from "../input/error.js";
import { unavailable, type Address } from "./address.js";

const CONNECT_MILLISECONDS = 4000;
/** Redis may close a connection that has been idle for as little as a second. */
const PING_MILLISECONDS = 500;

async function loadPeer<T>(name: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    if (!String((cause as NodeJS.ErrnoException).code).endsWith("MODULE_NOT_FOUND")) throw cause;
    throw new GarchError(
      "queue-unavailable",
      `A queue needs the optional package ${name}, which is not installed. Run: npm install bullmq ioredis`,
      { cause },
    );
  }
}

export function loadBullMQ(): Promise<typeof import("bullmq")> {
  return loadPeer("bullmq", () => import("bullmq"));
}

/** Resolves once the server has answered. The first attempt is the only one, whatever `options` say of later ones. */
export async function connect(address: Address, options: RedisOptions): Promise<Redis> {
  const { Redis } = await loadPeer("ioredis", () => import("ioredis"));
  const client = new Redis({ ...address.options, ...options, lazyConnect: true, disconnectTimeout: 100 });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      // A listener also keeps the client from printing later errors, which reach the commands that they fail.
      client.on("error", reject);
      timer = setTimeout(reject, CONNECT_MILLISECONDS, new Error("it does not answer"));
      client
        .connect()
        .then(() => client.ping())
        .then(resolve, reject);
    });
    return client;
  } catch (error) {
    client.disconnect();
    throw unavailable(address, "Cannot reach", error);
  } finally {
    clearTimeout(timer);
  }
}

/** Until the function that it returns is called. */
export function keepAlive(client: Redis): () => void {
  const ping = (): unknown => client.status === "ready" && client.ping().catch(() => {});
  const timer = setInterval(ping, PING_MILLISECONDS).unref();
  return () => clearInterval(timer);
}
