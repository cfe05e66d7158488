// The entry of a worker thread.
export { attemptChunk } from "./chunk.js";
