// The entry garch-wasm/queue: studies over many machines. It needs the optional packages bullmq and ioredis.

export { runQueuedStudy, type QueuedStudyOptions } from "./dispatcher.js";
export { startWorker, type QueueWorker, type WorkerOptions } from "./worker.js";
