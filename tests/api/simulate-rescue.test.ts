// Simulated rovers answer commands, and pull each other out of sand.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { adminToken, cairn, eventually, launch, sourceRoot } from "../support/station.ts";

const scenarioOf = (name) =>
  JSON.parse(readFileSync(join(sourceRoot, `fixtures/scenarios/${name}.json`), "utf8"));

const eastward = (y) => [
  [0, y],
  [500, y],
];

const gap = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

describe("simulated commands", () => {
  const station = sharedStation();

  /** Runs until the test ends. */
  async function start(context, session, scenario) {
    const words = `simulate - --session ${session} --url ${station.url} --start 0 --speed 20`;
    const { child, ended } = launch(words.split(" "), { CAIRN_TOKEN: adminToken });
    child.stdin.end(JSON.stringify(scenario));
    context.after(() => child.kill() && ended);
    const rover = (name) => `/sessions/${session}/rovers/${name}`;
    const state = async (name) => (await station.call("GET", rover(name))).state;
    for (const name of Object.keys(scenario.rovers))
      await eventually(async () => (await state(name).catch(() => null))?.pose);
    return {
      /** Gives the command's history once it has ended. */
      async order(name, command) {
        const { id } = await station.call("POST", `${rover(name)}/commands`, command);
        return eventually(async () => {
          const { status, history } = await station.call("GET", `${rover(name)}/commands/${id}`);
          return /completed|failed/.test(status) && history;
        });
      },
      /** How far it goes in the next five seconds or so. */
      async progress(name) {
        const before = await state(name);
        await eventually(async () => (await state(name)).t > before.t + 5);
        return gap(before.pose, (await state(name)).pose);
      },
    };
  }

  it("stop and resume a rover on its own route, and fail if unknown", async (context) => {
    const { order, progress } = await start(context, "a", {
      rovers: { r: { route: eastward(0) } },
    });
    const history = await order("r", { kind: "stop" });
    assert.deepEqual(
      history.slice(-2).map(({ status }) => status),
      ["received", "completed"],
    );
    assert.ok((await progress("r")) < 0.3);
    await order("r", { kind: "resume" });
    assert.ok((await progress("r")) > 2);
    const { status, detail } = (await order("r", { kind: "dance" })).at(-1);
    assert.equal(status, "failed");
    assert.match(detail, /knows only/);
  });

  it("free a rover that is within reach, once its patch has resisted", async (context) => {
    const standing = (y) => ({ task: { kind: "idle" }, start: { y } });
    const { order } = await start(context, "b", {
      session: { rescue: "off" },
      patches: [{ centre: [0, 0], radius: 0.5, resists: 1 }],
      rovers: { stuck: { route: eastward(0) }, near: standing(2), far: standing(3) },
    });
    const pull = async (name, target = "stuck") => {
      const { status, detail } = (await order(name, { kind: "extricate", target })).at(-1);
      return detail || status;
    };
    assert.match(await pull("far"), /out of reach/);
    assert.match(await pull("near", "nobody"), /no such rover/);
    assert.match(await pull("near"), /did not come free/);
    assert.equal(await pull("near"), "completed");
  });
});

describe("a simulated rescue", () => {
  const station = sharedStation();

  /** Gives its rescues, oldest first. */
  async function simulate(session, scenario, seconds) {
    const words = `simulate - --session ${session} --url ${station.url} --duration ${seconds} --start 0 --speed 0`;
    const { status, stderr } = await cairn(words.split(" "), { input: JSON.stringify(scenario) });
    assert.equal(status, 0, stderr);
    return (await station.call("GET", `/sessions/${session}/rescues?settled=true`)).items.reverse();
  }

  const track = (session, rover) =>
    station.rows(`/sessions/${session}/rovers/${rover}/series/pose.ndjson`);

  function distanceToWall({ x, y }, corners) {
    const distances = corners.slice(1).map(([bx, by], i) => {
      const [ax, ay] = corners[i];
      const [dx, dy] = [bx - ax, by - ay];
      const share = Math.min(1, Math.max(0, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)));
      return Math.hypot(ax + share * dx - x, ay + share * dy - y);
    });
    return Math.min(...distances);
  }

  it("plays in the demo's first 90 s, clear of the walls, and both go back to work", async () => {
    const demo = scenarioOf("demo");
    const [rescue] = await simulate("demo", demo, 90);
    assert.deepEqual([rescue.rover, rescue.phase], ["ak1", "rescued"]);
    const alert = await station.call("GET", `/sessions/demo/alerts/${rescue.alert}`);
    assert.ok(alert.t < 30);
    for (const name of ["ak1", "ak2"]) {
      const poses = await track("demo", name);
      for (const pose of poses)
        assert.ok(
          demo.walls.every((wall) => distanceToWall(pose, wall) > 0.3),
          `${name} touches a wall at ${pose.t}`,
        );
      const since = poses.filter(({ t }) => t > alert.cleared_t);
      const reached = demo.rovers[name].route.filter(([x, y]) =>
        since.some((pose) => gap(pose, { x, y }) < 0.7),
      );
      assert.ok(reached.length >= 2, `${name} is not back on its route`);
    }
  });

  it("falls to a second rescuer when the first pull fails", async () => {
    const standing = (y) => ({ task: { kind: "idle" }, start: { x: 3, y } });
    const scenario = {
      session: { rescue: "automatic" },
      patches: [{ centre: [3, 0], radius: 0.5, resists: 1 }],
      rovers: { stuck: { route: eastward(0) }, first: standing(4), second: standing(-6) },
    };
    const [{ phase, history }] = await simulate("twice", scenario, 70);
    const pulls = history.filter(({ event }) => /extricating|failed/.test(event));
    assert.deepEqual(
      pulls.map(({ event, rescuer }) => `${rescuer} ${event}`),
      ["first extricating", "first failed", "second extricating"],
    );
    assert.equal(phase, "rescued");
    assert.ok((await track("twice", "stuck")).at(-1).x > 5);
  });
});
