// The repeat task: tracking, advice, and the lost alert.
import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import {
  advanced,
  driveAmong,
  scatteredLandmarks,
  sightedRover,
  sightingsFrom,
} from "../support/landmarks.ts";
import { assertNear, seeded, shuffled } from "../support/numbers.ts";
import { assertFits } from "../support/openapi.ts";
import { driving } from "../support/station.ts";

const landmarks = scatteredLandmarks();
const lesson = driveAmong(landmarks, { seconds: 40 });
const replay = driveAmong(landmarks, { seed: 2, seconds: 40 }).records.slice(50, 150);
const roverOf = (session) => `/sessions/${session}/rovers/r`;
const schema = (name) => ({ $ref: `#/components/schemas/${name}` });

async function teach(station, name = "walk", records = lesson.records) {
  await station.call("PUT", roverOf(`taught-${name}`), sightedRover);
  await station.push(`taught-${name}`, "r", records);
  await station.call("PUT", `/routes/${name}`, { session: `taught-${name}`, rover: "r" });
}

async function order(station, session, task = {}, sensors = {}) {
  await station.call("PUT", roverOf(session), { sensors: { ...sightedRover.sensors, ...sensors } });
  const repeat = { kind: "repeat", route: "walk", ...task };
  return station.call("PUT", `${roverOf(session)}/task?settled=true`, repeat);
}

const seriesOf = (station, session, query = "") =>
  station.rows(`${roverOf(session)}/series/tracking.ndjson?settled=true${query}`);

/** A rover that obeys its advice, five times a second. */
function obedientRover(station, session, pose) {
  const random = seeded(4);
  const rover = { pose, t: 0, state: null, landmarks, extra: {}, drive };
  async function drive(steps, until = (state) => state.task.status === "done") {
    for (let i = 0; i < steps && !(i > 0 && until(rover.state)); i++) {
      const { v, w } = rover.state?.advice ?? { v: 0, w: 0 };
      rover.pose = advanced(rover.pose, v, w, 0.2);
      const eye = sightingsFrom(rover.pose, rover.landmarks, random);
      const record = { t: ++rover.t / 5, wheel: { v, w }, landmarks: { eye }, ...rover.extra };
      rover.state = (await station.push(session, "r", [record])).state;
    }
    return rover.state;
  }
  return rover;
}

describe("a repeat", () => {
  const station = sharedStation();
  before(async () => {
    await teach(station);
    await order(station, "replay");
    await station.push("replay", "r", replay);
  });

  it("gives a row for each view, with tau on the route's clock", async () => {
    const rows = await seriesOf(station, "replay");
    assert.equal(rows.length, replay.length);
    assertFits(schema("TrackingRow"), rows[0]);
    for (const row of rows.slice(10)) {
      assertNear(row.tau + row.x / 0.5, row.t, 0.2);
      assertNear(row.y, 0, 0.06);
    }
    assert.ok(rows[0].confidence === 0.5 && rows.at(-1).confidence > 0.9);
    assert.deepEqual(await seriesOf(station, "replay", "&from=20"), rows.slice(50));
  });

  it("shows its particles and landmarks in the route's frame", async () => {
    const { state } = await station.call("GET", roverOf("replay"));
    assertFits(schema("State"), state);
    assert.deepEqual([state.tracking.route, state.tracking.initialisation], ["walk", "peak"]);
    const view = await station.call("GET", `${roverOf("replay")}/tracking`);
    assertFits(schema("TrackerView"), view);
    assertNear(view.pose.x, lesson.truth[149].x, 0.3);
    assertNear(
      view.particles.reduce((sum, particle) => sum + particle[3], 0),
      1,
      1e-3,
    );
    assertNear(view.p_tau.indexOf(Math.max(...view.p_tau)), 74, 1);
    assert.ok(Math.abs(view.expected.length - view.seen.length) <= 2);
    assert.ok(view.seen.filter((seen) => seen.matched).length >= view.seen.length - 1);
  });

  it("tracks alike however the records came, and whenever the task was given", async () => {
    await order(station, "late");
    const records = shuffled(replay, seeded(1));
    for (let i = 0; i < records.length; i += 25)
      await station.push("late", "r", records.slice(i, i + 25));
    await station.push("after", "r", replay);
    await order(station, "after", { from: 0 });
    const wanted = await seriesOf(station, "replay");
    assert.deepEqual(await seriesOf(station, "late"), wanted);
    assert.deepEqual(await seriesOf(station, "after"), wanted);
  });

  it("keeps its rows, and stops adding to them, under the next task", async () => {
    await order(station, "stopped");
    await station.push("stopped", "r", replay.slice(0, 40));
    await station.call("PUT", `${roverOf("stopped")}/task`, { kind: "idle" });
    const { state } = await station.push("stopped", "r", replay.slice(40));
    assert.deepEqual([state.tracking, state.advice.v], [null, 0]);
    assert.equal((await seriesOf(station, "stopped")).length, 40);
    assert.equal(await station.status("GET", `${roverOf("stopped")}/tracking`), 404);
  });

  it("keeps to the version of the route that it was given", async () => {
    await teach(station, "brief");
    await order(station, "pinned", { route: "brief" });
    await station.call("DELETE", "/routes/brief");
    await station.call("DELETE", "/sessions/taught-brief");
    await station.push("pinned", "r", replay);
    assert.deepEqual(await seriesOf(station, "pinned"), await seriesOf(station, "replay"));
    assert.equal((await station.call("GET", `${roverOf("pinned")}/route`)).duration, 40);
    const refusal = await station.refusal("PUT", `${roverOf("pinned")}/task`, {
      kind: "repeat",
      route: "brief",
    });
    assert.match(refusal.detail, /no route "brief"/);
  });

  it("offers the published models", async () => {
    await order(station, "paper", { sensor_model: "diagnosis", confidence_model: "innovation" });
    await station.push("paper", "r", replay);
    const [paper, usual] = [await seriesOf(station, "paper"), await seriesOf(station, "replay")];
    assertNear(paper.at(-1).tau, usual.at(-1).tau, 0.5);
    assert.notDeepEqual(paper, usual);
  });

  it("goes through frames with no landmarks, and with hundreds", async () => {
    const random = seeded(9);
    const flood = () => Array.from({ length: 500 }, () => [12 * random(), 6.28 * random()]);
    const seen = (record, i) =>
      i < 30 ? record.landmarks.eye : i < 45 ? [] : [...flood(), ...record.landmarks.eye];
    await order(station, "flood");
    const records = replay.map((record, i) => ({ ...record, landmarks: { eye: seen(record, i) } }));
    const { tracking } = (await station.push("flood", "r", records)).state;
    assertNear(tracking.tau, replay.at(-1).t, 0.5);
    assert.ok(tracking.confidence > 0.9);
  });

  it("stands, and says why, until a sensor reports landmarks", async () => {
    await order(station, "blind");
    const { task, advice } = (await station.push("blind", "r", [{ t: 0, wheel: { v: 0 } }])).state;
    assert.match(task.reason, /landmarks/);
    assert.equal(advice.v, 0);
  });

  it("waits for what a ranger finds in the way, and then drives to the end", async () => {
    await order(station, "drive", {}, { front: { kind: "sonar", beam: 2, max: 3 } });
    const rover = obedientRover(station, "drive", {
      ...lesson.truth[120],
      y: lesson.truth[120].y + 0.4,
    });
    await rover.drive(40);
    rover.extra = { ranges: { front: 0.4 } };
    const waiting = await rover.drive(3);
    assert.deepEqual([waiting.task.reason, waiting.advice.v], ["the way is blocked", 0]);
    rover.extra = { ranges: { front: "inf" } };
    const { task, advice } = await rover.drive(200);
    assert.deepEqual([task.status, advice.v], ["done", 0]);
    const end = lesson.truth.at(-1);
    assertNear(Math.hypot(rover.pose.x - end.x, rover.pose.y - end.y), 0, 0.2);
    assert.deepEqual(await station.alerts("drive"), []);
  });

  it("keeps out of a hazard, obeys a stop, and is not sent on a rescue", async () => {
    await order(station, "hazard");
    await station.call("PUT", roverOf("hazard"), { ...sightedRover, start: lesson.truth[60] });
    const rover = obedientRover(station, "hazard", lesson.truth[60]);
    await rover.drive(30);
    const { x, y } = lesson.truth[140];
    await station.call("POST", "/sessions/hazard/hazards", { x, y, radius: 0.5 });
    let nearest = Infinity;
    await rover.drive(120, () => {
      nearest = Math.min(nearest, Math.hypot(rover.pose.x - x, rover.pose.y - y));
      return false;
    });
    assert.ok(nearest > 0.75 && nearest < 3, `within ${nearest} m`);

    await station.call("PUT", "/sessions/hazard/rovers/q", { start: { x: 0, y: 0, theta: 0 } });
    await station.push("hazard", "q", driving(0, 10, 0));

    const [rescue] = (await station.call("GET", "/sessions/hazard/rescues?settled=true")).items;
    assert.equal(rescue.candidates[0].excluded, "busy");

    await station.call("POST", `${roverOf("hazard")}/commands`, { kind: "stop" });
    const { task, advice } = await rover.drive(2);
    assert.deepEqual([task.status, advice.v, advice.w], ["suspended", 0, 0]);
  });

  it("is suspended with an alert while it is lost, also across a restart", async (context) => {
    const own = await ownStation(context);
    await teach(own);
    await order(own, "lost");
    const rover = obedientRover(own, "lost", lesson.truth[60]);
    rover.landmarks = scatteredLandmarks({ seed: 77, spacing: 5 });
    await rover.drive(300, (state) => state.tracking.lost);
    await own.kill();
    await own.start();
    const { task, advice } = await rover.drive(3);
    assert.deepEqual([task.status, advice.v, advice.w], ["suspended", 0, 0]);
    const [alert, ...others] = await own.alerts("lost");
    assert.deepEqual([alert.kind, alert.cleared_t, others], ["lost", null, []]);

    Object.assign(rover, { landmarks, pose: lesson.truth[100] });
    assert.equal((await rover.drive(5)).task.status, "running");
    assert.ok((await own.alerts("lost"))[0].cleared_t > alert.t);
  });
});
