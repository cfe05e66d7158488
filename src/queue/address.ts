// The address of a Redis server. It may hold a password, so messages use `shown` and never the URL itself.
import { GarchError } from "../input/error.js";

export interface Address {
  /** The scheme, host and port. */
  shown: string;
  options: { host: string; port: number; db: number; username?: string; password?: string; tls?: object };
}

const USUAL_PORT = 6379;

function parseUrl(text: string): Address | undefined {
  const { protocol, hostname, port, pathname, username, password, search, hash } = new URL(text);
  const isRedis = protocol === "redis:" || protocol === "rediss:";
  // Anything after the database may be the rest of a password with an unescaped / ? or #.
  if (!isRedis || hostname === "" || !/^\/?\d*$/.test(pathname + search + hash)) return undefined;
  return {
    shown: `${protocol}//${hostname}:${port || USUAL_PORT}`,
    options: {
      host: hostname.replace(/^\[(.*)\]$/, "$1"),
      port: Number(port || USUAL_PORT),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || undefined,
      tls: protocol === "rediss:" ? {} : undefined,
    },
  };
}

export function readAddress(url: unknown): Address {
  try {
    const address = typeof url === "string" ? parseUrl(url) : undefined;
    if (address) return address;
  } catch {
    // The parser's own error would quote the password.
  }
  throw new GarchError(
    "invalid-option",
    "options.queue must be a Redis address, redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS. There is no default. Percent-encode any / ? # or % in the password.",
  );
}

/** The client's error is not kept as a cause, since it carries the arguments of the command that failed. */
export function unavailable(
  { shown, options: { password } }: Address,
  what: string,
  error: unknown,
): GarchError {
  const { message, code } = error as NodeJS.ErrnoException;
  const reason = (message || code || "no answer").replace(/\.$/, "");
  const safe = password ? reason.replaceAll(password, "***") : reason;
  return new GarchError("queue-unavailable", `${what} Redis at ${shown}: ${safe}.`);
}
