// A rescue that goes well, who is chosen for it, and the hazard that it leaves.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { watch } from "../support/live.ts";
import { assertFits } from "../support/openapi.ts";
import { apart, fleetOf, storyOf } from "../support/rescue.ts";
import { driving, eventually } from "../support/station.ts";

const isStill = ({ advice }) => advice.v === 0 && advice.w === 0;
const nearest = (trail, point) => Math.min(...trail.map((pose) => apart(pose, point)));

describe("a rescue", () => {
  const station = sharedStation();

  it("goes from the alert to both rovers back at work", async () => {
    const fleet = await fleetOf(station, "whole", { a: [0, 0], b: [0, 5] });
    const { a, b } = fleet.rovers;
    const live = await watch(station, "whole");
    await fleet.send("a", 8, 0);
    await fleet.send("b", 15, 5);
    await fleet.step(4);
    a.stuck = true;
    await fleet.until(() => a.state.hold);
    assert.deepEqual(a.state.hold, { reason: "entrapped" });
    assert.ok(isStill(a.state));
    assert.deepEqual([a.state.task.kind, a.state.task.status], ["goto", "suspended"]);

    await fleet.step(2);
    const { kind, target, phase, suspended } = b.state.task;
    assert.deepEqual([kind, target, phase], ["rescue", "a", "approaching"]);
    assert.deepEqual([suspended.kind, suspended.status], ["goto", "suspended"]);
    assertFits({ $ref: "#/components/schemas/State" }, b.state);
    const underWay = await fleet.rescue();
    assert.ok(underWay.path.length >= 2 && underWay.time_left > 3 && underWay.time_left < 20);

    const command = await fleet.until(() => b.state.commands[0]);
    assert.deepEqual(command, {
      id: (await fleet.rescue()).command,
      kind: "extricate",
      target: "a",
    });
    assert.ok(apart(a.pose, b.pose) > 1.2 && apart(a.pose, b.pose) <= 1.5 && isStill(b.state));
    a.stuck = false;
    await fleet.answer("b", "completed");
    await fleet.until(() => [a, b].every(({ state }) => state.task.status === "done"));
    assert.ok(apart(a.pose, { x: 8, y: 0 }) <= 0.3 && apart(b.pose, { x: 15, y: 5 }) <= 0.3);

    const story = ["approaching:b", "extricating:b", "trying:b", "rescued:b"];
    assert.deepEqual(storyOf(await fleet.rescue()), story);
    const [alert, ...others] = await station.alerts("whole");
    assert.deepEqual([alert.kind, alert.cleared_t > alert.t, others], ["entrapment", true, []]);
    await live.next("rescues", ({ rescues }) => rescues[0]?.phase === "rescued");
    live.socket.close();
  });

  it("ranks by path, and says why it leaves others out", async () => {
    const places = {
      a: [0, 0],
      walled: [0, 2.5],
      open: [-7, 0],
      penned: [0, -5],
      stopped: [-3, -2],
      silent: [-3, 0, { silent_after: 0.2 }],
    };
    const fleet = await fleetOf(station, "ranked", places, { rescue: "confirm" });
    await fleet.build(
      (x, y) =>
        (Math.abs(y - 1) < 0.1 && Math.abs(x) < 8) || Math.abs(Math.hypot(x, y + 5) - 1) < 0.1,
    );
    await station.push("ranked", "unplaced", driving(0, 1));
    await station.call("POST", `${fleet.rovers.stopped.path}/commands`, { kind: "stop" });
    fleet.rovers.silent.mute = true;
    await eventually(async () => (await station.alerts("ranked")).length > 0);
    await fleet.sink("a");

    const { candidates } = await fleet.reach("proposed");
    assert.deepEqual(
      candidates.map(({ rover, excluded }) => [rover, excluded]),
      [
        ["open", null],
        ["walled", null],
        ["penned", "no_path"],
        ["stopped", "stopped"],
        ["unplaced", "lost"],
        ["silent", "silent"],
      ],
    );
    assert.ok(candidates[0].length < 7 && candidates[1].length > 14);
  });

  it("waits for an operator, who may pick another and change their mind", async () => {
    const places = { a: [0, 0], near: [-4, 0], far: [-8, 5], halted: [3, 3] };
    const fleet = await fleetOf(station, "confirmed", places, { rescue: "confirm" });
    const { near, far, halted } = fleet.rovers;
    await station.call("POST", `${halted.path}/commands`, { kind: "stop" });
    await fleet.sink("a");
    await fleet.step(10);
    const { id, phase } = await fleet.rescue();
    assert.deepEqual([phase, near.state.task.kind], ["proposed", "idle"]);
    for (const [rescuer, cause] of [
      ["halted", /stopped by an operator/],
      ["a", /no other rover "a"/],
      ["absent", /no other rover "absent"/],
    ] as const) {
      const path = `${fleet.base}/rescues/${id}/approve`;
      const refusal = await station.refusal("POST", path, { rescuer });
      assert.equal(refusal.status, 409);
      assert.match(refusal.detail, cause);
    }

    assert.equal((await fleet.rule("approve", { rescuer: "far" })).rescuer, "far");
    assert.equal((await fleet.rule("approve")).rescuer, "far");
    await fleet.step(3);
    const replaced = await fleet.rule("approve", { rescuer: "near" });
    assert.deepEqual(storyOf(replaced), [
      "proposed",
      "approaching:far",
      "relieved:far",
      "approaching:near",
    ]);
    assert.equal(replaced.history[3].by, "admin");
    await fleet.reach("extricating");
    assert.deepEqual([far.state.task.kind, isStill(far.state)], ["idle", true]);
  });

  it("sends nobody when it is off, but still stops the rover until it is let go", async () => {
    const fleet = await fleetOf(station, "off", { a: [0, 0], b: [-3, 0] }, { rescue: "off" });
    const { a, b } = fleet.rovers;
    await fleet.send("a", 8, 0);
    await fleet.sink("a");
    const { id, reason } = await fleet.reach("waiting");
    assert.match(reason, /off/);
    assert.equal(await station.status("POST", `${fleet.base}/rescues/${id}/approve`, {}), 409);
    assert.ok(isStill(a.state) && b.state.task.kind === "idle");
    a.stuck = false;
    await fleet.rule("release");
    await fleet.reach("freed");
    assert.equal(await station.status("POST", `${fleet.base}/rescues/${id}/cancel`, {}), 409);
  });

  it("keeps the published model's alert open while the rover waits", async () => {
    const places = { a: [0, 0, { mobility: { model: "published" } }], b: [-4, 0] };
    const fleet = await fleetOf(station, "published", places);
    await fleet.sink("a");
    await fleet.reach("extricating");
    fleet.rovers.a.stuck = false;
    await fleet.answer("b", "completed");
    assert.match((await fleet.rescue()).reason, /has no task/);
    await fleet.send("a", 8, 0);
    await fleet.reach("rescued");
    assert.equal((await station.call("GET", `${fleet.base}/rescues`)).items.length, 1);
  });

  it("is not started for an entrapment that is already over", async () => {
    await station.push("past", "r", [...driving(0, 10), ...driving(10, 10, 0), ...driving(20, 20)]);
    assert.deepEqual((await station.call("GET", "/sessions/past/rescues")).items, []);
    const [{ x, y, rover }] = (await station.call("GET", "/sessions/past/hazards")).items;
    assert.ok(rover === "r" && Math.abs(x - 3) < 0.6 && y === 0, `at ${x}`);
  });
});

describe("a hazard", () => {
  it("is marked by an entrapment, avoided by all, and stays removed", async (context) => {
    const station = await ownStation(context);
    const fleet = await fleetOf(station, "s", { a: [0, 0], b: [-6, 0] }, { rescue: "off" });
    const { a, b } = fleet.rovers;
    await fleet.sink("a");
    const [hazard] = (await station.call("GET", "/sessions/s/hazards")).items;
    assert.ok(apart(hazard, a.pose) < hazard.radius && hazard.x > a.pose.x);
    await station.call("DELETE", a.path);
    a.mute = true;
    await station.kill();
    await station.start();

    await fleet.send("b", 6, 0);
    await fleet.until(() => b.state.task.status === "done");
    assert.ok(nearest(b.trail, hazard) >= hazard.radius + 0.3);
    await fleet.send("b", 0.5, 0);
    await fleet.step(2);
    assert.match(b.state.task.reason, /hazard/);

    await station.call("DELETE", `/sessions/s/hazards/${hazard.id}`);
    await fleet.send("b", 0.5, 0);
    await fleet.step();
    await fleet.until(() => b.state.task.status === "done");
  });

  it("replaces an earlier one in the same place", async (context) => {
    const station = await ownStation(context);
    const start = { x: 0, y: 0, theta: 0 };
    for (const rover of ["first", "second"]) {
      await station.call("PUT", `/sessions/s/rovers/${rover}`, { start });
      await station.push("s", rover, driving(0, 10, 0));
    }
    await station.call("PUT", "/sessions/s/rovers/first", { start, max_speed: 1 });
    const { items } = await station.call("GET", "/sessions/s/hazards?settled=true");
    assert.deepEqual(
      items.map(({ rover }) => rover),
      ["second"],
    );
  });

  it("follows its alert through recomputing", async (context) => {
    const station = await ownStation(context);
    const hazards = async () =>
      (await station.call("GET", "/sessions/s/hazards?settled=true")).items;
    const describe = (rover) => station.call("PUT", "/sessions/s/rovers/r", rover);
    await station.push("s", "r", driving(0, 10, 0));
    await describe({ start: { x: 50, y: 7, theta: 0 } });
    const [moved] = await hazards();
    assert.ok(Math.abs(moved.x - 51) < 1 && moved.y === 7);
    assert.equal((await station.alerts("s"))[0].evidence.pose.y, 7);
    await describe({ dead_band: 1 });
    assert.deepEqual(await hazards(), []);
    assert.equal((await station.call("GET", "/sessions/s/rescues/1")).phase, "withdrawn");
    await describe({});
    assert.equal((await hazards())[0].id, moved.id);
    assert.equal((await station.call("GET", "/sessions/s/rescues/1")).phase, "waiting");
    await station.call("DELETE", `/sessions/s/hazards/${moved.id}`);
    await describe({ radius: 0.4 });
    assert.deepEqual(await hazards(), []);
  });
});
