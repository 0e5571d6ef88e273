// From a stall's deciding record to its alert on the WebSocket, on an idle station and a busy one.
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";
import { seeded } from "../support/numbers";
import { driving, ndjson, Station } from "../support/station";
import { busyWork } from "./busy-work";
import { ask, headers } from "./lean-client";
import { cpuSeconds, percentile, printRow, secondsOf } from "./measure";

const rounds = 10;
const sessionsARound = 8;
const stallsASession = 25; // Each leaves a rescue and a hazard, and thousands would slow the station.
const cycle = 40; // Seconds on the rover's clock: it drives for half of them, and then stalls.
const bound = 3;

const stall = (index) => [
  ...driving(index * cycle, cycle / 2),
  ...driving((index + 0.5) * cycle, cycle / 2, 0),
];

/** The delays, in ms, of a new session in which a rover stalls again and again. */
async function timeStalls(station, random) {
  await station.push("watched", "r", stall(0));
  await station.push("watched", "r", stall(1));
  const alerts = (await station.alerts("watched")).filter(({ kind }) => kind === "entrapment");
  const deciding = stall(1).findIndex(({ t }) => alerts.some((alert) => alert.t === t));
  const session = `${station.url}/api/v1/sessions/watched`;
  const socket = new WebSocket(`${session.replace("http", "ws")}/live`, { headers });
  await once(socket, "message");
  socket.on("message", (text) => {
    const { alert } = JSON.parse(String(text));
    if (alert?.kind === "entrapment") socket.emit(`alert at ${alert.t}`, performance.now());
  });
  const post = (records, query = "") =>
    ask(station, "POST", `/sessions/watched/rovers/r/telemetry${query}`, ndjson(records));
  const delays = [];
  for (let index = 2; delays.length < stallsASession; index++) {
    const records = stall(index);
    await post(records.slice(0, deciding), "?settled=true");
    await sleep(2 + 6 * random()); // So as not to fall in step with the other work.
    const signal = AbortSignal.timeout(60_000);
    const alerted = once(socket, `alert at ${records[deciding].t}`, { signal });
    const began = performance.now();
    const [[heard]] = await Promise.all([alerted, post([records[deciding]])]);
    delays.push(heard - began);
  }
  socket.terminate();
  await ask(station, "DELETE", "/sessions/watched");
  return delays;
}

export async function benchAlerts() {
  const count = (rounds * sessionsARound * stallsASession).toLocaleString("en");
  console.log(`From a stall's last record to its alert; ${count} each, in ${rounds} turns`);
  const station = await Station.start();
  const pid = station.running.child.pid;
  const [idle, busy] = [0, 1].map(() => ({ delays: [], seconds: 0, cpu: 0 }));
  try {
    const random = seeded(1);
    const whileBusy = busyWork(station);
    const measure = async (into) => {
      const before = cpuSeconds(pid);
      into.seconds += await secondsOf(async () => {
        for (let i = 0; i < sessionsARound; i++)
          into.delays.push(...(await timeStalls(station, random)));
      });
      into.cpu += cpuSeconds(pid) - before;
    };
    for (let round = 0; round < rounds; round++) {
      await measure(idle);
      await whileBusy(() => measure(busy));
    }
  } finally {
    await station.close();
  }
  report(idle, busy);
}

function report(idle, busy) {
  const cores = ({ cpu, seconds }) => cpu / seconds;
  const figures = (share) => [idle, busy].map(({ delays }) => percentile(delays, share));
  printRow("", "idle", "busy", "ratio");
  for (const [label, [alone, loaded]] of [
    ["median, ms", figures(0.5)],
    ["99th percentile, ms", figures(0.99)],
  ] as const)
    printRow(label, alone, loaded, loaded / alone);
  printRow("cores used by the station", cores(idle), cores(busy));
  const [alone, loaded] = figures(0.99);
  if (cores(busy) < 0.8 * Math.min(2, availableParallelism()))
    console.log("  The station did not keep two cores busy, so this says nothing of the bound.");
  else console.log(`  The bound of ${bound} ${loaded <= bound * alone ? "holds" : "is broken"}.`);
}
