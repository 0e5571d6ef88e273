// Clients that are faster or slower than the station.
import assert from "node:assert/strict";
import { it } from "node:test";
import { ownStation } from "../support/fixtures.ts";
import { watch } from "../support/live.ts";
import { driving, eventually, ndjson } from "../support/station.ts";

const BACKLOG_LIMIT = 2_000_000;

it("a stalled WebSocket holds nobody up, and later gets every alert", async (context) => {
  const station = await ownStation(context);
  await station.call("PUT", "/sessions/s/rovers/r", { silent_after: 0 });
  // A change to the session then sends about 1 MB, which soon fills the socket's buffers.
  const sensors = Array.from({ length: 64 }, (_, i) => [`${i}`.padEnd(60, "s"), { kind: "sonar" }]);
  for (let i = 0; i < 80; i++)
    await station.call("PUT", `/sessions/s/rovers/idle${i}`, {
      sensors: Object.fromEntries(sensors),
    });
  const [stalled, reading] = [await watch(station, "s"), await watch(station, "s")];
  const rosters = ({ messages }) => messages.filter(({ type }) => type === "session").length;
  stalled.socket.pause();

  for (let i = 0; i < 24; i++) {
    await station.push("s", "r", driving(i * 6, 6, i % 2 ? 0.25 : 0));
    await station.call("PUT", "/sessions/s", { title: `round ${i}` });
    await eventually(() => reading.messages.some(({ session }) => session?.title === `round ${i}`));
  }

  stalled.socket.resume();
  await eventually(() => stalled.messages.some(({ session }) => session?.title === "round 23"));
  const stored = await station.alerts("s");
  const heard = () =>
    new Map(stalled.messages.filter(({ alert }) => alert).map(({ alert }) => [alert.id, alert]));
  await eventually(() => heard().get(stored.at(-1).id)?.cleared_t);
  assert.equal(stored.length, 12);
  assert.deepEqual([...heard().values()], stored);
  assert.ok(rosters(stalled) < rosters(reading) - 5, "stale messages were queued for it");
});

it("a rover that outruns inference is asked to wait, and loses nothing", async (context) => {
  const station = await ownStation(context);
  const path = "/sessions/s/rovers/r/telemetry";
  await station.call("PUT", "/sessions/s", { resolution: 0.01 });
  await station.push("s", "r", [{ t: 0 }]);

  // Scans that are slow to map, and behind them more records than may wait.
  const scans = { lidar: { start: 0, step: 0.0004, ranges: Array(16000).fill(9) } };
  const slow = Array.from({ length: 60 }, (_, i) => ({
    t: 1 + i,
    pose: { x: i / 10, y: 0 },
    scans,
  }));
  const plain = Array.from({ length: BACKLOG_LIMIT }, (_, i) => `{"t":${1000 + i}}\n`);
  await station.call("POST", path, ndjson(slow) + plain.join(""));
  const response = await station.request("POST", path, { t: 3e6 });
  assert.deepEqual([response.status, response.headers.get("Retry-After")], [429, "1"]);
  assert.match((await response.json()).detail, /await inference/);
  assert.equal(
    (await station.call("POST", "/sessions/s/rovers/b/telemetry", { t: 0 })).accepted,
    1,
  );

  await station.call("GET", "/sessions/s?settled=true");
  const { accepted, state } = await station.push("s", "r", [{ t: 3e6 }]);
  assert.deepEqual([accepted, state.t], [1, 3e6]);
  assert.equal((await station.metrics()).cairn_records_stored, BACKLOG_LIMIT + 63);
});
