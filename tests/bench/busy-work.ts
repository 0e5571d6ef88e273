// Work that keeps a station's cores busy: rovers that map and survey, and requests for their maps.
import { driftingRover, smoothField, wander } from "../support/fields";
import { seeded } from "../support/numbers";
import { room, scanFrom } from "../support/room";
import { ringRover, sonarRecord } from "../support/sonar";
import { ndjson } from "../support/station";
import { ask } from "./lean-client";

const batchCount = 40;

const inRoom = (t) => ({ x: 2 + 3 * Math.sin(t / 20), y: 1.5 - 2 * Math.cos(t / 30), theta: t });

function jobs() {
  const random = seeded(1);
  const survey = wander(smoothField(), { steps: batchCount * 50, reach: 15 }).records;
  return [
    {
      name: "scans",
      session: { resolution: 0.02 },
      rover: {},
      size: 10,
      record: (t) => ({ t, pose: inRoom(t), scans: scanFrom(inRoom(t)) }),
      layer: "occupancy",
    },
    {
      name: "sonar",
      session: { resolution: 0.05 },
      rover: ringRover,
      size: 10,
      record: (t) => sonarRecord(t, inRoom(t), room, random),
      layer: "occupancy",
    },
    {
      name: "field",
      session: { fields: { f: { resolution: 0.3 } } },
      rover: driftingRover,
      size: 50,
      record: (t) => survey[t],
      layer: "field-f",
    },
  ];
}

/** Each step sends a batch and fetches the map. When the log runs out, a new session starts. */
function stepper(station, { name, session, rover, size, record, layer }) {
  const bodies = Array.from({ length: batchCount }, (_, batch) =>
    ndjson(Array.from({ length: size }, (_, i) => record(batch * size + i))),
  );
  let step = 0;
  return async () => {
    const path = `/sessions/${name}${Math.floor(step / batchCount)}`;
    const batch = step++ % batchCount;
    if (batch === 0) {
      await station.call("PUT", path, session);
      await station.call("PUT", `${path}/rovers/r`, rover);
    }
    await ask(station, "POST", `${path}/rovers/r/telemetry?settled=true`, bodies[batch]);
    await ask(station, "GET", `${path}/maps/${layer}.png`);
  };
}

/** Gives a function that keeps the station busy while `work` lasts, and leaves it idle. */
export function busyWork(station) {
  const steps = jobs().map((job) => stepper(station, job));
  return async (work) => {
    let working = true;
    const repeat = async (step) => {
      while (working) await step();
    };
    await Promise.all([...steps.map(repeat), work().finally(() => (working = false))]);
  };
}
