// A mixed fleet. Each rover drives at about 0.5 m/s round a room of its own, ten records a second.
import { smoothField } from "../support/fields";
import { seeded } from "../support/numbers";
import { room, scanFrom } from "../support/room";
import { ringRover, sonarRecord } from "../support/sonar";

const LAP = 400; // records
const ROOM_SPACING = 10; // m

const rounded = (_, value) => (typeof value === "number" ? Number(value.toFixed(4)) : value);

/** A figure of eight. */
function placeAt(tick) {
  const angle = (2 * Math.PI * tick) / LAP;
  return { x: 2 + 3 * Math.sin(angle), y: 1.5 + 1.6 * Math.sin(2 * angle) };
}

function stepFrom(tick) {
  const [here, next] = [placeAt(tick), placeAt(tick + 1)];
  const [dx, dy] = [next.x - here.x, next.y - here.y];
  return { pose: { ...here, theta: Math.atan2(dy, dx) }, v: 10 * Math.hypot(dx, dy) };
}

const lap = Array.from({ length: LAP }, (_, tick) => {
  const { pose, v } = stepFrom(tick);
  const turn = stepFrom(tick + 1).pose.theta - pose.theta;
  return { pose, speeds: { v, w: 10 * Math.atan2(Math.sin(turn), Math.cos(turn)) } };
});

const infraredMounts = [0, 1, 2, 3].map((side) => (side * Math.PI) / 2);
const infraredRover = {
  sensors: Object.fromEntries(
    infraredMounts.map((theta, i) => [`ir${i}`, { kind: "infrared", theta, max: 2 }]),
  ),
};

function infraredRanges(pose) {
  const { ranges } = scanFrom(pose, infraredMounts.length).lidar;
  return Object.fromEntries(ranges.map((range, i) => [`ir${i}`, range < 2 ? range : "inf"]));
}

/** `senses` gives a record's members beyond its time, place and speeds. */
function kindOf(description, senses, place = "pose") {
  const members = ({ pose, speeds }) => ({ wheel: speeds, measured: speeds, ...senses(pose) });
  const tails = lap.map((step) => JSON.stringify(members(step), rounded).slice(1));
  return { description, tails, place };
}

function mixOfTen() {
  const [random, field] = [seeded(1), smoothField()];
  const plain = kindOf({}, () => ({ values: { battery: 12 + random() } }));
  const scanner = kindOf({}, (pose) => ({ scans: scanFrom(pose) }));
  const infrared = kindOf(infraredRover, (pose) => ({ ranges: infraredRanges(pose) }));
  const sonar = kindOf(ringRover, (pose) => ({
    ranges: sonarRecord(0, pose, room, random).ranges,
  }));
  const surveyor = kindOf({}, ({ x, y }) => ({ fields: { f: field(x, y) } }), "odometry");
  return [plain, scanner, infrared, sonar, plain, scanner, surveyor, plain, scanner, infrared];
}

export const MIX = "3 with wheels and a pose, 3 scanners, 2 infrared, a sonar ring and a surveyor";

/** Dealt out among `sessions`, so that any ten in a row are the whole mix. */
export function mixedFleet(count, sessions) {
  const mix = mixOfTen();
  return Array.from({ length: count }, (_, index) => {
    const seat = Math.floor(index / sessions);
    const kind = mix[(index + (sessions > 1 ? seat : 0)) % mix.length];
    const [east, north] = [seat % 5, Math.floor(seat / 5)].map((rooms) => rooms * ROOM_SPACING);
    const line = (tick) => {
      const step = (tick + 37 * index) % LAP;
      const { x, y, theta } = lap[step].pose;
      const place = `"x":${(x + east).toFixed(3)},"y":${(y + north).toFixed(3)},"theta":${theta.toFixed(4)}`;
      return `{"t":${tick / 10},"${kind.place}":{${place}},${kind.tails[step]}\n`;
    };
    const session = `s${index % sessions}`;
    const rover = `r${seat}`;
    const path = `/sessions/${session}/rovers/${rover}`;
    return { session, rover, path, description: kind.description, line };
  });
}

export async function describeFleet(station, fleet) {
  for (const session of new Set(fleet.map((rover) => rover.session)))
    await station.call("PUT", `/sessions/${session}`, {});
  for (const { path, description } of fleet) await station.call("PUT", path, description);
}
