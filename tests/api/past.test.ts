// Looking back with `at`, the timeline, and copies of a session.
import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { driveAmong, scatteredLandmarks, sightedRover } from "../support/landmarks.ts";
import { tour } from "../support/room.ts";
import { driving } from "../support/station.ts";

const rover = { silent_after: 0, sensors: { ping: { kind: "sonar" } } };
const records = tour(250).map((record, i) => ({
  ...record,
  ...(i % 10 === 0 && { ranges: { ping: 2 + Math.sin(i / 90) }, fields: { b: Math.sin(i / 40) } }),
}));

describe("a moment of the past", () => {
  const station = sharedStation();
  before(async () => {
    await station.call("PUT", "/sessions/whole/rovers/r", rover);
    await station.push("whole", "r", records);
  });

  async function resultsOf(session, query) {
    const get = (path) => station.text("GET", `/sessions/${session}${path}?settled=true${query}`);
    const { t, pose, mobility, fields, mapping } = JSON.parse(await get("/rovers/r")).state;
    const results: Record<string, unknown> = { t, pose, mobility, fields, mapping };
    for (const path of [
      "/maps/occupancy.json",
      "/maps/field-b.csv",
      "/fields/b",
      "/rovers/r/telemetry.csv",
      "/rovers/r/series/trajectory.csv",
      "/rovers/r/tracks/pose.tum",
    ])
      results[path] = await get(path);
    const alerts = JSON.parse(await get("/alerts")).items;
    results.alerts = alerts
      .map(({ kind, t, cleared_t, state }) => [kind, t, cleared_t, state])
      .sort();
    return results;
  }

  it("equals a session whose records end there, in whatever order it is asked for", async () => {
    for (const at of [140, 40, 141.05, 249.9]) {
      const session = `until-${Math.floor(at)}`;
      await station.call("PUT", `/sessions/${session}/rovers/r`, rover);
      await station.push(
        session,
        "r",
        records.filter(({ t }) => t <= at),
      );
      assert.deepEqual(
        await resultsOf("whole", `&at=${at}`),
        await resultsOf(session, ""),
        `${at}`,
      );
    }
  });

  it("is empty before the first record, and follows a late one", async () => {
    const stateAt = async (at) =>
      (await station.call("GET", `/sessions/late/rovers?at=${at}`)).items[0].state;
    await station.push("late", "r", driving(10, 20));
    assert.deepEqual([(await stateAt(5)).t, (await stateAt(5)).pose], [null, null]);
    const before = (await stateAt(20)).pose.x;
    await station.push("late", "r", driving(6, 4));
    assert.ok(Math.abs((await stateAt(21)).pose.x - before - 5 * 0.25) < 0.01);
  });

  it("has the task, tracking and hazards of its time", async () => {
    const path = "/sessions/tasked/rovers/r";
    const drive = driveAmong(scatteredLandmarks(), { seconds: 20 }).records;
    await station.call("PUT", path, sightedRover);
    await station.push("tasked", "r", drive);
    await station.call("PUT", "/routes/walk", { session: "tasked", rover: "r" });
    await station.call("PUT", `${path}/task`, { kind: "repeat", route: "walk", from: 2 });
    await station.call("PUT", `${path}/task?settled=true`, { kind: "idle", from: 15 });
    const { task, tracking } = (await station.call("GET", `${path}?at=10`)).state;
    assert.deepEqual([task.kind, task.status, Math.round(tracking.tau)], ["repeat", "running", 10]);
    assert.equal((await station.call("GET", `${path}/tracking?at=10`)).t, 10);
    assert.equal(await station.status("GET", `${path}/tracking?at=16`), 404);
    const [{ tasks }] = (await station.call("GET", "/sessions/tasked/timeline")).rovers;
    assert.deepEqual(
      tasks.map(({ kind, from, to }) => [kind, from, to]),
      [["repeat", 2, 15]],
    );
    assert.deepEqual((await station.call("GET", "/sessions/whole/hazards?at=30")).items, []);
  });

  it("is found on a timeline with the longest gaps, and the alerts", async () => {
    const bursts = Array.from({ length: 100 }, (_, i) => ({ t: 100 + 10 * i + i * i }));
    await station.push("gappy", "r", [...driving(0, 10, 0), ...bursts, { t: 1.8e9 }]);
    const { last_t, rovers } = await station.call("GET", "/sessions/gappy/timeline");
    const [{ gaps, alerts }] = rovers;
    assert.deepEqual([last_t, gaps.length, gaps.at(-1)], [1.8e9, 64, [bursts[99].t, 1.8e9]]);
    assert.deepEqual([gaps[0], alerts[0].severity], [[9.9, 100], "critical"]);
  });

  it("can be had again under other settings, in a copy", async () => {
    const copy = (body) => station.request("POST", "/sessions/whole/copies", body);
    assert.equal((await copy({ name: "same" })).status, 201);
    assert.deepEqual(await resultsOf("same", ""), await resultsOf("whole", ""));

    await copy({
      name: "other",
      description: { resolution: 0.5 },
      rovers: { r: { dead_band: 1 } },
    });
    assert.deepEqual(await station.alerts("other"), []);
    assert.equal(
      (await station.call("GET", "/sessions/other/maps/occupancy.json")).resolution,
      0.5,
    );
    assert.equal((await station.call("GET", "/sessions/whole")).resolution, 0.1);

    for (const [body, status] of [
      [{ name: "same" }, 409],
      [{ name: "bad", description: { resolution: -1 } }, 422],
      [{ name: "bad", rovers: { absent: {} } }, 422],
      [{ name: "bad", rovers: { r: { network: { name: "absent" } } } }, 422],
    ] as const)
      assert.equal((await copy(body)).status, status, JSON.stringify(body));
    const wrong = { name: "bad", rovers: { r: { radius: "wide" } } };
    const { member, detail } = await station.refusal("POST", "/sessions/whole/copies", wrong);
    assert.deepEqual([member, /^"rovers.r.radius" must/.test(detail)], ["rovers.r.radius", true]);
    assert.equal(await station.status("GET", "/sessions/bad"), 404);
  });
});
