// The simulator's landmarks, its cars, and a route that one rover teaches and another repeats.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { sharedStation } from "../support/fixtures.ts";
import { assertNear } from "../support/numbers.ts";
import { cairn, sourceRoot } from "../support/station.ts";

const EXACT = { sigma_range: 0, sigma_bearing: 0 };

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const spread = (values: number[], about: number) =>
  Math.sqrt(mean(values.map((value) => (value - about) ** 2)));

let trials = 0;

async function attempt(station, scenario, seconds: number) {
  const session = `trial${trials++}`;
  const words = `simulate - --session ${session} --url ${station.url} --duration ${seconds} --start 0 --speed 0`;
  const outcome = await cairn(words.split(" "), { input: JSON.stringify(scenario) });
  return { ...outcome, rovers: `/sessions/${session}/rovers` };
}

/** Gives the path of the session's rovers in the API. */
async function simulate(station, scenario, seconds: number) {
  const { status, stderr, rovers } = await attempt(station, scenario, seconds);
  assert.equal(status, 0, stderr);
  return rovers;
}

describe("a simulated landmark sensor", () => {
  const station = sharedStation();

  /** The sightings in each record of a rover that stands at (1, 2), facing north. */
  async function watch(world, landmarks, records = 1) {
    const r1 = { task: { kind: "idle" }, start: { x: 1, y: 2, theta: Math.PI / 2 }, landmarks };
    const rovers = await simulate(station, { ...world, rate: 100, rovers: { r1 } }, records / 100);
    const rows = await station.rows(`${rovers}/r1/telemetry.ndjson`);
    return rows.map((row) => row.landmarks.beacons);
  }

  /** A landmark at this range and bearing from that rover. */
  const at = (range, bearing) => [1 - range * Math.sin(bearing), 2 + range * Math.cos(bearing)];
  const nearestFirst = (view) => [...view].sort(([a], [b]) => a - b);

  it("gives the range and bearing of what is within its beam and reach", async () => {
    const landmarks = [
      at(3, 0.99),
      at(4, -0.99),
      at(9.99, 0),
      at(5, 1.01),
      at(6, -3),
      at(10.01, 0),
    ];
    const [view] = await watch({ landmarks }, { ...EXACT, beam: 2, max: 10 });
    assert.deepEqual(nearestFirst(view).flat(), [3, 0.99, 4, -0.99, 9.99, 0]);
  });

  it("sees a landmark on a wall, and none behind it", async () => {
    const world = { landmarks: [at(3, 0), at(3.1, 0.1)], walls: [[at(5, 0.9273), at(3, 0)]] };
    assert.deepEqual(await watch(world, EXACT), [[[3, 0]]]);
  });

  it("sees what was added, and not what was removed", async () => {
    const world = { removed: { landmarks: [at(3, 0)] }, added: { landmarks: [at(4, 0.5)] } };
    assert.deepEqual(await watch(world, EXACT), [[[4, 0.5]]]);
  });

  it("has the noise, and misses the share, that it is given", async () => {
    const sensor = { sigma_range: 0.2, sigma_bearing: 0.03, miss: 0.25 };
    const seen = (await watch({ landmarks: [at(5, 0.4)] }, sensor, 2000)).flat();
    const [ranges, bearings] = [0, 1].map((part) => seen.map((sighting) => sighting[part]));
    assertNear(seen.length / 2000, 0.75, 0.03);
    assertNear(spread(ranges, 5), 0.2, 0.012);
    assertNear(spread(bearings, 0.4), 0.03, 0.002);
  });

  it("adds a Poisson number of false sightings, even over its view", async () => {
    const views = await watch({}, { beam: 2, max: 9, clutter: 2 }, 2000);
    const counts = views.map((view) => view.length);
    const [ranges, bearings] = [0, 1].map((part) => views.flat().map((sighting) => sighting[part]));
    assertNear(mean(counts), 2, 0.1);
    assertNear(spread(counts, 2), Math.SQRT2, 0.08);
    assertNear(mean(ranges), (2 / 3) * 9, 0.1);
    assertNear(spread(bearings, 0), 1 / Math.sqrt(3), 0.015);
  });

  it("lists its sightings in every order equally often", async () => {
    const views = await watch({ landmarks: [at(1, 0), at(2, 0), at(3, 0)] }, EXACT, 1800);
    const orders = views.map((view) => view.map(([range]) => range).join(""));
    for (const order of ["123", "132", "213", "231", "312", "321"])
      assertNear(orders.filter((other) => other === order).length, 300, 50);
  });
});

describe("a simulated car", () => {
  const station = sharedStation();
  const square = [0, 1, 3, 2].map((corner) => [10 * (corner % 2), 10 * Math.floor(corner / 2)]);
  const car = { route: square, turn_radius: 2, speed: 1, wheel_sigma: 0, fixes: false };

  it("laps its route within its turning radius, and may send no fix", async () => {
    const rovers = await simulate(station, { rovers: { car } }, 40);
    const records = await station.rows(`${rovers}/car/telemetry.ndjson`);
    const turns = records.map(({ wheel }) => wheel.w);
    assert.equal(Math.max(...turns.map(Math.abs)), 1 / 2);
    assertNear(mean(turns) * 40, 2 * Math.PI, 0.3);
    assert.ok(records.every(({ pose }) => !pose));
    const { min_turn_radius, start } = await station.call("GET", `${rovers}/car`);
    assert.deepEqual([min_turn_radius, start], [2, { x: 0, y: 0, theta: 0 }]);
  });

  it("says why it cannot teach", async () => {
    const refusal = async (changes, world = {}) => {
      const rovers = { car: { ...car, teaches: "lap", ...changes } };
      const { status, stderr } = await attempt(station, { ...world, rovers }, 1);
      assert.equal(status, 1);
      return stderr;
    };
    assert.match(await refusal({ task: { kind: "idle" } }), /teaches.* "task"/);
    assert.match(await refusal({ way_back: square }), /way_back.* "task"/);
    const patches = [{ centre: [5, 0], radius: 1 }];
    assert.match(await refusal({}, { patches }), /car does not reach the end of its route/);
    assert.match(await refusal({}), /the station refused.*landmark/);
  });
});

describe("the simulated car park", () => {
  const station = sharedStation();
  const file = join(sourceRoot, "fixtures/scenarios/carpark.json");
  const carpark = JSON.parse(readFileSync(file, "utf8"));
  const { guide, cycab } = carpark.rovers;

  it("is driven to the end without a fix, and without touching the obstacle", async () => {
    const blind = { ...cycab, fixes: false, way_back: undefined };
    const rovers = await simulate(station, { ...carpark, rovers: { guide, cycab: blind } }, 160);
    assert.equal((await station.call("GET", `${rovers}/cycab/task`)).status, "done");
    const records = await station.rows(`${rovers}/cycab/telemetry.ndjson`);
    const nearest = ({ scans }) => Math.min(...scans.lidar.ranges.filter(Number.isFinite));
    const clearance = Math.min(...records.map(nearest)) - cycab.radius;
    assert.ok(clearance > 0.1 && clearance < 1.5, `it passed at ${clearance} m`);
  });

  it("has the obstacle behind it in half a minute, and starts again at the end", async () => {
    const rovers = await simulate(station, carpark, 170);
    const [{ x }] = await station.rows(`${rovers}/cycab/series/pose.ndjson?from=30&to=30`);
    assert.ok(x > 23, `at ${x} m`);
    const { task, tracking } = (await station.call("GET", `${rovers}/cycab`)).state;
    assert.deepEqual([task.status, tracking.lost], ["running", false]);
    const rows = await station.rows(`${rovers}/cycab/series/tracking.ndjson`);
    const end = rows.findIndex(({ tau }) => tau > tracking.duration - 1);
    assert.ok(end > 0 && rows.slice(end).some(({ tau }) => tau > 5 && tau < 10));
  });
});
