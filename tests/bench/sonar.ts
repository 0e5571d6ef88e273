// A sonar solve beside plain belief propagation, and the cost of each tenth of a long mission.
import { ringRover, ringSize, sonarRecord } from "../support/sonar";
import { seeded } from "../support/numbers";
import { Station } from "../support/station";
import { cpuSeconds, median, peakMegabytes, printRow, rowsFrom } from "./measure";

const stops = 200_000 / ringSize;
const stopsABatch = 25;

function benchSolve() {
  console.log("A whole solve of 10,000 sonar readings at 5 cm; median of 3");
  const runs = rowsFrom("time_sonar");
  const figure = (plain, name) =>
    median(runs.filter((run) => run.plain === plain).map((run) => run[name]));
  printRow("", "plain, ms", "Cairn, ms", "ratio");
  for (const [label, name] of [
    ["all of it", "ms"],
    ["belief propagation alone", "propagatingMs"],
  ])
    printRow(label, figure(true, name), figure(false, name), figure(true, name) / figure(false, name));
}

/** Up and down aisles of 100 m by 2.4 m, with a ring of readings every 0.2 m. */
function recordAt(stop, random) {
  const aisle = Math.floor(stop / 500);
  const along = 0.6 + 0.2 * (aisle % 2 ? 499 - (stop % 500) : stop % 500);
  const south = 0.01 + 4 * aisle;
  const pose = { x: along, y: south + 0.7 + random(), theta: 6 * random() };
  return sonarRecord(stop, pose, { west: 0.01, east: 101.01, south, north: south + 2.4 }, random);
}

async function benchMission() {
  console.log("200,000 readings over new ground, solved after every 400; the map after each tenth");
  const station = await Station.start();
  const pid = station.running.child.pid;
  const random = seeded(1);
  try {
    await station.call("PUT", "/sessions/bench", { resolution: 0.05 });
    await station.call("PUT", "/sessions/bench/rovers/r", ringRover);
    const spent = [cpuSeconds(pid)];
    for (let stop = 0; stop < stops; stop += stopsABatch) {
      const batch = Array.from({ length: stopsABatch }, (_, i) => recordAt(stop + i, random));
      await station.push("bench", "r", batch);
      await station.text("GET", `/sessions/bench/rovers/r/series/dropouts.csv?from=${stop}`);
      if ((stop + stopsABatch) % (stops / 10) > 0) continue;
      await station.text("GET", "/sessions/bench/maps/occupancy.pgm");
      spent.push(cpuSeconds(pid));
    }
    const tenths = spent.slice(1).map((total, i) => total - spent[i]);
    console.log(`  CPU seconds for each tenth: ${tenths.map((s) => s.toFixed(1)).join(", ")}`);
    printRow("last tenth over first", tenths[9] / tenths[0]);
    printRow("peak memory, MB", peakMegabytes(pid));
  } finally {
    await station.close();
  }
}

export async function benchSonar() {
  benchSolve();
  await benchMission();
}
