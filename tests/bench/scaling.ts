// What ten times the records cost, and what sessions cost once they are idle.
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

async function costOf(ticks) {
  const station = await Station.start();
  try {
    const { pid } = station.running.child;
    await upload(station, mixedFleet(10, 1), ticks);
    const [cpu, megabytes] = [cpuSeconds(pid), peakMegabytes(pid)];
    for (const layer of ["occupancy", "field-f"])
      await ask(station, "GET", `/sessions/s0/maps/${layer}.png`);
    const drawn = [cpuSeconds(pid) - cpu, peakMegabytes(pid)];
    return [cpu, megabytes, ...drawn, 1000 * (await secondsToRestart(station))];
  } finally {
    await station.close();
  }
}

async function benchRecords() {
  console.log(`Ten times the records, from ten rovers: ${MIX}`);
  printRow("records", "CPU s", "peak MB", "maps, CPU s", "then peak MB", "restart, ms");
  const [short, long] = [await costOf(SHORT_TICKS), await costOf(10 * SHORT_TICKS)];
  printRow((10 * SHORT_TICKS).toLocaleString("en"), ...short);
  printRow((100 * SHORT_TICKS).toLocaleString("en"), ...long);
  printRow("ratio", ...long.map((cost, i) => cost / short[i]));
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
