// Tasks and advice, and the maps that infrared rangers draw.
import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { valueAt } from "../support/maps.ts";
import { assertFits } from "../support/openapi.ts";
import { cairn, sourceRoot } from "../support/station.ts";

const roverOf = (session) => `/sessions/${session}/rovers/r`;
const at = (t, x, y = 0, theta = 0) => ({ t, pose: { x, y, theta } });

describe("tasks", () => {
  const station = sharedStation();
  const give = (session, task) =>
    station.call("PUT", `${roverOf(session)}/task?settled=true`, task);
  const step = async (session, ...records) => (await station.push(session, "r", records)).state;

  it("advise a rover to its goal, within its limits, and then to stand", async () => {
    await station.call("PUT", roverOf("goto"), { max_speed: 0.4, max_turn_rate: 0.5 });
    assert.equal((await give("goto", { kind: "goto", x: -2, y: 1 })).status, "running");
    let [x, y, theta, state] = [0, 0, 0, null];
    for (let t = 0; t < 40 && state?.task.status !== "done"; t += 0.25) {
      state = await step("goto", at(t, x, y, theta));
      assertFits({ $ref: "#/components/schemas/State" }, state);
      const { v, w, expires } = state.advice;
      assert.ok(Math.abs(v) <= 0.4 && Math.abs(w) <= 0.5 && expires > t);
      [x, y, theta] = [x + (v * Math.cos(theta)) / 4, y + (v * Math.sin(theta)) / 4, theta + w / 4];
    }
    assert.deepEqual([state.task.kind, state.task.status], ["goto", "done"]);
    assert.deepEqual([state.advice.v, state.advice.w, state.task.path], [0, 0, undefined]);
    assert.ok(Math.hypot(x + 2, y - 1) <= 0.3);
  });

  it("apply to later records only, unless given a start", async () => {
    await step("since", at(0, 0), at(1, 5), at(2, 10));
    const running = await give("since", { kind: "goto", x: 5, y: 0 });
    assert.deepEqual([running.status, running.goal], ["running", { x: 5, y: 0 }]);
    const done = await give("since", { kind: "goto", x: 5, y: 0, from: 0 });
    assert.deepEqual([done.status, done.ended_t], ["done", 1]);
  });

  it("wait for a start that lies ahead", async () => {
    await step("later", at(0, 0));
    assert.equal((await give("later", { kind: "goto", x: 5, y: 0, from: 10 })).kind, "idle");
    assert.equal((await step("later", at(9, 0))).advice.v, 0);
    assert.ok((await step("later", at(10, 0))).advice.v > 0);
  });

  it("are stopped by idle", async () => {
    await step("stop", at(0, 0));
    await give("stop", { kind: "goto", x: 5, y: 0 });
    await station.call("PUT", `${roverOf("stop")}/task`, { kind: "idle" });
    const { task, advice } = (await station.call("GET", roverOf("stop"))).state;
    assert.deepEqual([task.kind, task.set_by, advice.v, advice.w], ["idle", "admin", 0, 0]);
  });

  it("fail with a reason when the rover is walled in", async () => {
    const ring = { start: 0, step: Math.PI / 180, ranges: Array(360).fill(2) };
    await step("walled", { ...at(0, 0), scans: { lidar: ring } });
    const task = await give("walled", { kind: "goto", x: 6, y: 0 });
    assert.equal(task.status, "failed");
    assert.match(task.reason, /no path/);
  });

  it("give an exploration bounds where the session has none", async () => {
    await step("open", at(0, 100, 50));
    const { area } = await give("open", { kind: "explore" });
    assert.deepEqual(area, { x_min: 80, y_min: 30, x_max: 120, y_max: 70 });
  });

  it("are refused by the member at fault", async () => {
    await step("bad", at(0, 0));
    for (const [task, member] of [
      [{}, "kind"],
      [{ kind: "dance" }, "kind"],
      [{ kind: "goto", x: 1 }, "y"],
      [{ kind: "goto", x: 1e9, y: 0 }, "x"],
      [{ kind: "idle", x: 1 }, "x"],
      [{ kind: "explore", area: { x_min: 2, x_max: 1 } }, "area"],
      [{ kind: "survey" }, "field"],
      [{ kind: "survey", field: "heat", until: 0 }, "until"],
    ]) {
      const reply = await station.request("PUT", `${roverOf("bad")}/task`, task);
      assert.deepEqual([reply.status, (await reply.json()).member], [422, member]);
    }
  });

  it("are steered by a network, whose decision is shown", async () => {
    await station.call("PUT", roverOf("steered"), { sensors: { nose: { kind: "infrared" } } });
    await step("steered", { ...at(0, 0), ranges: { nose: "inf" } });
    const task = await give("steered", { kind: "goto", x: 3, y: 3 });
    const shown = await station.call("GET", `${roverOf("steered")}/navigation`);
    assert.equal(shown.heading, task.heading);
    assert.ok(Math.abs(shown.heading - Math.PI / 4) < 0.05);
    assert.equal(shown.marginals["nose sensor"]["no echo"], 1);
    assert.ok(shown.marginals.motors.left > 0.99);
  });

  it("explore the simulated yard with two rovers, and find its boxes", async () => {
    const scenario = join(sourceRoot, "fixtures/scenarios/yard.json");
    const words = ["--session", "yard", "--url", station.url, "--speed", "0", "--duration", "450"];
    assert.equal((await cairn(["simulate", scenario, ...words])).status, 0);
    const { items } = await station.call("GET", "/sessions/yard/rovers?settled=true");
    assert.deepEqual(
      items.map(({ state }) => state.task.status),
      ["done", "done"],
    );
    const map = await station.call("GET", "/sessions/yard/maps/occupancy.json");
    for (const [x, y] of [
      [14, 16],
      [7, 10],
      [12.5, 3],
    ]) {
      const across = [-0.6, -0.4, -0.2, 0.2, 0.4, 0.6].flatMap((d) => [
        [x + d, y],
        [x, y + d],
      ]);
      assert.ok(
        across.some((place) => valueAt(map, ...place) > 0.8),
        `the box at ${x}, ${y}`,
      );
    }
    const { values } = await station.call("GET", "/sessions/yard/maps/entropy.json");
    assert.ok(values.filter((bits) => bits < 0.5).length > 0.95 * 80 * 80);
  });

  it("outlast a crash, and so do their ends", async (t) => {
    const own = await ownStation(t);
    const state = async (session) =>
      (await own.call("GET", `${roverOf(session)}?settled=true`)).state;
    for (const session of ["running", "ended"]) {
      await own.push(session, "r", [at(0, 0)]);
      await own.call("PUT", `${roverOf(session)}/task`, { kind: "goto", x: 5, y: 0 });
    }
    await own.push("ended", "r", [at(1, 5), at(2, 9)]);
    await own.kill();
    await own.start();
    assert.ok((await state("running")).advice.v > 0);
    const { task, advice } = await state("ended");
    assert.deepEqual([task.status, task.ended_t, advice.v], ["done", 1, 0]);
  });
});

describe("infrared rangers", () => {
  const station = sharedStation();

  async function mapOf(session, sensor, readings, layer = "occupancy") {
    await station.call("PUT", roverOf(session), {
      sensors: { ir: { kind: "infrared", ...sensor } },
    });
    const records = readings.map((ir, t) => ({ ...at(t, 0.05, 0.05), ranges: { ir } }));
    await station.push(session, "r", records);
    return station.call("GET", `/sessions/${session}/maps/${layer}.json`);
  }

  it("need two echoes in a row", async () => {
    const steady = await mapOf("steady", {}, Array(8).fill(1));
    assert.equal(steady.prior, 0.2);
    assert.ok(valueAt(steady, 1.05, 0.05) > 0.9 && valueAt(steady, 0.55, 0.05) < 0.01);
    const flickering = await mapOf("flickering", {}, [1, "inf", 1, null, 1, "inf", 1]);
    assert.ok(flickering.values.every((p) => p === null || p <= 0.2));
  });

  it("mark nothing when too close or faulty", async () => {
    const map = await mapOf("odd", { min: 0.2 }, ["-inf", "-inf", 0.1, 0.1, null, null, -1]);
    assert.deepEqual(map.values, [null]);
  });

  it("can send raw counts", async () => {
    const metre = (56.61 - 7.933) / (1 + 0.07544);
    const map = await mapOf("raw", { calibration: {} }, Array(8).fill(metre));
    assert.ok(valueAt(map, 1.05, 0.05) > 0.9);
  });

  it("leave one bit where they did not look", async () => {
    await station.call("PUT", "/sessions/bits", {
      area: { x_min: -3, y_min: -3, x_max: 3, y_max: 3 },
    });
    const map = await mapOf("bits", {}, Array(4).fill("inf"), "entropy");
    assert.deepEqual([map.width, map.height, valueAt(map, -2, 2)], [60, 60, 1]);
    assert.ok(valueAt(map, 0.55, 0.05) < 0.1);
  });
});
