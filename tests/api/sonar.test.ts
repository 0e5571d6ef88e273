// Sonar maps, their baselines and the dropouts series.
import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { valueAt } from "../support/maps.ts";
import { seeded, shuffled } from "../support/numbers.ts";
import { assertFits } from "../support/openapi.ts";
import { formOf, priorYaml } from "../support/prior.ts";
import { ringRover, ringSize, sonarRecord } from "../support/sonar.ts";

const walls = { west: -0.98, east: 7.02, south: -0.83, north: 0.87 };

function drive(stops = 60) {
  const random = seeded(3);
  return Array.from({ length: stops }, (_, t) => {
    const pose = { x: (6 * t) / stops, y: 0.6 * (random() - 0.5), theta: 6 * random() - 3 };
    return sonarRecord(t, pose, walls, random);
  });
}

/** The share of the north wall that is above the prior, within a cell. */
function wallKept(map) {
  const steps = [-1, 0, 1].map((step) => step * Math.max(map.resolution, 0.04));
  const marked = (x) =>
    steps.some((dx) => steps.some((dy) => valueAt(map, x + dx, walls.north + dy) > map.prior));
  return Array.from({ length: 100 }, (_, i) => marked(0.5 + i / 20)).filter(Boolean).length / 100;
}

async function survey(station, session, rovers, description = {}) {
  await station.call("PUT", `/sessions/${session}`, { resolution: 0.05, ...description });
  for (const [name, records] of Object.entries(rovers)) {
    await station.call("PUT", `/sessions/${session}/rovers/${name}`, ringRover);
    await station.push(session, name, records);
  }
}

const mapOf = (station, session, layer = "occupancy") =>
  station.call("GET", `/sessions/${session}/maps/${layer}.json?settled=true`);
const dropoutsOf = (station, session, query = "") =>
  station.rows(`/sessions/${session}/rovers/r/series/dropouts.ndjson?settled=true${query}`);

describe("sonar", () => {
  const station = sharedStation();
  const look = (t, range) => ({ t, pose: { x: 0, y: 0, theta: 0 }, ranges: { s0: range } });
  before(() => survey(station, "hall", { r: drive() }));

  it("keeps the walls that both baselines lose", async () => {
    const layers = ["occupancy", "occupancy-independent", "occupancy-evidential"];
    const maps = await Promise.all(layers.map((layer) => mapOf(station, "hall", layer)));
    assert.deepEqual(
      maps.map((map) => map.prior),
      [0.3, 0.3, 0.5],
    );
    assert.ok(wallKept(maps[0]) > 0.9 && wallKept(maps[1]) < 0.3 && wallKept(maps[2]) < 0.3);
    assert.ok(valueAt(maps[0], 3, 0.5) < 0.05 && !(valueAt(maps[0], 3, 1.5) < 0.2));
    assert.equal(maps[0].readings, 60 * ringSize);
  });

  it("maps at a resolution finer than it can tell apart", async () => {
    await survey(station, "fine", { r: drive() }, { resolution: 0.01 });
    assert.ok(wallKept(await mapOf(station, "fine")) > 0.85);
  });

  it("gives each reading's probability of being a dropout", async () => {
    const rows = await dropoutsOf(station, "hall");
    assert.equal(rows.length, 60 * ringSize);
    assertFits({ $ref: "#/components/schemas/DropoutRow" }, rows[0]);
    const beyond = (row) => Math.abs(row.y + row.range * Math.sin(row.theta)) - 0.87;
    const sideways = rows.filter((row) => Math.abs(Math.sin(row.theta)) > 0.5);
    const through = sideways.filter((row) => beyond(row) > 0.4);
    const direct = sideways.filter((row) => beyond(row) < 0);
    assert.ok(through.length > 100 && through.every((row) => row.p_dropout > 0.5));
    assert.ok(direct.filter((row) => row.p_dropout < 0.5).length > 0.95 * direct.length);
    assert.deepEqual(
      await dropoutsOf(station, "hall", "&from=50&to=51"),
      rows.filter((row) => row.t === 50 || row.t === 51),
    );
    const thinned = await dropoutsOf(station, "hall", "&points=160");
    assert.ok(thinned.length % ringSize === 0 && thinned.length <= 200 && thinned.at(-1).t === 59);
  });

  it("gives one map however the records came, and whenever it was looked at", async () => {
    await survey(station, "late", { r: drive().slice(0, 1) });
    const records = shuffled(drive(), seeded(1));
    for (let i = 0; i < records.length; i += 15) {
      await station.push("late", "r", records.slice(i, i + 15));
      await mapOf(station, "late");
    }
    assert.deepEqual(await mapOf(station, "late"), await mapOf(station, "hall"));
  });

  it("solves all rovers together, whatever their clocks say", async () => {
    await survey(station, "pair", { r: [{ ...look(1e9, 2), pose: { x: 3, y: 0, theta: 1.57 } }] });
    assert.ok((await dropoutsOf(station, "pair"))[0].p_dropout < 0.5);
    await survey(station, "pair", { other: drive() });
    assert.ok((await dropoutsOf(station, "pair"))[0].p_dropout > 0.95);
    await station.call("DELETE", "/sessions/pair/rovers/other");
    assert.ok((await dropoutsOf(station, "pair"))[0].p_dropout < 0.5);
  });

  it("lets a scanner's wall explain a dropout", async () => {
    await survey(station, "mixed", { r: [look(0, 2)] });
    assert.ok(valueAt(await mapOf(station, "mixed"), 2.01, 0.01) > 0.4);
    const scans = { lidar: { start: -0.5, step: 0.01, ranges: Array(101).fill(1) } };
    await station.push("mixed", "laser", [{ t: 0, scans }]);
    const map = await mapOf(station, "mixed");
    assert.ok(
      map.prior === 0.5 && valueAt(map, 2.01, 0.01) < 0.51 && valueAt(map, 0.99, 0.1) > 0.8,
    );
  });

  it("starts from the prior map, and forgets it when it is removed", async () => {
    await survey(station, "known", { r: [look(0, 2)] });
    const plain = await mapOf(station, "known");
    const wall = Buffer.concat([Buffer.from("P5\n1 40\n255\n"), Buffer.alloc(40)]);
    await station.call("PUT", "/sessions/known/prior", formOf(priorYaml(0.05, [1, -1, 0]), wall));
    assert.ok(valueAt(await mapOf(station, "known"), 1.02, 0.9) > 0.85);
    assert.ok((await dropoutsOf(station, "known"))[0].p_dropout > 0.95);
    await station.call("DELETE", "/sessions/known/prior");
    assert.deepEqual(await mapOf(station, "known"), plain);
  });

  it("makes no wall of a reading with no echo, too close or faulty", async () => {
    const ranges = ["inf", 5, 80, "-inf", null, 0.05, 0, -1];
    const records = ranges.map((range, t) => ({
      ...look(t, range),
      pose: { x: t, y: 0, theta: 1 },
    }));
    await survey(station, "bad", { r: records });
    for (const layer of ["occupancy", "occupancy-independent", "occupancy-evidential"]) {
      const map = await mapOf(station, "bad", layer);
      assert.ok(map.values.every((value) => value <= map.prior));
    }
    const rows = await dropoutsOf(station, "bad");
    assert.deepEqual(
      rows.map((row) => [row.echo, row.range]),
      Array(3).fill([0, 5]),
    );
  });

  it("is no surer for a parked rover's repeats", async () => {
    await survey(station, "once", { r: [look(0, 2)] });
    const repeats = Array.from({ length: 300 }, (_, t) => look(t, 2 + (t % 3) * 0.01));
    await survey(station, "parked", { r: repeats });
    assert.deepEqual(await mapOf(station, "parked"), await mapOf(station, "once"));
    const [first] = await dropoutsOf(station, "once");
    assert.equal((await dropoutsOf(station, "parked", "&from=299"))[0].p_dropout, first.p_dropout);
  });

  it("takes the paper's settings, and refuses others by name", async () => {
    const sonar = { area_prior: "linear", dropout: 0.1 };
    await survey(station, "paper", { r: [look(0, 3)] }, { sonar });
    assert.ok(Math.abs((await dropoutsOf(station, "paper"))[0].p_dropout - 0.53) < 0.02);
    const refusal = await station.refusal("PUT", "/sessions/paper", { sonar: { dropout: 2 } });
    assert.match(refusal.detail, /sonar\.dropout/);
  });

  it("copes with the widest, longest and narrowest sensors, and wild positions", async () => {
    const sensors = {
      wide: { kind: "sonar", beam: 6.3, max: 1e4 },
      thin: { kind: "sonar", beam: 0, max: 1e-6, x: 1000 },
    };
    await station.call("PUT", "/sessions/wild/rovers/r", { radius: 1e4, sensors });
    const at = (t, x, wide) => ({ t, pose: { x, y: -x, theta: 0 }, ranges: { wide, thin: 1e-9 } });
    await station.push("wild", "r", [at(0, 0, 9000), at(1, 1e7, 3)]);
    assert.equal(await station.status("GET", "/sessions/wild/maps/occupancy.pgm"), 200);
    assert.equal((await dropoutsOf(station, "wild")).length, 4);
  });

  it("sends no rover into a wall that only sonar has heard", async () => {
    await survey(station, "goto", { r: drive() });
    const goal = { kind: "goto", x: 5, y: 0.9 };
    await station.push("goto", "r", [{ t: 100, pose: { x: 3, y: 0, theta: 0 } }]);
    const task = await station.call("PUT", "/sessions/goto/rovers/r/task?settled=true", goal);
    assert.equal(task.status, "failed");
  });

  it("gives the same map after a crash", async (context) => {
    const own = await ownStation(context);
    const padded = drive().map((record) => ({ ...record, values: { note: ".".repeat(9000) } }));
    await survey(own, "hall", { r: padded });
    await own.kill();
    await own.start();
    assert.deepEqual(await mapOf(own, "hall"), await mapOf(station, "hall"));
  });
});
