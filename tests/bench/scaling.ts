// What ten times the records cost, and what sessions cost once they are idle.
import { ringRover } from "../support/sonar";
import { eventually, Station } from "../support/station";
import { describeFleet, MIX, mixedFleet } from "./fleet";
import { ask } from "./lean-client";
import {
  cpuSeconds,
  median,
  peakMegabytes,
  printRow,
  residentMegabytes,
  secondsOf,
} from "./measure";

const BATCH = 100;
const SHORT_TICKS = Number(process.env.SCALING_TICKS ?? 6000);
const RESTARTS = 5;
const SESSION_TICKS = 600;

async function upload(station, fleet, ticks) {
  await describeFleet(station, fleet);
  for (let from = 0; from < ticks; from += BATCH)
    await Promise.all(
      fleet.map(({ path, line }) => {
        const body = Array.from({ length: BATCH }, (_, i) => line(from + i)).join("");
        return ask(station, "POST", `${path}/telemetry?settled=true`, body);
      }),
    );
}

async function secondsToRestart(station) {
  const seconds = [];
  for (let round = 0; round < RESTARTS; round++) {
    await station.kill();
    const settled = () => ask(station, "GET", "/sessions/s0/rovers?settled=true");
    seconds.push(await secondsOf(() => station.start().then(settled)));
  }
  return median(seconds);
}

async function costOf(fleet, ticks) {
  const station = await Station.start();
  try {
    const { pid } = station.running.child;
    await upload(station, fleet, ticks);
    return [cpuSeconds(pid), peakMegabytes(pid), 1000 * (await secondsToRestart(station))];
  } finally {
    await station.close();
  }
}

async function benchRecords() {
  console.log(`${SHORT_TICKS} records a rover, and ten times that. Of ten rovers: ${MIX}`);
  printRow("", "CPU s", "peak MB", "restart, ms");
  const all = mixedFleet(10, 1);
  // These two keep their readings, to solve them together.
  const sonar = all.filter(({ description }) => description === ringRover);
  const surveyor = all.filter(({ line }) => line(0).includes('"fields"'));
  const rest = all.filter((rover) => ![...sonar, ...surveyor].includes(rover));
  const fleets = {
    "all ten": all,
    "the sonar ring": sonar,
    "the surveyor": surveyor,
    "the other eight": rest,
  };
  for (const [name, fleet] of Object.entries(fleets)) {
    const [short, long] = [await costOf(fleet, SHORT_TICKS), await costOf(fleet, 10 * SHORT_TICKS)];
    printRow(name, ...short);
    printRow("  at ten times", ...long);
    printRow("  ratio", ...long.map((cost, i) => cost / short[i]));
  }
}

async function benchIdleSessions() {
  console.log("Sessions of those ten rovers, a minute each");
  printRow("sessions", "asleep, MB", "restart, ms", "waking, ms");
  const station = Object.assign(new Station(), { flags: ["--sleep-after", "1"] });
  const fleet = mixedFleet(10, 1);
  const renamed = (session) =>
    fleet.map((rover) => ({ ...rover, session, path: rover.path.replace("s0", session) }));
  await station.start();
  try {
    let made = 0;
    for (const count of [10, 100]) {
      for (; made < count; made++) await upload(station, renamed(`s${made}`), SESSION_TICKS);
      await eventually(async () => (await station.metrics()).cairn_sessions_awake === 0);
      const megabytes = residentMegabytes(station.running.child.pid);
      const waking = await secondsOf(() => ask(station, "GET", "/sessions/s1/rovers"));
      printRow(String(count), megabytes, 1000 * (await secondsToRestart(station)), 1000 * waking);
    }
  } finally {
    await station.close();
  }
}

export async function benchScaling() {
  await benchRecords();
  await benchIdleSessions();
}
