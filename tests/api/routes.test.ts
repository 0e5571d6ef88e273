// Taught routes: teaching, keeping, exporting and removing them.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { driveAmong, eye, scatteredLandmarks, sightedRover } from "../support/landmarks.ts";
import { assertNear } from "../support/numbers.ts";
import { ndjson, type Station } from "../support/station.ts";

const landmarks = scatteredLandmarks();
const { records, truth } = driveAmong(landmarks, { from: 100 });

/** Describes a rover and uplinks its records. Gives the body that teaches a route from them. */
async function teacher(
  station: Station,
  session,
  sent = records,
  description: object = sightedRover,
) {
  await station.call("PUT", `/sessions/${session}/rovers/r`, description);
  if (sent.length > 0) await station.push(session, "r", sent);
  return { session, rover: "r" };
}

describe("a taught route", () => {
  const station = sharedStation();

  async function learned(name, ...lesson: [object[]?, object?]) {
    await station.call("PUT", `/routes/${name}`, await teacher(station, name, ...lesson));
    return station.call("GET", `/routes/${name}.json`);
  }

  it("is taught, listed, replaced and removed", async () => {
    const source = await teacher(station, "yard");
    const response = await station.request("PUT", "/routes/loop", source);
    assert.equal(response.status, 201);
    const summary = await response.json();
    const { taught_at, length, keyframe_count, landmark_count, ...plain } = summary;
    const taught_by = (await station.call("GET", "/login")).name;
    assert.deepEqual(plain, {
      name: "loop",
      ...source,
      from: 100,
      to: 160,
      duration: 60,
      taught_by,
    });
    assertNear(taught_at, Date.now() / 1000, 60);
    assertNear(length, 30, 0.3);
    assert.ok(keyframe_count > 100 && landmark_count > 15);
    assert.deepEqual(await station.call("GET", "/routes/loop"), summary);

    const other = await station.call("PUT", "/routes/a-first", source);
    assert.deepEqual(await station.call("GET", "/routes"), { items: [other, summary], next: null });

    assert.equal(await station.status("PUT", "/routes/loop", { ...source, to: 130 }), 200);
    assert.equal((await station.call("GET", "/routes/loop.json")).duration, 30);
    assert.equal(await station.status("DELETE", "/routes/loop"), 204);
    assert.deepEqual((await station.call("GET", "/routes")).items, [other]);
    assert.equal(await station.status("DELETE", "/routes/loop"), 404);
    for (const path of ["/routes/loop", "/routes/loop.json", "/routes/loop.csv"])
      assert.match((await station.refusal("GET", path)).detail, /no route "loop"/);
  });

  it("has the drive's poses and the landmarks by the way", async () => {
    const { keyframes, landmarks: found, ...summary } = await learned("true");
    assert.deepEqual(summary, await station.call("GET", "/routes/true"));
    assert.equal(keyframes.length, summary.keyframe_count);
    assert.equal(found.length, summary.landmark_count);
    for (const { tau, x, y, theta, v } of keyframes) {
      const pose = truth[Math.round(tau * 5)];
      assertNear(Math.hypot(x - pose.x, y - pose.y), 0, 0.4);
      assertNear(theta, pose.theta, 0.05);
      assertNear(v, 0.5, 0.1);
    }
    for (const [x, y] of found)
      assert.ok(
        landmarks.some((real) => Math.hypot(x - real[0], y - real[1]) < 0.6),
        `${x}, ${y}`,
      );
  });

  it("gives the same keyframes as CSV", async () => {
    const { keyframes } = await learned("table");
    const [header, ...rows] = (await station.text("GET", "/routes/table.csv")).trim().split("\r\n");
    assert.equal(header, "tau,x,y,theta,v,w");
    assert.deepEqual(
      rows.map((row) => row.split(",").map(Number)),
      keyframes.map(Object.values),
    );
    assert.match((await station.refusal("GET", "/routes/table.xml")).detail, /use json, csv/);
  });

  it("runs from `from` to `to` inclusively, in the frame of its first record", async () => {
    const source = await teacher(station, "part");
    for (const [from, to] of [
      [120, 140],
      [119.9, 140.1],
    ]) {
      await station.call("PUT", "/routes/part", { ...source, from, to });
      const route = await station.call("GET", "/routes/part.json");
      assert.deepEqual([route.from, route.to, route.duration], [120, 140, 20]);
      assertNear(route.length, 10, 0.2);
      for (const member of ["tau", "x", "y", "theta"])
        assertNear(route.keyframes[0][member], 0, 1e-6);
    }
  });

  it("counts time from its first record, whatever that holds", async () => {
    const idle = (t) => ({ t, values: { battery: 12 } });
    const route = await learned("idle", [idle(90), ...records, idle(175)]);
    assert.deepEqual([route.from, route.to, route.duration], [90, 175, 85]);
    assertNear(route.keyframes[1].tau, 10, 1);
  });

  it("takes no notice of fixes, nor of how records are split", async () => {
    const split = records.flatMap(({ t, odometry, landmarks: seen }, i) => [
      { t, odometry, pose: { x: 50 * (i % 3), y: 7 }, ranges: { front: 1 } },
      { t, landmarks: seen, values: { note: "fine" } },
    ]);
    assert.deepEqual((await learned("split", split)).keyframes, (await learned("whole")).keyframes);
  });

  it("follows the measured velocity while the wheels slip", async () => {
    const slipping = records.map(({ t, landmarks: seen }, i) => {
      const w = i > 0 ? 5 * (truth[i].theta - truth[i - 1].theta) : 0;
      const v = t > 120 && t < 140 ? 1 : 0.5;
      return { t, wheel: { v, w }, measured: { v: 0.5, w }, landmarks: seen };
    });
    assertNear((await learned("slip", slipping)).length, 30, 2);
  });

  it("is learned from frames with hundreds of landmarks", async () => {
    const dense = driveAmong(scatteredLandmarks({ spacing: 1, extent: 30 }), { seconds: 20 });
    assert.ok(dense.records.every((record) => record.landmarks.eye.length > 400));
    const route = await learned("dense", dense.records);
    const [end, real] = [route.keyframes.at(-1), dense.truth.at(-1)];
    assertNear(Math.hypot(end.x - real.x, end.y - real.y), 0, 0.4);
    assert.ok(route.landmark_count > 32);
  });

  it("is read by viewers, taught by operators and deleted by admins", async () => {
    const source = await teacher(station, "roles");
    const as = async (role) => await station.call("POST", "/tokens", { name: `the ${role}`, role });
    const [viewer, operator] = [await as("viewer"), await as("operator")];
    assert.equal(await station.status("PUT", "/routes/roles", source, viewer), 403);
    assert.equal(await station.status("PUT", "/routes/roles", source, operator), 201);
    assert.equal(await station.status("GET", "/routes/roles.csv", undefined, viewer), 200);
    assert.equal(await station.status("DELETE", "/routes/roles", undefined, operator), 403);
    assert.equal((await station.call("GET", "/routes/roles")).taught_by, "the operator");
  });

  it("outlives its session, its place in memory and the station", async (context) => {
    const own = await ownStation(context);
    const source = await teacher(own, "gone");
    await own.call("PUT", "/routes/kept", source);
    const before = await own.text("GET", "/routes/kept.json");
    for (let i = 0; i < 10; i++) await own.call("PUT", `/routes/other${i}`, source);
    await own.call("PUT", "/sessions/gone/rovers/r", {});
    assert.equal(await own.text("GET", "/routes/kept.json"), before);
    await own.call("DELETE", "/sessions/gone");
    await own.kill();
    await own.start();
    assert.equal(await own.text("GET", "/routes/kept.json"), before);
  });
});

describe("teaching is refused", () => {
  const station = sharedStation();

  /** Neither a new name nor one in use may be touched. */
  async function assertRefused(body, status, reason) {
    await station.call("PUT", "/routes/sound", await teacher(station, "sound"));
    const before = await station.call("GET", "/routes");
    for (const name of ["sound", "new"]) {
      const refusal = await station.refusal("PUT", `/routes/${name}`, body);
      assert.match(refusal.detail, reason);
      assert.equal(refusal.status, status);
    }
    assert.deepEqual(await station.call("GET", "/routes"), before);
  }

  const sound = { session: "sound", rover: "r" };
  const requests: [string, object, number, RegExp][] = [
    ["an unknown session", { ...sound, session: "absent" }, 404, /session "absent"/],
    ["an unknown rover", { ...sound, rover: "absent" }, 404, /rover "absent"/],
    ["no rover", { session: "sound" }, 422, /"rover"/],
    ["a time out of range", { ...sound, to: 1e300 }, 422, /"to"/],
    ["`from` after `to`", { ...sound, from: 130, to: 120 }, 422, /"from" must not be after "to"/],
    ["a stretch after the log", { ...sound, from: 161 }, 422, /no records/],
    ["a stretch between two records", { ...sound, from: 120.05, to: 120.1 }, 422, /no records/],
    ["a single record", { ...sound, from: 120, to: 120 }, 422, /no motion: the rover drove 0 m/],
  ];
  for (const [what, ...refusal] of requests) it(`for ${what}`, () => assertRefused(...refusal));

  const seeing = (seen) => records.map((record, i) => ({ ...record, landmarks: { eye: seen(i) } }));
  const undescribed = /no landmarks: the sensor "eye" is not described as of kind "landmarks"/;
  const lessons: [string, object[], RegExp, object?][] = [
    ["a rover that sent nothing", [], /no records/],
    [
      "fixes without motion",
      records.map(({ t, odometry, landmarks: seen }) => ({ t, pose: odometry, landmarks: seen })),
      /no motion: no "odometry" or "wheel" was sent/,
    ],
    [
      "a rover that hardly moved",
      driveAmong(landmarks, { speed: 0.002 }).records,
      /no motion: the rover drove 0\.1\d* m, and a route needs at least 0\.24 m/,
    ],
    [
      "a drive without landmarks",
      records.map(({ t, odometry }) => ({ t, odometry })),
      /no landmarks: none was sent/,
    ],
    ["an undescribed sensor", records, undescribed, {}],
    [
      "a sensor of another kind",
      records,
      undescribed,
      { sensors: { eye: { kind: "sonar" }, spare: eye } },
    ],
    ["empty lists", seeing(() => []), /no landmarks: none was seen between/],
    ["a landmark seen once", seeing((i) => (i === 9 ? [[5, 1]] : [])), /none was seen again/],
  ];
  for (const [i, [what, sent, reason, description]] of lessons.entries())
    it(`for ${what}`, async () =>
      assertRefused(await teacher(station, `lesson${i}`, sent, description), 422, reason));

  it("past the limit on places", async () => {
    const source = await teacher(station, "far", []);
    const rows = Array.from({ length: 500_001 }, (_, t) => `${t},0.5\n`);
    await station.call("POST", "/sessions/far/rovers/r/telemetry", `t,wheel.v\n${rows.join("")}`);
    await assertRefused(source, 422, /at most 500000 places.*t = 500000/);
  });

  it("past the limit on a lesson's size", async () => {
    const source = await teacher(station, "large", []);
    // Too small for the short form of a number, so each takes nine bytes.
    const seen = { eye: Array(16_384).fill([1e-7, 1e-7]) };
    for (let part = 0; part < 3; part++) {
      const sent = Array.from({ length: 80 }, (_, i) => ({ t: 80 * part + i, landmarks: seen }));
      await station.call("POST", "/sessions/large/rovers/r/telemetry", ndjson(sent));
    }
    await assertRefused(source, 422, /at most 64 MiB/);
  });

  it("past the limit on routes, but for a replacement", async (context) => {
    const own = await ownStation(context);
    const source = await teacher(own, "s", records.slice(0, 20));
    for (let i = 0; i < 1000; i += 4)
      await Promise.all([0, 1, 2, 3].map((j) => own.call("PUT", `/routes/r${i + j}`, source)));
    const refusal = await own.refusal("PUT", "/routes/more", source);
    assert.deepEqual(
      [refusal.status, refusal.detail],
      [409, "a station holds at most 1000 routes"],
    );
    assert.equal(await own.status("PUT", "/routes/r7", source), 200);
  });
});
