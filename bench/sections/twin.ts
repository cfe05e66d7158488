import { columnsOf, type Table } from "../../src/display/table.js";
import { contests } from "../against-twin.js";
import { dem2gbp, duration, ratio, timeInTurns } from "../measure.js";

export function twin(): Table {
  const rows = contests(dem2gbp).map((contest) => {
    contest.prepare();
    const [ours, theirs] = timeInTurns([contest.kernel, contest.twin], 0.3, 6);
    return [
      contest.name,
      duration(ours / contest.size),
      duration(theirs / contest.size),
      ratio(theirs / ours),
    ];
  });
  return {
    title: "Against the pure-JavaScript twin, per observation or draw",
    columns: columnsOf(["Work", "WebAssembly", "JavaScript", "Speed-up"]),
    rows,
  };
}
