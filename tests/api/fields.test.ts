// Field SLAM: tracks, maps and posteriors, by the smoother and by the published filter.
import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { driftingRover, normal, smoothField, trackError, wander } from "../support/fields.ts";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { valueAt } from "../support/maps.ts";
import { assertNear, seeded, shuffled } from "../support/numbers.ts";
import { assertFits } from "../support/openapi.ts";

const field = smoothField();
const { records, truth } = wander(field, { steps: 400 });
const sum = (values) => values.reduce((total, value) => total + value, 0);
const withSamples = (sample) =>
  records.map((record, i) => ({ ...record, fields: sample(record, i) }));

function sessionOf(station, name) {
  const root = `/sessions/${name}`;
  return {
    root,
    async send(sent, rover = "r", description = driftingRover) {
      await station.call("PUT", `${root}/rovers/${rover}`, description);
      return (await station.push(name, rover, sent)).state;
    },
    series: (series, rover = "r", query = "") =>
      station.rows(`${root}/rovers/${rover}/series/${series}.ndjson?settled=true${query}`),
    map: (layer) => station.call("GET", `${root}/maps/${layer}.json?settled=true`),
    posterior: (field = "f") => station.call("GET", `${root}/fields/${field}?settled=true`),
  };
}

describe("the field smoother", () => {
  const station = sharedStation();
  const session = (name) => sessionOf(station, name);
  const plain = session("plain");
  before(() => plain.send(records));

  it("removes drift from the pose and more from the trajectory, with no settings", async () => {
    const [odometry, pose, trajectory] = await Promise.all(
      ["odometry", "pose", "trajectory"].map((name) => plain.series(name)),
    );
    assert.ok(
      trackError(odometry, truth) > 2 &&
        trackError(pose, truth) < 1.2 &&
        trackError(trajectory, truth) < 0.25,
    );
    assert.deepEqual([pose.length, trajectory[0].t, trajectory.at(-1).t], [400, 0, 399]);
    const { state } = await station.call("GET", `${plain.root}/rovers/r`);
    assertNear(state.pose.x, pose.at(-1).x, 1e-4);
    assert.deepEqual(state.fields, ["f"]);
    const last = trajectory.at(-1);
    assertFits({ $ref: "#/components/schemas/PoseRow" }, last);
    assertNear(Math.hypot(last.sigma_major, last.sigma_minor), Math.SQRT2 * last.sigma, 1e-4);
    assert.ok(trackError([last], truth) < 4 * last.sigma && last.sigma < odometry.at(-1).sigma / 5);
    assert.ok((await plain.series("trajectory", "r", "&points=40")).length < 50);
  });

  it("maps the field, with a variance that answers for its error", async () => {
    const exact = session("exact");
    await exact.send(
      records.map(({ t, fields }) => ({ t, fields, pose: truth[t] })),
      "r",
      {},
    );
    const [mean, variance] = [await exact.map("field-f"), await exact.map("field-f-variance")];
    const places = truth.map(({ x, y }, i) =>
      [x + (i % 5) / 4, y - (i % 3) / 2].map((v) => (Math.floor(v / 0.25) + 0.5) * 0.25),
    );
    const errors = places.map(([x, y]) => (valueAt(mean, x, y) - field(x, y)) ** 2);
    const ratio = sum(errors) / sum(places.map(([x, y]) => valueAt(variance, x, y)));
    assert.ok(Math.sqrt(sum(errors) / 400) < 1.2 && ratio > 0.15 && ratio < 2, `ratio ${ratio}`);
    assert.ok(variance.values[0] > 10 * valueAt(variance, truth[50].x, truth[50].y));
    assert.equal(trackError(await exact.series("trajectory"), truth).toFixed(4), "0.0000");
  });

  it("writes the layers in every format", async () => {
    const { values, width, height } = await plain.map("field-f");
    const picture = await station.request("GET", `${plain.root}/maps/field-f.pgm`);
    const [low, high] = picture.headers.get("Cairn-Map-Range").split(",").map(Number);
    const greys = Buffer.from(await picture.arrayBuffer()).subarray(-width * height);
    assertNear(
      high - ((high - low) * greys[(height - 1) * width]) / 255,
      values[0],
      (high - low) / 200,
    );
    assert.match(await station.text("GET", `${plain.root}/maps/field-f.yaml`), /value_of_black/);
    assert.equal(await station.status("GET", `${plain.root}/maps/field-f-variance.png`), 200);
    assert.match((await station.refusal("GET", `${plain.root}/maps/field-g.json`)).detail, /"g"/);
  });

  it("gives the posterior and its history, over given candidates too", async () => {
    const { candidates, samples } = await plain.posterior();
    assertNear(sum(candidates.map((c) => c.probability)), 1, 1e-4);
    const last = (await station.rows(`${plain.root}/fields/f/history.ndjson`)).at(-1);
    assert.deepEqual([last.samples, last.p13], [samples, candidates[13].probability]);
    const given = [
      { length: 0.3, sigma: 5 },
      { length: 4, sigma: 5 },
      { kappa: 2, alpha: 0.1 },
    ];
    await station.call("PUT", "/sessions/given", {
      fields: { f: { noise: 0.4, candidates: given } },
    });
    await session("given").send(records);
    const chosen = (await session("given").posterior()).candidates;
    assert.deepEqual([chosen[2].kappa, chosen[2].alpha, chosen[0].noise], [2, 0.1, 0.4]);
    assert.ok(chosen[1].probability > 0.99);
  });

  it("gives one answer however the records came, and after a crash", async (context) => {
    const own = await ownStation(context);
    const late = sessionOf(own, "late");
    const mixed = shuffled(records, seeded(1));
    await late.send(mixed.slice(0, 300));
    await late.map("field-f");
    await own.push("late", "r", mixed.slice(300));
    await own.kill();
    await own.start();
    assert.deepEqual(await late.series("trajectory"), await plain.series("trajectory"));
    assert.deepEqual(await late.map("field-f"), await plain.map("field-f"));
  });

  it("keeps several fields apart, each in its own units", async () => {
    const other = smoothField(2);
    const two = session("two");
    await two.send(
      withSamples((record, i) => ({ ...record.fields, g: 1e-6 * other(truth[i].x, truth[i].y) })),
    );
    assert.ok(trackError(await two.series("trajectory"), truth) < 0.2);
    const { x, y } = truth[200];
    assertNear(1e6 * valueAt(await two.map("field-g"), x, y), other(x, y), 1.5);
    assertNear(valueAt(await two.map("field-f"), x, y), field(x, y), 1.5);
  });

  it("corrects one rover by another's samples, whatever their clocks say", async () => {
    const pair = session("pair");
    const brief = wander(field, { seed: 5, steps: 70, bias: -0.02 });
    await pair.send(brief.records, "s");
    const alone = trackError(await pair.series("trajectory", "s"), brief.truth);
    await pair.send(records.map((record) => ({ ...record, t: record.t + 1e9 })));
    assert.ok(
      trackError(await pair.series("trajectory", "s"), brief.truth) < Math.min(0.3, alone / 2),
    );
  });

  it("smooths noisy fixes, with odometry or without", async () => {
    const random = seeded(2);
    const fixed = records.map((record, i) => ({
      ...record,
      pose: {
        x: truth[i].x + 0.5 * normal(random),
        y: truth[i].y + 0.5 * normal(random),
        sigma: 0.5,
      },
    }));
    await session("fixes").send(fixed, "r", {});
    await session("blind").send(
      fixed.map(({ t, pose, fields }) => ({ t, pose, fields })),
      "r",
      {},
    );
    for (const name of ["fixes", "blind"]) {
      const errorOf = async (series) =>
        trackError((await session(name).series(series)).slice(20), truth);
      assert.ok((await errorOf("trajectory")) < (await errorOf("odometry")), name);
    }
  });

  it("is no worse than odometry on a field that says nothing", async () => {
    const random = seeded(3);
    const odometry = trackError(await plain.series("odometry"), truth);
    const useless = { noise: () => normal(random), constant: () => 7, clock: (i) => i / 10 };
    for (const [name, sample] of Object.entries(useless)) {
      await session(name).send(withSamples((_, i) => ({ f: sample(i) })));
      const error = trackError(await session(name).series("trajectory"), truth);
      assert.ok(error < 1.3 * odometry, `${name}: ${error} against ${odometry}`);
    }
  });

  it("passes over missing and wild samples", async () => {
    const wild = { 50: null, 120: 1e4, 200: -9999, 201: -9999, 300: 1e300 };
    await session("wild").send(
      withSamples((record, i) => (i in wild ? { f: wild[i] } : record.fields)),
    );
    assert.ok(trackError(await session("wild").series("trajectory"), truth) < 0.25);
    assert.ok(
      (await session("wild").map("field-f")).values.every((value) => value > 20 && value < 80),
    );
  });

  it("is no surer for a parked rover than for one sample", async () => {
    const still = Array.from({ length: 200 }, (_, t) => ({ t, fields: { f: 5 } }));
    await session("one").send(still.slice(0, 1));
    await session("parked").send(still);
    const variance = await session("one").map("field-f-variance");
    assert.ok(variance.values.every((value) => value > 0));
    assert.deepEqual(await session("parked").map("field-f-variance"), variance);
    assert.ok((await session("parked").map("field-f")).values.every((value) => value === 5));
  });

  it("maps a wild position at a coarser resolution, and refuses a lattice past the limit", async () => {
    const far = [0, 1, 9e6].map((x, t) => ({ t, pose: { x, y: 0 }, fields: { f: t } }));
    await session("far").send(far, "r", {});
    const map = await session("far").map("field-f");
    assert.ok(map.width * map.height <= 100_000 && map.values.every(Number.isFinite));
    for (const [method, side] of [
      ["smoother", 400],
      ["sequential", 80],
    ]) {
      const fields = { f: { method, lattice: { width: side, height: side } } };
      assert.match((await station.refusal("PUT", "/sessions/far", { fields })).detail, /lattice/);
    }
  });

  it("gives a rover with no field its pose as its trajectory", async () => {
    await session("none").send(records.map(({ t, odometry }) => ({ t, odometry })));
    const [pose, trajectory] = [
      await session("none").series("pose"),
      await session("none").series("trajectory"),
    ];
    assert.deepEqual(
      trajectory.map((row) => row.x),
      pose.map((row) => row.x),
    );
  });
});

describe("the sequential filter", () => {
  const station = sharedStation();
  const pinned = {
    method: "sequential",
    mean: 48,
    noise: 0.5,
    resolution: 1,
    lattice: { origin: [-8, -8], width: 16, height: 16 },
    candidates: [
      { length: 3, sigma: 5 },
      { length: 3, sigma: 0.5 },
    ],
  };
  const random = seeded(4);
  const fixed = records.slice(0, 90).map((record, i) => ({
    ...record,
    pose: { x: truth[i].x + normal(random), y: truth[i].y + normal(random), sigma: 1 },
  }));
  async function begin(name, description = pinned) {
    await station.call("PUT", `/sessions/${name}`, { fields: { f: description } });
    return sessionOf(station, name);
  }

  it("takes every sample, and goes on from where it was to the same end", async () => {
    const [whole, parts] = [await begin("whole"), await begin("parts")];
    await whole.send(fixed);
    for (const [from, to] of [
      [0, 20],
      [40, 60],
      [20, 40],
      [60, 90],
    ]) {
      await parts.send(fixed.slice(from, to));
      await parts.posterior();
    }
    const posterior = await whole.posterior();
    assert.ok(posterior.samples === 90 && posterior.candidates[0].probability > 0.99);
    assert.deepEqual(await parts.map("field-f"), await whole.map("field-f"));
    assert.deepEqual(await parts.series("pose"), await whole.series("pose"));
    assert.notDeepEqual(await whole.series("pose"), await whole.series("odometry"));
  });

  it("takes several rovers' samples in time order", async () => {
    const exact = records.slice(0, 60).map(({ t, fields }) => ({ t, fields, pose: truth[t] }));
    const [one, two] = [await begin("one"), await begin("two")];
    await one.send(exact, "r", {});
    for (const parity of [1, 0])
      await two.send(
        exact.filter(({ t }) => t % 2 === parity),
        `r${parity}`,
        {},
      );
    assert.deepEqual(await two.map("field-f"), await one.map("field-f"));
  });

  it("finds its own lattice and candidates", async () => {
    const free = await begin("free", { method: "sequential", resolution: 1 });
    await free.send(fixed.slice(0, 40));
    assertNear(
      valueAt(await free.map("field-f"), truth[20].x, truth[20].y),
      field(truth[20].x, truth[20].y),
      4,
    );
  });
});
