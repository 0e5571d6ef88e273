// A long survey through the API, in units of one CHOLMOD factorisation of its lattice.
import { driftingRover, smoothField, trackError, wander } from "../support/fields";
import { Station } from "../support/station";
import { cpuSeconds, median, peakMegabytes, printRow, rowsFrom } from "./measure";

const rover = "/sessions/bench/rovers/r";

export async function benchSmoother() {
  console.log("10,000 samples over 256 × 256 sites of 0.3 m, settled after every 50; one run");
  const unit = median(rowsFrom("time_cholmod").map((run) => run.ms)) / 1000;
  const { records, truth } = wander(smoothField(), { steps: 10_000, reach: 38 });
  const station = await Station.start();
  const pid = station.running.child.pid;
  try {
    await station.call("PUT", "/sessions/bench", { fields: { f: { resolution: 0.3 } } });
    await station.call("PUT", rover, driftingRover);
    for (let i = 0; i < records.length; i += 50)
      await station.push("bench", "r", records.slice(i, i + 50));
    const live = cpuSeconds(pid);
    const smoothed = await station.rows(`${rover}/series/trajectory.ndjson`);
    const map = await station.call("GET", "/sessions/bench/maps/field-f-variance.json");
    printRow("", "CPU s", "factorisations");
    printRow("one factorisation", unit, 1);
    printRow("live", live, live / unit);
    printRow(`with the map, ${map.width} × ${map.height}`, cpuSeconds(pid), cpuSeconds(pid) / unit);
    printRow("peak memory, MB", peakMegabytes(pid));
    printRow("error, m", "RMS", "at the end");
    for (const [name, rows] of [
      ["odometry", await station.rows(`${rover}/series/odometry.ndjson`)],
      ["pose", await station.rows(`${rover}/series/pose.ndjson`)],
      ["trajectory", smoothed],
    ])
      printRow(name, trackError(rows, truth), trackError(rows.slice(-1), truth));
  } finally {
    await station.close();
  }
}
