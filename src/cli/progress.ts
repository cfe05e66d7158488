// The progress of a study or a bootstrap on standard error: a bar on a terminal, and a line now and then in a log.
import cliProgress from "cli-progress";
import type { Progress } from "../study/types.js";
import { note } from "./output.js";

const LOG_MILLISECONDS = 10_000;

/** Such as "42s", "3m 05s" or "2h 10m". */
export function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole}s`;
  const [count, large, small] = whole < 3600 ? [whole, "m", "s"] : [Math.ceil(whole / 60), "h", "m"];
  return `${Math.floor(count / 60)}${large} ${String(count % 60).padStart(2, "0")}${small}`;
}

export function progressBar(): { show(progress: Progress): void; stop(): void } {
  const bar = new cliProgress.SingleBar({
    format: "[{bar}] {percentage}%  {value}/{total} replications  {left}",
    barsize: 24,
    stream: process.stderr,
    // The terminal's settings stay as they are, so even a killed run leaves nothing to restore.
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: LOG_MILLISECONDS,
  });
  let started = false;
  return {
    show({ completed, total, remainingSeconds }) {
      const left = remainingSeconds === null ? "starting" : `${duration(remainingSeconds)} left`;
      if (started) return bar.update(completed, { left });
      if (completed > 0) note(`The checkpoint holds ${completed} of ${total} replications.`);
      bar.start(total, completed, { left });
      started = true;
    },
    stop: () => bar.stop(),
  };
}

/** A bootstrap that is over by then shows nothing. */
const QUIET_MILLISECONDS = 500;

/** A bootstrap keeps the thread, so the bar's timer would never fire. This draws a line from the refits themselves. */
export function refitProgress(): (completed: number, total: number) => void {
  const { isTTY } = process.stderr;
  let [started, due] = [0, 0];
  return (completed, total) => {
    const now = performance.now();
    if (completed === 1) [started, due] = [now, now + QUIET_MILLISECONDS];
    const last = completed === total;
    if (last ? now < started + QUIET_MILLISECONDS : now < due) return;
    due = now + (isTTY ? 100 : LOG_MILLISECONDS);
    const left = last
      ? "done"
      : `${duration((((now - started) / 1000) * (total - completed)) / completed)} left`;
    const line = `Bootstrap: ${completed}/${total} refits, ${left}`;
    if (isTTY) process.stderr.write(`\r${line.padEnd(50)}${last ? "\n" : ""}`);
    else note(line);
  };
}
