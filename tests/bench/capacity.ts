// How many rovers one station carries, and what gives way first.
import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Station } from "../support/station";
import { describeFleet, MIX, mixedFleet } from "./fleet";
import { cpuByThread, cpuSeconds, peakMegabytes, percentile, printRow } from "./measure";
import { openConsole } from "./onlooker";
import { openRadio } from "./radio";

const CONSOLES = 10;
const SECONDS = Number(process.env.CAPACITY_SECONDS ?? 60);
const PER_CORE = process.env.CAPACITY_ROVERS?.split(",").map(Number) ?? [
  50, 100, 150, 200, 300, 400,
];
/** A station keeps up while neither its consoles nor its inference are this far behind. */
const TOLERANCE = 1; // s

/** The rovers take turns evenly through each tenth of a second. */
async function transmit(fleet, radios, elapsed) {
  for (let sent = 0; elapsed() < SECONDS; await sleep(5))
    for (; sent < elapsed() * 10 * fleet.length; sent++) {
      const index = sent % fleet.length;
      radios[index].send(fleet[index].line(Math.floor(sent / fleet.length)));
    }
}

/** Seconds of the fleet's records that await inference, once a second. */
async function sampleBacklog(station, count, elapsed) {
  const samples = [];
  for (; elapsed() < SECONDS; await sleep(1000))
    samples.push((await station.metrics()).cairn_records_pending / (10 * count));
  return samples;
}

async function carry(station, count) {
  const fleet = mixedFleet(count, CONSOLES);
  await describeFleet(station, fleet);
  const radios = await Promise.all(fleet.map((rover) => openRadio(station, rover)));
  const [ages, draws] = [[], { occupancy: [], "field-f": [] }];
  const began = performance.now();
  const elapsed = () => (performance.now() - began) / 1000;
  const listeners = {
    onState: (t) => ages.push(elapsed() - t),
    onDrawn: (layer, ms) => draws[layer].push(ms / 1000),
  };
  const consoles = await Promise.all(
    fleet.slice(0, CONSOLES).map(({ session }) => openConsole(station, session, listeners)),
  );
  const [backlog] = await Promise.all([
    sampleBacklog(station, count, elapsed),
    transmit(fleet, radios, elapsed),
  ]);
  const { pid } = station.running.child;
  const used = { cores: cpuSeconds(pid) / elapsed(), threads: cpuByThread(pid) };
  const requests = radios.reduce((sum, radio) => sum + radio.requests, 0) / elapsed();
  for (const radio of radios) radio.close();
  await Promise.all(consoles.map((close) => close()));
  return { ages, backlog, draws, requests, ...used, megabytes: peakMegabytes(pid) };
}

function report(count, { ages, backlog, draws, requests, cores, threads, megabytes }) {
  const lags = [percentile(ages, 0.99), Math.max(...backlog)];
  const maps = Object.values(draws).map((seconds) => percentile(seconds, 0.9) ?? "none");
  const keptUp = lags.every((lag) => lag < TOLERANCE);
  printRow(`${count}${keptUp ? "" : ", behind"}`, ...lags, ...maps, requests, cores, megabytes);
  const busiest = threads.slice(0, 6).map(([name, cpu]) => `${name} ${(cpu / SECONDS).toFixed(2)}`);
  console.log(`    cores by thread: ${busiest.join(", ")}`);
  return keptUp;
}

export async function benchCapacity() {
  console.log(`Rovers at 10 Hz for ${SECONDS} s, with ${CONSOLES} consoles. Of each ten: ${MIX}`);
  const lags = ["p99 state, s", "backlog, s", "p90 map, s", "p90 field, s"];
  printRow("rovers", ...lags, "requests/s", "cores", "peak MB");
  for (const perCore of PER_CORE) {
    const count = perCore * availableParallelism();
    const station = await Station.start();
    if (!report(count, await carry(station, count).finally(() => station.close()))) break;
  }
}
