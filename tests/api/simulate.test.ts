// cairn simulate, and cairn demo, which runs a simulation of its own.
import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { bearer } from "../support/live.ts";
import { assertNear } from "../support/numbers.ts";
import { cairn, eventually, launch, scratchFolder, sourceRoot } from "../support/station.ts";

const sandTrap = join(sourceRoot, "fixtures/scenarios/sand-trap.json");

describe("cairn simulate", () => {
  const station = sharedStation();

  async function simulate(session, options) {
    const words = [
      "--session",
      session,
      "--url",
      station.url,
      "--start",
      "0",
      ...options.split(" "),
    ];
    const { status, stderr } = await cairn(["simulate", sandTrap, ...words]);
    assert.equal(status, 0, stderr);
    return station.text("GET", `/sessions/${session}/rovers/r1/telemetry.ndjson`);
  }

  it("gives the same records for the same seed, at any speed", async () => {
    const first = await simulate("a", "--duration 8 --seed 1 --speed 0");
    assert.ok(first === (await simulate("b", "--duration 8 --seed 1 --speed 17")));
    assert.ok(first !== (await simulate("c", "--duration 8 --seed 2 --speed 0")));
  });

  it("drives into the sand, where the station notices", async () => {
    await simulate("trap", "--duration 60 --speed 0");
    const alerts = (await station.alerts("trap")).filter(({ kind }) => kind === "entrapment");
    assert.equal(alerts.length, 1);
    const [{ t, cleared_t }] = alerts;
    assertNear(cleared_t - t, 15, 5);
    const [pose] = await station.rows(
      `/sessions/trap/rovers/r1/series/pose.ndjson?from=${t}&to=${t}`,
    );
    assertNear(Math.hypot(pose.x - 7.5, pose.y - 1.5), 0.5, 0.5);
  });

  it("names what is wrong with a scenario", async () => {
    const words = ["simulate", "-", "--session", "bad", "--url", station.url];
    const { status, stderr } = await cairn(words, { input: '{"wals": []}' });
    assert.equal(status, 1);
    assert.match(stderr, /"wals"/);
  });
});

describe("a simulated field", () => {
  const station = sharedStation();
  const fields = { warmth: { mean: 20, spread: 3, length: 2 } };
  const eastward = [
    [0, 0],
    [5000, 0],
  ];
  let trials = 0;

  function simulate(session, scenario, options) {
    const words = `simulate - --session ${session} --url ${station.url} --speed 0 ${options}`;
    return cairn(words.trim().split(" "), { input: JSON.stringify(scenario) });
  }

  /** Drives east for 1,000 records, a metre apart. Gives the rover's path in the API. */
  async function drive(rover, { seed = 1, options = "" } = {}) {
    const session = `trial${trials++}`;
    const r1 = { route: eastward, speed: 50, fixes: false, fields: { warmth: {} }, ...rover };
    const scenario = { seed, rate: 50, fields, rovers: { r1 } };
    const { status, stderr } = await simulate(session, scenario, `--duration 20 ${options}`);
    assert.equal(status, 0, stderr);
    return `/sessions/${session}/rovers/r1`;
  }

  async function samples(rover = {}, run = {}) {
    const records = await station.rows(`${await drive(rover, run)}/telemetry.ndjson`);
    return records.map(({ fields }) => fields.warmth);
  }

  const average = (values) => values.reduce((sum, value) => sum + value) / values.length;

  it("has the mean, spread and length that were asked for", async () => {
    const offsets = (await samples()).map((value) => value - 20);
    const covariance = (lag) => average(offsets.slice(lag).map((value, i) => value * offsets[i]));
    assertNear(average(offsets), 0, 0.6);
    assertNear(Math.sqrt(covariance(0)), 3, 0.5);
    assertNear(covariance(2) / covariance(0), Math.exp(-0.5), 0.15);
    assertNear(covariance(10) / covariance(0), 0, 0.25);
  });

  it("is drawn by the scenario's seed, and sampled with the run's noise", async () => {
    const exact = await samples();
    const noisy = await samples({ fields: { warmth: { sigma: 0.5 } } }, { options: "--seed 9" });
    assertNear(Math.sqrt(average(noisy.map((value, i) => (value - exact[i]) ** 2))), 0.5, 0.05);
    assert.notDeepEqual(await samples({}, { seed: 2 }), exact);
  });

  it("is surveyed by odometry that bends as its bias says", async () => {
    const rover = await drive({ heading_bias: 0.001, odometry_noise: { bias: 0.002 }, fields: {} });
    const { odometry_noise, state } = await station.call("GET", `${rover}?settled=true`);
    assert.deepEqual(odometry_noise, { position: 0.01, heading: 0.005, turn: 0.005, bias: 0.002 });
    assertNear(state.pose.theta, 1, 0.05);
  });

  it("must be in the scenario to be sampled", async () => {
    const rovers = { r1: { route: eastward, fields: { damp: {} } } };
    const { status, stderr } = await simulate("bad", { fields, rovers }, "--duration 1");
    assert.equal(status, 1);
    assert.match(stderr, /r1 samples "damp"/);
  });
});

describe("a simulated sonar", () => {
  const station = sharedStation();
  const CRITICAL = 0.4;
  const NO_ECHO = "inf";
  const eastWall = (x) => [
    [x, -50],
    [x, 50],
  ];
  const northWall = (y) => [
    [-50, y],
    [50, y],
  ];
  let trials = 0;

  /** A rover of no size stands at the origin. Gives its path in the API. */
  async function stand(walls, theta, sonar, { radius = 0, seconds = 0.1 } = {}) {
    const session = `trial${trials++}`;
    const r1 = { task: { kind: "idle" }, start: { theta }, radius, sonar };
    const input = JSON.stringify({ critical_angle: CRITICAL, walls, rovers: { r1 } });
    const words = `simulate - --session ${session} --url ${station.url} --duration ${seconds} --speed 0`;
    const { status, stderr } = await cairn(words.split(" "), { input });
    assert.equal(status, 0, stderr);
    return `/sessions/${session}/rovers/r1`;
  }

  /** What one exact sonar hears: by default along a single ray. */
  async function heard(walls, theta, sonar = {}) {
    const rover = await stand(walls, theta, { count: 1, beam: 0, max: 20, sigma: 0, ...sonar });
    const [{ ranges }] = await station.rows(`${rover}/telemetry.ndjson`);
    return ranges.sonar00;
  }

  it("hears a wall head-on, between its least and greatest range", async () => {
    assert.equal(await heard([eastWall(2)], 0, { beam: 0.44 }), 2);
    assert.equal(await heard([eastWall(2)], 0, { max: 1.99 }), NO_ECHO);
    assert.equal(await heard([eastWall(0.2)], 0, { min: 0.3 }), 0.3);
  });

  it("hears a wall just inside the critical angle, and not just outside", async () => {
    for (const side of [1, -1]) {
      const [inside, outside] = [side * (CRITICAL - 0.01), side * (CRITICAL + 0.01)];
      assertNear(await heard([eastWall(2)], inside), 2 / Math.cos(inside), 1e-4);
      assert.equal(await heard([eastWall(2)], outside), NO_ECHO);
    }
  });

  it("hears a slanting wall with the edge of its beam", async () => {
    assertNear(await heard([eastWall(2)], 0.59, { beam: 0.4 }), 2 / Math.cos(0.39), 1e-4);
    assert.equal(await heard([eastWall(2)], 0.61, { beam: 0.4 }), NO_ECHO);
  });

  // Mirrored in the walls that it glances off, the path is a straight line to the end wall.
  it("hears a secondary echo in a corner, after two bounces at most", async () => {
    assertNear(await heard([northWall(0.5), eastWall(3)], 0.3), 3 / Math.cos(0.3), 1e-4);
    const corridor = (length) => [northWall(0.5), northWall(-0.5), eastWall(length)];
    const thirdBounce = 2.5 / Math.tan(0.3);
    const length = thirdBounce - 0.1;
    assertNear(await heard(corridor(length), 0.3), length / Math.cos(0.3), 1e-4);
    assert.equal(await heard(corridor(thirdBounce + 0.1), 0.3), NO_ECHO);
  });

  it("is one of a ring on the rim, described to the station, with noise", async () => {
    const ring = { count: 4, beam: 0.3, min: 0.2, max: 6, sigma: 0.02 };
    const rover = await stand([northWall(2)], 0, ring, { radius: 0.25, seconds: 40 });
    const { kind, y, theta, beam, min, max } = (await station.call("GET", rover)).sensors.sonar01;
    assert.deepEqual([kind, y, theta, beam, min, max], ["sonar", 0.25, Math.PI / 2, 0.3, 0.2, 6]);
    const records = await station.rows(`${rover}/telemetry.ndjson`);
    assert.ok(records.every(({ ranges }) => ranges.sonar03 === NO_ECHO));
    const errors = records.map(({ ranges }) => ranges.sonar01 - 1.75);
    assertNear(Math.hypot(...errors) / Math.sqrt(errors.length), 0.02, 0.003);
  });
});

it("cairn demo serves a moving fleet, and removes its scratch folder", async (context) => {
  const scratch = scratchFolder();
  const { child, output, ended } = launch(["demo", "--listen", "127.0.0.1:0"], { TMPDIR: scratch });
  context.after(() => {
    child.kill("SIGKILL");
    rmSync(scratch, { recursive: true, force: true });
  });
  const [, url, code, token] = await eventually(() =>
    /(http\S+)\/#signin=(\w+).*CAIRN_TOKEN=(\w+)\n/s.exec(output.stdout),
  );
  const signIn = await fetch(`${url}/api/v1/login`, {
    method: "POST",
    body: JSON.stringify({ token: code }),
  });
  assert.equal((await signIn.json()).role, "admin");
  await eventually(async () => {
    const { items } = await (
      await fetch(`${url}/api/v1/sessions/demo/rovers`, { headers: bearer(token) })
    ).json();
    const watched = items.some(({ state }) => state.network?.evidence.wheel_speed);
    return items.length > 1 && watched && items.every(({ summary }) => summary.records > 2);
  });
  await eventually(async () => {
    const { summary } = await (
      await fetch(`${url}/api/v1/sessions/corridor/rovers/bat`, { headers: bearer(token) })
    ).json();
    return summary.last_t - summary.first_t >= 75;
  });
  await eventually(async () => {
    const { state } = await (
      await fetch(`${url}/api/v1/sessions/carpark/rovers/cycab`, { headers: bearer(token) })
    ).json();
    return state.tracking?.initialisation === "peak";
  });
  await eventually(async () => {
    const { state } = await (
      await fetch(`${url}/api/v1/sessions/magnetic/rovers/tesla`, { headers: bearer(token) })
    ).json();
    return state.fields.includes("magnetic");
  });
  assert.equal(readdirSync(scratch).length, 1);
  child.kill("SIGINT");
  assert.deepEqual([await ended, output.stderr, readdirSync(scratch)], [0, "", []]);
});
