// Idle sessions leave memory, and nobody who uses them can tell.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { driftingRover, smoothField, wander } from "../support/fields.ts";
import { ownStation } from "../support/fixtures.ts";
import { watch } from "../support/live.ts";
import { seeded } from "../support/numbers.ts";
import { formOf, priorImage, priorYaml } from "../support/prior.ts";
import { fleetOf, storyOf } from "../support/rescue.ts";
import { room, tour } from "../support/room.ts";
import { ringRover, sonarRecord } from "../support/sonar.ts";
import { cairn, driving, eventually } from "../support/station.ts";

const drowsyStation = (context) => ownStation(context, {}, ["--sleep-after", "0.1"]);
const awake = async (station) => (await station.metrics()).cairn_sessions_awake;
const asleep = (station) => eventually(async () => (await awake(station)) === 0, "sleep");
const processed = async (station) => (await station.metrics()).cairn_records_processed_total;

function mixedLogs() {
  const random = seeded(1);
  const ping = (_, t) => sonarRecord(t, { x: t / 10, y: 1, theta: t / 7 }, room, random);
  return {
    scanner: tour(60),
    ring: Array.from({ length: 20 }, ping),
    surveyor: wander(smoothField(), { steps: 80, reach: 3 }).records,
  };
}

async function describeMixed(station) {
  await station.call("PUT", "/sessions/s", { fields: { f: { resolution: 0.5 } } });
  await station.call("PUT", "/sessions/s/prior", formOf(priorYaml(), priorImage));
  await station.call("PUT", "/sessions/s/rovers/ring", ringRover);
  await station.call("PUT", "/sessions/s/rovers/surveyor", driftingRover);
}

const estimatesOf = async (station, name) => ({
  ...(await station.call("GET", `/sessions/s/rovers/${name}?settled=true`)).state,
  heard_at: null,
  recomputed: null,
});

describe("an idle session", () => {
  it("gives the same answers after sleep and a restart, with nothing recomputed", async (context) => {
    const station = await drowsyStation(context);
    const live = await station.call("PUT", "/sessions/s", {}).then(() => watch(station, "s"));
    await describeMixed(station);
    for (const [name, log] of Object.entries(mixedLogs())) await station.push("s", name, log);
    const paths = ["rovers", "prior", "maps/occupancy.json", "maps/field-f.json", "alerts"];
    const read = (path) => station.call("GET", `/sessions/s/${path}`);
    const before = await Promise.all(paths.map(read));
    const work = await processed(station);
    live.socket.close();

    for (const [i, path] of paths.entries()) {
      await asleep(station);
      assert.deepEqual(await read(path), before[i], path);
    }
    assert.equal(await processed(station), work);

    await station.kill();
    await station.start();
    assert.equal(await awake(station), 0);
    assert.deepEqual(await Promise.all(paths.map(read)), before);
    assert.equal(await processed(station), 0);
  });

  it("carries on from where it slept, late records too", async (context) => {
    const [drowsy, wakeful] = [await drowsyStation(context), await ownStation(context)];
    const logs = Object.entries(mixedLogs());
    for (const station of [drowsy, wakeful]) {
      await describeMixed(station);
      for (const third of [0, 2, 1]) {
        if (station === drowsy) await asleep(station);
        for (const [name, log] of logs)
          await station.push(
            "s",
            name,
            log.filter((_, i) => Math.floor((3 * i) / log.length) === third),
          );
      }
    }
    for (const [name] of logs) {
      const [slept, watched] = await Promise.all(
        [drowsy, wakeful].map((station) => estimatesOf(station, name)),
      );
      assert.deepEqual(slept, watched, name);
    }
  });

  it("is listed, and raises an alert for silence, without waking", async (context) => {
    const station = await drowsyStation(context);
    await station.call("PUT", "/sessions/s", {});
    await station.call("PUT", "/sessions/s/rovers/r", { silent_after: 2 });
    await station.push("s", "r", driving(0, 5));
    await asleep(station);
    const alerts = async () => (await station.call("GET", "/sessions/s/alerts")).items;
    assert.equal((await eventually(async () => (await alerts())[0])).kind, "silent");
    const [listed] = (await station.call("GET", "/sessions")).items;
    assert.equal(listed.summary.records, 50);
    const { cairn_sessions_awake, cairn_records_pending } = await station.metrics();
    assert.deepEqual([cairn_sessions_awake, cairn_records_pending], [0, 0]);
  });

  it("stays awake while a console watches it", async (context) => {
    const station = await ownStation(context, {}, ["--sleep-after", "1"]);
    await station.push("s", "r", driving(0, 5));
    await asleep(station);
    const live = await watch(station, "s");
    assert.equal(live.snapshot.rovers[0].state.t, 4.9);
    await pause(2000);
    assert.equal(await awake(station), 1);
    live.socket.close();
    await asleep(station);
  });

  it("takes up a rescue where it was", async (context) => {
    const station = await drowsyStation(context);
    const fleet = await fleetOf(station, "s", { a: [0, 0], b: [0, 4] });
    await fleet.send("a", 8, 0);
    await fleet.sink("a");
    await fleet.reach("approaching");
    await asleep(station);
    await fleet.reach("extricating");
    await asleep(station);
    fleet.rovers.a.stuck = false;
    await fleet.answer("b", "completed");
    const story = storyOf(await fleet.reach("rescued"));
    assert.deepEqual(story, ["approaching:b", "extricating:b", "trying:b", "rescued:b"]);
  });

  it("catches up unasked when its checkpoints are gone, and sleeps again", async (context) => {
    const station = await drowsyStation(context);
    const names = ["a", "b", "c", "d", "e"];
    for (const name of names) await station.push(name, "r", driving(0, 5));
    await station.kill();
    rmSync(join(station.data, "cache"), { recursive: true });
    await station.start();
    await eventually(async () => (await processed(station)) === 50 * names.length);
    await asleep(station);
    assert.equal((await station.metrics()).cairn_records_pending, 0);
  });

  it("can be removed while it sleeps", async (context) => {
    const station = await drowsyStation(context);
    await station.push("s", "r", driving(0, 50));
    await asleep(station);
    await station.call("DELETE", "/sessions/s");
    assert.equal((await station.push("s", "r", driving(0, 1))).state.t, 0.9);
  });

  it("is given a time that makes sense", async () => {
    const { status, stderr } = await cairn(["serve", "--sleep-after", "soon"]);
    assert.equal(status, 2);
    assert.match(stderr, /--sleep-after/);
  });
});
