// The survey task, with a rover that does as it is advised.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { assertFits } from "../support/openapi.ts";

const PERIOD = 0.5;
const roverOf = (session) => `/sessions/${session}/rovers/r`;
const square = (side) => ({ x_min: 0, y_min: 0, x_max: side, y_max: side });
const heat = ({ x, y }) => ({ heat: Math.sin(x / 2) + Math.cos(y / 3) });

describe("a survey", () => {
  const station = sharedStation();

  async function begin(session, task, pose = { x: 0, y: 0, theta: 0 }) {
    await station.push(session, "r", [{ t: 0, pose }]);
    const order = { kind: "survey", field: "heat", ...task };
    return station.call("PUT", `${roverOf(session)}/task?settled=true`, order);
  }

  /** Drives from the origin until the task ends, and gives it and the goals in turn. */
  async function obey(session, sample) {
    const [pose, goals] = [{ x: 0, y: 0, theta: 0 }, []];
    for (let t = PERIOD; t < 600; t += PERIOD) {
      const { state } = await station.push(session, "r", [{ t, pose, fields: sample?.(pose) }]);
      assertFits({ $ref: "#/components/schemas/State" }, state);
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
