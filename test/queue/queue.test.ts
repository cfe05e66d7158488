import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { inspect } from "node:util";
import { Queue } from "bullmq";
import { describe, expect, it, onTestFinished } from "vitest";
import { runQueuedStudy, startWorker } from "../../dist/queue.js";
import { runStudy } from "../../dist/study.js";
import { readAddress } from "../../src/queue/address.js";
import { QUEUE_NAME, repliesKey } from "../../src/queue/protocol.js";
import { garch, ROOT, scratchFolder, startGarch, study, untimed } from "../study/support.js";
import { freePort, PASSWORD, silentServer, startRedis, urlOf } from "./redis.js";

const PATIENT = { timeout: 60_000 };
const long = { ...study, replications: 1000, vary: { "model.params.shape": [4, 9] } };

async function workerHere(queue, options = {}) {
  const worker = await startWorker({ queue, workers: 1, ...options });
  onTestFinished(() => worker.close());
  return worker;
}

describe("a queued study", () => {
  it("equals the local one although a worker is killed with chunks in hand", async () => {
    const { queue, client } = await startRedis();
    const doomed = startGarch("worker", "--queue", queue, "--workers", "1");
    const onProgress = ({ completed }) => completed > 0 && doomed.child.kill("SIGKILL");
    const running = runQueuedStudy(long, { queue, onProgress, keepEstimates: true });
    await doomed.ended;
    expect(await client.llen(`bull:${QUEUE_NAME}:active`)).toBeGreaterThan(0);
    await workerHere(queue);
    expect(untimed(await running)).toEqual(untimed(await runStudy(long, { keepEstimates: true })));
  });

  it("runs between the two commands, which end by themselves and print no password", async () => {
    const { queue } = await startRedis();
    const worker = startGarch("worker", "--queue", queue, "--workers", "1");
    const args = ["study", join(ROOT, "test/fixtures/study/study-v1.json"), "--json"];
    const [queued, local] = await Promise.all([garch(...args, "--queue", queue), garch(...args)]);
    expect(untimed(JSON.parse(queued.stdout))).toEqual(untimed(JSON.parse(local.stdout)));
    worker.child.kill("SIGINT");
    const stopped = await worker.ended;
    expect([queued.code, stopped.code]).toEqual([0, 0]);
    expect(queued.stderr + stopped.stderr).not.toContain("s3cret");
  });

  it("keeps two runs apart, and outlasts a worker that is closed", async () => {
    const { queue } = await startRedis();
    const leaving = await workerHere(queue);
    let staying;
    const onProgress = ({ completed }) =>
      completed > 0 && (staying ??= leaving.close().then(() => workerHere(queue)));
    const results = await Promise.all(
      [1, 2].map((seed) => runQueuedStudy(long, { queue, seed, onProgress })),
    );
    await staying;
    for (const seed of [1, 2])
      expect(untimed(results[seed - 1])).toEqual(untimed(await runStudy(long, { seed })));
  });

  it("withdraws its chunks when it is aborted", async () => {
    const { queue, client } = await startRedis();
    const waiting = () => client.llen(`bull:${QUEUE_NAME}:wait`);
    const controller = new AbortController();
    const running = runQueuedStudy(study, { queue, signal: controller.signal });
    await expect.poll(waiting, PATIENT).toBeGreaterThan(0);
    controller.abort();
    await expect(running).rejects.toMatchObject({ name: "AbortError" });
    expect(await waiting()).toBe(0);
  });

  it("stops when Redis goes away, and goes on from its checkpoint with the same worker", async () => {
    const { port, queue, stop } = await startRedis();
    const troubles = [];
    await workerHere(queue, { onError: ({ message }) => troubles.push(message) });
    const checkpoint = join(scratchFolder(), "checkpoint");
    let stopped;
    const onProgress = ({ completed }) => completed > 0 && (stopped ??= stop());
    await expect(runQueuedStudy(long, { queue, checkpoint, onProgress })).rejects.toThrow(/^Lost Redis at/);
    await stopped;
    await expect.poll(() => troubles[0], PATIENT).toMatch(/^Trouble with Redis at/);
    await startRedis(port);
    const result = await runQueuedStudy(long, { queue, checkpoint });
    expect(result.timing.resumed).toBeGreaterThan(0);
    expect(untimed(result)).toEqual(untimed(await runStudy(long)));
  });

  it("is declined by a worker of another version", async () => {
    const { queue, client } = await startRedis();
    await workerHere(queue);
    await new Queue(QUEUE_NAME, { connection: client }).add("chunk", { engine: "0.0.0", run: "old" });
    const [, reply] = await client.blpop(repliesKey("old"), 60);
    expect(JSON.parse(reply).outcome.message).toMatch(/runs on 0\.0\.0\. Use one version/);
  });
});

describe("a Redis that loses work", () => {
  const queued = (client) =>
    expect.poll(() => client.llen(`bull:${QUEUE_NAME}:wait`), PATIENT).toBeGreaterThan(5);

  it.each([
    ["everything", "*"],
    ["the jobs alone", `bull:${QUEUE_NAME}:*-*`],
    ["the waiting list alone", `bull:${QUEUE_NAME}:wait`],
  ])("gets the chunks again after it has evicted %s", PATIENT, async (_, pattern) => {
    const { queue, client } = await startRedis();
    const running = runQueuedStudy(study, { queue });
    await queued(client);
    await client.del(await client.keys(pattern));
    await workerHere(queue);
    expect(untimed(await running)).toEqual(untimed(await runStudy(study)));
  });

  it("is given up, with the remedy, if it evicts them every time", PATIENT, async () => {
    const { queue, client } = await startRedis();
    const evicting = setInterval(() => client.flushall(), 50);
    onTestFinished(() => clearInterval(evicting));
    await expect(runQueuedStudy(study, { queue })).rejects.toThrow(/keep vanishing.*noeviction/);
  });

  it("stops the study, with the reason, when a worker may not write its reply", PATIENT, async () => {
    const { port, queue, client } = await startRedis();
    await client.acl("SETUSER", "limited", "on", ">word", "~bull:*", "&*", "+@all");
    await workerHere(`redis://limited:word@127.0.0.1:${port}`);
    await expect(runQueuedStudy(study, { queue })).rejects.toThrow(/workers keep failing.*NOPERM/);
  });

  it("stops the study, with the reason, when it is full", PATIENT, async () => {
    const { queue, client } = await startRedis();
    const running = runQueuedStudy(study, { queue });
    await queued(client);
    await client.config("SET", "maxmemory", "1");
    await expect(running).rejects.toThrow(/Cannot go on with Redis.*OOM/);
  });

  it("is outlasted when it closes idle connections, or all of them", PATIENT, async () => {
    const { queue, client } = await startRedis();
    await client.config("SET", "timeout", "1");
    const running = runQueuedStudy(study, { queue });
    for (let second = 0; second < 8; second++) await setTimeout(500).then(() => client.ping());
    await client.client("KILL", "TYPE", "normal");
    await workerHere(queue);
    expect(untimed(await running)).toEqual(untimed(await runStudy(study)));
  });
});

describe("a Redis that cannot be used", () => {
  async function expectUnavailable(queue, message) {
    for (const attempt of [runQueuedStudy(study, { queue }), startWorker({ queue })].map((each) =>
      each.catch((e) => e),
    )) {
      const error = await attempt;
      expect(error).toMatchObject({ code: "queue-unavailable", message: expect.stringMatching(message) });
      expect(inspect(error, { depth: 9 })).not.toContain("s3cret");
    }
  }

  it("is reported when nothing listens, by the commands too", async () => {
    const queue = urlOf(await freePort());
    await expectUnavailable(queue, /^Cannot reach Redis at redis:\/\/127\.0\.0\.1:\d+: .*ECONNREFUSED/);
    for (const command of [["worker"], ["study", "shittu-ibi"]])
      expect(await garch(...command, "--queue", queue)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining("Cannot reach"),
      });
  });

  it("is reported when it never answers", async () => {
    const { port, close } = await silentServer();
    await expectUnavailable(urlOf(port), /does not answer/);
    await close();
  });

  it("is reported when the password is wrong or missing", async () => {
    const { port } = await startRedis();
    await expectUnavailable(urlOf(port, "not-s3cret"), /WRONGPASS/);
    await expectUnavailable(`redis://127.0.0.1:${port}`, /NOAUTH/);
  });
});

describe("an address", () => {
  it("is taken apart", () => {
    expect(readAddress("rediss://me:a%2Fb@[::1]:7000/2")).toEqual({
      shown: "rediss://[::1]:7000",
      options: { host: "::1", port: 7000, db: 2, username: "me", password: "a/b", tls: {} },
    });
  });

  it.each([
    undefined,
    "",
    "redis://",
    "host:6379",
    "http://host",
    `redis://:${PASSWORD}@host`,
    "redis://me:1/s3cret@host",
  ])("has no default, and is not quoted when it is %j", (url) =>
    expect(() => readAddress(url)).toThrow(/^options\.queue must be a Redis address(?!.*s3cret)/),
  );
});
