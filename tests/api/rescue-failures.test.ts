// Each way that a rescue can go wrong, and what an operator then sees.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { apart, fleetOf, storyOf } from "../support/rescue.ts";
import { eventually } from "../support/station.ts";

const three = { a: [0, 0], b: [-5, 0], c: [-5, 7] };

/** Rover a has sunk on its way somewhere, and b has set out. */
async function underWay(station, session, places: object = three, description = {}) {
  const fleet = await fleetOf(station, session, places, description);
  await fleet.send("a", 8, 0);
  await fleet.sink("a");
  assert.equal((await fleet.reach("approaching")).rescuer, "b");
  await fleet.step(2);
  return fleet;
}

/** Waits for c to take over, and gives the event that called b off. */
async function handedOver(fleet) {
  await fleet.until(async () => (await fleet.rescue("a")).rescuer === "c");
  await fleet.step();
  assert.equal(fleet.rovers.c.state.task.target, "a");
  const { history } = await fleet.rescue("a");
  return history.at(-2);
}

describe("a rescue that goes wrong", () => {
  const station = sharedStation();

  it("waits while there is no rescuer, and goes on when one turns up", async () => {
    const fleet = await fleetOf(station, "alone", { a: [0, 0] });
    await fleet.sink("a");
    assert.match((await fleet.reach("waiting")).reason, /no other rover/);
    await station.push("alone", "late", [{ t: 1e9, pose: { x: -5, y: 0, theta: 0 } }]);
    assert.deepEqual(storyOf(await fleet.rescue()), ["waiting", "approaching:late"]);
  });

  it("waits while there is no path, and goes on when one opens", async () => {
    const fleet = await fleetOf(station, "cut-off", { a: [0, 0], b: [-5, 0] });
    await fleet.build((x) => Math.abs(x + 3) < 0.1);
    await fleet.sink("a");
    assert.match((await fleet.reach("waiting")).reason, /b has no path/);
    await station.call("DELETE", `${fleet.base}/prior`);
    await fleet.reach("extricating");
  });

  it("sends the next when the way turns out to be blocked", async () => {
    const fleet = await underWay(station, "blocked");
    await fleet.build((x, y) => Math.abs(Math.hypot(x + 5, y) - 2.5) < 0.1);
    assert.match((await handedOver(fleet)).detail, /b cannot get there/);
  });

  it("sends the next when the rescuer gets stuck, and then rescues that too", async () => {
    const fleet = await underWay(station, "second");
    fleet.rovers.b.stuck = true;
    assert.match((await handedOver(fleet)).detail, /b got stuck/);
    assert.equal(fleet.rovers.b.state.hold.reason, "entrapped");
    assert.equal((await fleet.rescue("b")).phase, "waiting");
    fleet.rovers.a.stuck = false;
    await fleet.answer("c", "completed");
    await fleet.reach("extricating", "b");
  });

  it("sends the next when the rescuer falls silent", async () => {
    const fleet = await underWay(station, "silent");
    fleet.rovers.b.mute = true;
    await station.call("PUT", fleet.rovers.b.path, { silent_after: 0.2 });
    await eventually(async () => (await fleet.rescue()).rescuer === "c");
    const { event, detail } = await handedOver(fleet);
    assert.deepEqual([event, detail], ["relieved", "b has fallen silent"]);
  });

  it("sends the next when the rescuer ignores its advice", async () => {
    const fleet = await underWay(station, "deaf");
    fleet.rovers.b.deaf = true;
    assert.match((await handedOver(fleet)).detail, /no headway/);
  });

  it("sends the next when the rescuer is given another task, or deleted", async () => {
    const fleet = await underWay(station, "retasked");
    assert.equal((await fleet.send("b", -8, -5)).kind, "goto");
    assert.match((await handedOver(fleet)).detail, /another task/);
    await station.call("DELETE", fleet.rovers.c.path);
    const { phase, history } = await fleet.rescue();
    assert.deepEqual([phase, history.at(-2).detail], ["proposed", "c has been deleted"]);
  });

  it("tries each rover once when the attempts fail, and then asks", async () => {
    const fleet = await underWay(station, "failing");
    await fleet.answer("b", "failed", "the rope broke");
    assert.equal((await handedOver(fleet)).detail, "b could not free it: the rope broke");
    await fleet.answer("c", "completed");
    const asking = await fleet.reach("proposed");
    assert.match(asking.history.at(-2).detail, /still stuck/);
    assert.ok(asking.candidates.every(({ tried }) => tried));
    await fleet.step();
    assert.equal(fleet.rovers.a.state.advice.v, 0);

    await fleet.rule("approve", { rescuer: "b" });
    fleet.rovers.a.stuck = false;
    await fleet.answer("b", "completed");
    assert.equal((await fleet.reach("rescued")).rescuer, "b");
  });

  it("gives up on a rescuer that never finishes", async () => {
    const fleet = await underWay(station, "slow", three, { rescue_timeout: 2 });
    const command = await fleet.answer("b", "received");
    await eventually(async () => (await fleet.rescue()).rescuer === "c");
    assert.match((await handedOver(fleet)).detail, /did not finish in time/);
    assert.equal((await station.call("GET", command)).status, "expired");
  });

  it("calls the rescuer off when the rover frees itself", async () => {
    const fleet = await underWay(station, "freed", { a: [0, 0], b: [-9, 5] });
    Object.assign(fleet.rovers.a, { stuck: false, wheels: { v: -0.3, w: 0 } });
    await fleet.reach("freed");
    await fleet.step();
    assert.deepEqual([fleet.rovers.a.state.hold, fleet.rovers.b.state.task.kind], [null, "idle"]);
    assert.deepEqual((await station.call("GET", `${fleet.base}/commands`)).items, []);
  });

  it("keeps a rover that is being pulled from driving off", async () => {
    const fleet = await underWay(station, "pulled");
    const { a } = fleet.rovers;
    const command = await fleet.answer("b", "received");
    Object.assign(a, { stuck: false, wheels: { v: -0.1, w: 0 } });
    await fleet.until(async () => (await station.alerts("pulled"))[0].cleared_t);
    await fleet.step();
    assert.deepEqual([(await fleet.rescue()).phase, a.state.advice.v], ["extricating", 0]);
    await station.call("PATCH", command, { status: "completed" });
    assert.equal((await fleet.rescue()).phase, "rescued");
  });

  it("gives two that are stuck at once a rescuer each", async () => {
    const fleet = await fleetOf(station, "two", { a: [0, 0], z: [0, 4], b: [-6, 2], c: [15, 2] });
    const { a, z, b, c } = fleet.rovers;
    Object.assign(z, { stuck: true, wheels: { v: 0.4, w: 0 } });
    await fleet.sink("a");
    await fleet.until(() => b.state.commands.length > 0 && c.state.commands.length > 0);
    assert.deepEqual([b.state.commands[0].target, c.state.commands[0].target], ["a", "z"]);
    assert.ok(apart(a.pose, b.pose) < 2 && apart(z.pose, c.pose) < 2);
  });

  it("can be cancelled, and taken up again", async () => {
    const fleet = await underWay(station, "cancelled");
    const { a, b } = fleet.rovers;
    const { id } = await fleet.until(() => b.state.commands[0]);
    const cancelled = await fleet.rule("cancel", { comment: "too soft" });
    assert.deepEqual([cancelled.phase, cancelled.open], ["cancelled", true]);
    assert.equal(cancelled.history.at(-1).detail, "too soft");
    await fleet.step(10);
    assert.deepEqual([b.state.task.kind, b.state.commands, a.state.advice.v], ["idle", [], 0]);
    assert.equal(
      await station.status("PATCH", `${b.path}/commands/${id}`, { status: "completed" }),
      409,
    );
    await fleet.rule("approve");
    assert.notEqual((await fleet.until(() => b.state.commands[0])).id, id);
  });

  it("pauses while all are stopped", async () => {
    const fleet = await underWay(station, "paused");
    await station.call("POST", `${fleet.base}/commands`, { kind: "stop" });
    await fleet.step();
    const halted = fleet.rovers.b.pose;
    await fleet.step(130);
    assert.match((await fleet.rescue()).reason, /b is waiting: an operator has stopped it/);
    assert.deepEqual(fleet.rovers.b.pose, halted);
    await station.call("POST", `${fleet.base}/commands`, { kind: "resume" });
    assert.equal((await fleet.reach("extricating")).rescuer, "b");
  });

  it("lets the rescuer go when the stuck rover is deleted", async () => {
    const fleet = await underWay(station, "deleted");
    const { a, b } = fleet.rovers;
    await fleet.until(() => b.state.commands[0]);
    await station.call("DELETE", a.path);
    a.mute = true;
    await fleet.step();
    assert.deepEqual([b.state.task.kind, b.state.commands], ["idle", []]);
  });

  it("goes on through a crash in every phase, and repeats nothing", async (context) => {
    const station = await ownStation(context);
    const fleet = await fleetOf(station, "s", three, { rescue: "confirm" });
    const crashIn = async (phase) => {
      await fleet.reach(phase);
      await station.kill();
      await station.start();
      assert.equal((await fleet.rescue()).phase, phase);
    };
    await fleet.send("a", 8, 0);
    await fleet.sink("a");
    await crashIn("proposed");
    await fleet.rule("approve");
    await crashIn("approaching");
    await crashIn("extricating");
    fleet.rovers.a.stuck = false;
    await fleet.answer("b", "completed");
    await crashIn("trying");
    await crashIn("rescued");
    const story = ["proposed", "approaching:b", "extricating:b", "trying:b", "rescued:b"];
    assert.deepEqual(storyOf(await fleet.rescue()), story);
    assert.equal((await station.call("GET", "/sessions/s/commands")).items.length, 1);
  });
});
