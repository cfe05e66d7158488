import { byId } from "./dom.js";

/** What the build embeds: the workers' source, the Dow Jones file and the licence notices. */
export const assets = JSON.parse(byId("assets").textContent) as Record<
  "worker" | "example" | "notices",
  string
>;
