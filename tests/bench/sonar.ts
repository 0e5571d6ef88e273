// A sonar solve beside plain belief propagation, and the cost of each tenth of a long mission.
import { ringRover, ringSize, sonarRecord } from "../support/sonar";
import { seeded } from "../support/numbers";
import { Station } from "../support/station";
import { cpuSeconds, median, peakMegabytes, printRow, rowsFrom } from "./measure";

const stops = 200_000 / ringSize;
const stopsABatch = 125;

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
    printRow(
      label,
      figure(true, name),
      figure(false, name),
      figure(true, name) / figure(false, name),
    );
}

/** Up and down aisles 2.4 m wide and 4 m apart, with a ring of readings every 0.2 m. */
function recordAt(stop, aisleStops, random) {
  const aisle = Math.floor(stop / aisleStops);
  const along = aisle % 2 ? aisleStops - 1 - (stop % aisleStops) : stop % aisleStops;
  const south = 0.01 + 4 * aisle;
  const pose = { x: 0.6 + 0.2 * along, y: south + 0.7 + random(), theta: 6 * random() };
  const walls = { west: 0.01, east: 1.01 + 0.2 * aisleStops, south, north: south + 2.4 };
  return sonarRecord(stop, pose, walls, random);
}

async function benchMission(label, aisleStops) {
  const station = await Station.start();
  const pid = station.running.child.pid;
  const random = seeded(1);
  try {
    await station.call("PUT", "/sessions/bench", { resolution: 0.05 });
    await station.call("PUT", "/sessions/bench/rovers/r", ringRover);
    const spent = [cpuSeconds(pid)];
    for (let stop = 0; stop < stops; stop += stopsABatch) {
      const batch = Array.from({ length: stopsABatch }, (_, i) =>
        recordAt(stop + i, aisleStops, random),
      );
      await station.push("bench", "r", batch);
      await station.text("GET", `/sessions/bench/rovers/r/series/dropouts.csv?from=${stop}`);
      if ((stop + stopsABatch) % (stops / 10) > 0) continue;
      await station.text("GET", "/sessions/bench/maps/occupancy.pgm");
      spent.push(cpuSeconds(pid));
    }
    const tenths = spent.slice(1).map((total, i) => total - spent[i]);
    printRow(label, tenths[0], tenths[1], tenths[9], tenths[9] / tenths[0], peakMegabytes(pid));
  } finally {
    await station.close();
  }
}

export async function benchSonar() {
  benchSolve();
  console.log(
    "200,000 readings, solved after every 2,000 and exported after every tenth; CPU seconds",
  );
  printRow("", "first tenth", "second", "last", "last/first", "peak MB");
  await benchMission("a gallery of 2.5 km", stops);
  await benchMission("25 aisles side by side", stops / 25);
}
