// Work that no alert waits for runs in the background.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { it } from "node:test";
import { driftingRover, smoothField, wander } from "../support/fields.ts";
import { ownStation } from "../support/fixtures.ts";
import { scanFrom } from "../support/room.ts";

const [ORDINARY, BATCH] = [0, 3];

function threadsOf({ pid }) {
  return readdirSync(`/proc/${pid}/task`).map((id) => {
    const stat = readFileSync(`/proc/${pid}/task/${id}/stat`, "utf8");
    const [, name, rest] = /\((.*)\) (.*)/.exec(stat);
    const fields = rest.split(" ").map(Number);
    return { name, ticks: fields[11] + fields[12], nice: fields[16], policy: fields[38] };
  });
}

it("maps and fields are solved below the priority of uplinks and alerts", async (context) => {
  const station = await ownStation(context);
  const pose = { x: 0, y: 0, theta: 0 };
  await station.push("s", "mapper", [{ t: 0, pose, scans: scanFrom(pose) }]);
  await station.call("PUT", "/sessions/s/rovers/r", driftingRover);
  await station.push("s", "r", wander(smoothField()).records);
  await station.call("GET", "/sessions/s/maps/field-f.json");

  const threads = threadsOf(station.running.child);
  const named = (wanted) => threads.filter(({ name }) => name === wanted);
  const [usual] = threads;
  for (const name of ["handler", "motion", "websockets"])
    for (const { nice, policy } of named(name))
      assert.deepEqual([name, nice, policy], [name, usual.nice, ORDINARY]);
  for (const name of ["maps", "streamer"])
    for (const { nice, policy } of named(name))
      assert.deepEqual([name, nice, policy], [name, Math.min(usual.nice + 10, 19), BATCH]);
  assert.ok(named("streamer").some(({ ticks }) => ticks > 0));
});
