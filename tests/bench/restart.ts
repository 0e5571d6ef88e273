// What checkpoints save: the time to be up to date again, beside recomputing from the first record.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { adminToken, Station } from "../support/station";
import { median, printRow, secondsOf } from "./measure";
import { batches, batchSize, send } from "./workload";

const batchCount = 4000;
const rounds = 3;
const rover = "/sessions/bench/rovers/r";

async function medianSeconds(prepare, work) {
  const seconds = [];
  for (let round = 0; round < rounds; round++) {
    await prepare();
    seconds.push(await secondsOf(() => work(round)));
  }
  return median(seconds);
}

export async function benchRestart() {
  const records = batchCount * batchSize;
  console.log(
    `Catching up on a log of ${records.toLocaleString("en")} records; median of ${rounds}`,
  );
  const station = await Station.start();
  const settled = () => station.call("GET", `${rover}?settled=true`);
  const restart = () => station.start().then(settled);
  try {
    await send(`${station.url}/api/v1${rover}/telemetry`, batches(0, batchCount, JSON.stringify), {
      Authorization: `Bearer ${adminToken}`,
    });
    const { state } = await settled();
    const late = await medianSeconds(settled, (round) =>
      station.push("bench", "r", [{ t: state.t - 60.05 - round, wheel: { v: 0.5 } }]),
    );
    const warm = await medianSeconds(() => station.kill(), restart);
    const cold = await medianSeconds(async () => {
      await station.kill();
      rmSync(join(station.data, "cache"), { recursive: true });
    }, restart);
    printRow("", "ms", "ratio");
    printRow("restart with no checkpoints", 1000 * cold, 1);
    printRow("restart after a crash", 1000 * warm, warm / cold);
    printRow("a record a minute late", 1000 * late, late / cold);
  } finally {
    await station.close();
  }
}
