// The survey task, with a rover that does as it is advised.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { valueAt } from "../support/maps.ts";
import { assertFits } from "../support/openapi.ts";

const PERIOD = 0.5;
const origin = { x: 0, y: 0, theta: 0 };
const roverOf = (session) => `/sessions/${session}/rovers/r`;
const square = (side) => ({ x_min: 0, y_min: 0, x_max: side, y_max: side });
const heat = ({ x, y }) => ({ heat: Math.sin(x / 2) + Math.cos(y / 3) });

describe("a survey", () => {
  const station = sharedStation();

  async function begin(session, task, pose = origin) {
    await station.push(session, "r", [{ t: 0, pose }]);
    const order = { kind: "survey", field: "heat", ...task };
    return station.call("PUT", `${roverOf(session)}/task?settled=true`, order);
  }

  /** Drives from the origin until the task ends, and gives it and the goals in turn. */
  async function obey(session, sample) {
    const [pose, goals] = [{ ...origin }, []];
    for (let t = PERIOD; t < 600; t += PERIOD) {
      const { state } = await station.push(session, "r", [{ t, pose, fields: sample?.(pose) }]);
      assertFits({ $ref: "#/components/schemas/Task" }, state.task);
      const { task, advice } = state;
      if (task.status !== "running") return { task, advice, goals };
      if (task.goal && goals.at(-1) !== JSON.stringify(task.goal))
        goals.push(JSON.stringify(task.goal));
      const heading = pose.theta + (advice.w * PERIOD) / 2;
      pose.x += advice.v * PERIOD * Math.cos(heading);
      pose.y += advice.v * PERIOD * Math.sin(heading);
      pose.theta += advice.w * PERIOD;
    }
    assert.fail("the survey did not end");
  }

  /** The variance at each place of the area, as a share of the prior's. */
  async function shares(session, side) {
    const path = `/sessions/${session}/maps/field-heat-variance.json?settled=true`;
    const map = await station.call("GET", path);
    const along = Array.from({ length: 2 * side }, (_, i) => 0.25 + i / 2);
    return along.flatMap((x) => along.map((y) => (valueAt(map, x, y) ?? map.prior) / map.prior));
  }

  it("leads a rover about until the field is known all over the area", async () => {
    const candidates = [{ length: 2, sigma: 1, noise: 0.05 }];
    await station.call("PUT", "/sessions/warm", { fields: { heat: { mean: 1, candidates } } });
    await station.push("warm", "r", [{ t: -1, pose: origin, fields: heat(origin) }]);
    const given = await begin("warm", { area: square(6), until: 0.2 });
    assert.deepEqual([given.status, given.field, given.until], ["running", "heat", 0.2]);
    assert.ok(Math.max(...(await shares("warm", 6))) > 0.9);
    const { task, goals } = await obey("warm", heat);
    assert.equal(task.status, "done");
    assert.ok(goals.length > 3 && goals.length < 50);
    assert.ok(Math.max(...(await shares("warm", 6))) <= 0.21);
  });

  it("needs no description of the field", async () => {
    await begin("plain", { area: square(6) });
    const { task } = await obey("plain", heat);
    assert.equal(task.status, "done");
    assert.ok(Math.max(...(await shares("plain", 6))) <= 0.33);
  });

  it("ends although the rover sends no samples, and has no goal twice", async () => {
    assert.equal((await begin("mute", { area: square(2) })).status, "running");
    const { task, advice, goals } = await obey("mute", null);
    assert.deepEqual([task.status, advice.v, advice.w], ["done", 0, 0]);
    assert.ok(goals.length > 4 && goals.length <= 16);
    assert.equal(new Set(goals).size, goals.length);
  });

  it("gets bounds where the session has none", async () => {
    const { area, status } = await begin("open", {}, { x: 100, y: 50, theta: 0 });
    assert.deepEqual([status, area], ["running", { x_min: 80, y_min: 30, x_max: 120, y_max: 70 }]);
  });

  it("fails if its area is outside the session's", async () => {
    await station.call("PUT", "/sessions/fenced", { area: square(5) });
    const { status, reason } = await begin("fenced", { area: { x_min: 6 } });
    assert.deepEqual([status, reason], ["failed", "the area is outside the session's"]);
  });
});
