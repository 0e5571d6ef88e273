// Uplink, with inference on, beside InfluxDB storing the same numbers.
import assert from "node:assert/strict";
import { adminToken, Station } from "../support/station";
import { findInfluxd, lineProtocol, startInfluxd } from "./influxdb";
import { cpuSeconds, median, peakMegabytes, printRow, secondsOf } from "./measure";
import { batches, batchSize, send } from "./workload";

const rovers = ["r0", "r1", "r2", "r3"];
const batchesEach = 1000;
const records = rovers.length * batchesEach * batchSize;
const rounds = 3;

async function measure(pid, work) {
  const before = cpuSeconds(pid);
  const seconds = await secondsOf(work);
  return {
    "records a CPU-second": records / (cpuSeconds(pid) - before),
    "records a second": records / seconds,
    "peak memory, MB": peakMegabytes(pid),
  };
}

async function runCairn(bodies) {
  const station = await Station.start();
  const url = (rover) => `${station.url}/api/v1/sessions/bench/rovers/${rover}/telemetry`;
  const headers = { Authorization: `Bearer ${adminToken}` };
  try {
    return await measure(station.running.child.pid, async () => {
      await Promise.all(rovers.map((rover, i) => send(url(rover), bodies[i], headers)));
      const session = await station.call("GET", "/sessions/bench?settled=true");
      assert.equal(session.summary.records, records);
    });
  } finally {
    await station.close();
  }
}

async function runInflux(program, bodies) {
  const peer = await startInfluxd(program);
  try {
    const figures = await measure(peer.pid, () =>
      Promise.all(bodies.map((own) => send(peer.writeUrl, own))),
    );
    assert.equal(await peer.count(), records);
    return figures;
  } finally {
    await peer.close();
  }
}

export async function benchUplink() {
  console.log(
    `Uplink: ${records.toLocaleString("en")} wheel-and-pose records from ${rovers.length} rovers ` +
      `at once, in batches of ${batchSize}; median of ${rounds} rounds`,
  );
  const influxd = findInfluxd();
  if (!influxd)
    console.log(
      "  InfluxDB is skipped: `apt-get download influxdb` failed, and INFLUXD is not set",
    );
  const asJson = rovers.map((_, i) => batches(i, batchesEach, JSON.stringify));
  const asLines = influxd && rovers.map((rover, i) => batches(i, batchesEach, lineProtocol(rover)));
  const ours = [];
  const theirs = [];
  for (let round = 0; round < rounds; round++) {
    ours.push(await runCairn(asJson));
    if (influxd) theirs.push(await runInflux(influxd, asLines));
  }
  printRow("", "Cairn", ...(influxd ? ["InfluxDB", "ratio"] : []));
  for (const figure of Object.keys(ours[0])) {
    const [cairn, influx] = [ours, theirs].map((runs) => median(runs.map((run) => run[figure])));
    printRow(figure, cairn, ...(influxd ? [influx, cairn / influx] : []));
  }
}
