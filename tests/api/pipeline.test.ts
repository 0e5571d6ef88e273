// Estimates depend on the records and descriptions alone, and are recomputed no more than needed.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { results, roverOf } from "../support/conclusions.ts";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { seeded, shuffled } from "../support/numbers.ts";
import { tour } from "../support/room.ts";
import { driving, ndjson } from "../support/station.ts";

// About 1.5 MiB when packed, and so several checkpoints long.
const log = tour(400);

function batchesOf(records, size) {
  const count = Math.ceil(records.length / size);
  return Array.from({ length: count }, (_, i) => records.slice(i * size, (i + 1) * size));
}

async function processed(station, session) {
  await station.call("GET", `/sessions/${session}?settled=true`);
  return (await station.metrics()).cairn_records_processed_total;
}

describe("the pipeline", () => {
  const station = sharedStation();
  const send = (session, records) =>
    station.call("POST", `${roverOf(session)}/telemetry`, ndjson(records));
  const series = (name, query = "") =>
    station.rows(`${roverOf("plain")}/series/${name}.ndjson${query}`);

  describe("of one log", () => {
    let expected;
    before(async () => {
      await send("plain", log);
      expected = await results(station, "plain");
    });

    it("finds each of its events", () => {
      const kinds = expected.alerts.map(({ kind }) => kind);
      assert.deepEqual(kinds, Array(4).fill(["entrapment", "slip"]).flat());
    });

    it("is not changed by shuffled and repeated batches, or by crashes", async () => {
      const batches = batchesOf(log, 173);
      for (const [i, batch] of shuffled(
        [...batches, ...batches.slice(5, 12)],
        seeded(2),
      ).entries()) {
        await (i % 3 ? send("shuffled", batch) : station.push("shuffled", "r", batch));
        if (i % 10 === 7) await station.kill().then(() => station.start());
      }
      assert.deepEqual(await results(station, "shuffled"), expected);
    });

    it("is not changed by records scattered over concurrent batches", async () => {
      await Promise.all(
        batchesOf(shuffled(log, seeded(3)), 500).map((batch) => send("scattered", batch)),
      );
      assert.deepEqual(await results(station, "scattered"), expected);
    });

    it("is not changed by stragglers behind checkpoints", async () => {
      const late = [3990, 1310, 2750, 0, 3300];
      await station.push(
        "late",
        "r",
        log.filter((_, i) => !late.includes(i)),
      );
      for (const i of late) await station.push("late", "r", [log[i]]);
      assert.deepEqual(await results(station, "late"), expected);
    });

    it("gives, for a window, those rows of the whole series", async () => {
      for (const name of ["pose", "mobility"]) {
        const whole = await series(name);
        assert.equal(whole.length, log.length);
        for (const [from, to] of [
          [0, 3],
          [133.3, 140],
          [250.05, 260],
          [390, 999],
        ])
          assert.deepEqual(
            await series(name, `?from=${from}&to=${to}`),
            whole.filter(({ t }) => t >= from && t <= to),
          );
      }
    });

    it("thins to about `points` rows, keeping the ends", async () => {
      const whole = new Map((await series("pose")).map((row) => [row.t, row]));
      for (const [window, ends] of Object.entries({
        "": [0, 399.9],
        "&from=100&to=200": [100, 200],
      })) {
        const thin = await series("pose", `?points=100${window}`);
        assert.ok(thin.length >= 80 && thin.length <= 102, `${thin.length} rows`);
        assert.deepEqual([thin[0].t, thin.at(-1).t], ends);
        assert.deepEqual(
          thin,
          thin.map(({ t }) => whole.get(t)),
        );
      }
    });

    it("keeps every change of status when thinning", async () => {
      const changes = (rows) => rows.filter((row, i) => row.status !== rows[i - 1]?.status);
      assert.deepEqual(
        changes(await series("mobility", "?points=10")),
        changes(await series("mobility")),
      );
    });

    const changes = {
      rover: ["/rovers/r", { odometry_noise: { position: 0.3 }, sensors: { lidar: { x: 0.2 } } }],
      resolution: ["", { resolution: 0.25 }],
    };
    for (const [name, [tail, description]] of Object.entries(changes))
      it(`is recomputed for a changed ${name}, and back`, async () => {
        await station.call("PUT", `/sessions/${name}${tail}`, description);
        await send(name, log);
        await station.call("PUT", `/sessions/plain${tail}`, description);
        const changed = await results(station, "plain");
        assert.notDeepEqual(changed, expected);
        assert.deepEqual(changed, await results(station, name));
        await station.call("PUT", `/sessions/plain${tail}`, {});
        assert.deepEqual(await results(station, "plain"), expected);
      });
  });

  it("gives one result for records of one time, in either order", async () => {
    const split = tour(50).map(({ t, ...members }) =>
      Object.entries(members).map(([name, value]) => ({ t, [name]: value })),
    );
    const rival = { t: 20, pose: { x: 1.1, y: 1.2, sigma: 0.2 } };
    const records = [...split.flat(), rival];
    await send("forward", records);
    await send("backward", records.reverse());
    assert.deepEqual(await results(station, "backward"), await results(station, "forward"));
  });

  it("moves every GNSS rover when an earlier first fix arrives, or goes", async () => {
    const y = async () =>
      (await station.call("GET", `${roverOf("fix")}?settled=true`)).state.pose.y;
    await send("fix", [{ t: 10, gnss: { lat: 0.001, lon: 0 } }]);
    assert.equal(await y(), 0);
    await station.push("fix", "earlier", [{ t: 5, gnss: { lat: 0, lon: 0 } }]);
    assert.equal(Math.round(await y()), 111);
    await station.call("DELETE", "/sessions/fix/rovers/earlier");
    assert.equal(await y(), 0);
  });

  it("recomputes no other rover for one's late data", async (context) => {
    const own = await ownStation(context);
    await own.push("s", "long", log);
    await own.push("s", "lagging", driving(10, 1));
    const before = await processed(own, "s");
    await own.push("s", "lagging", [...driving(0, 1), { t: 2, gnss: { lat: 1, lon: 2 } }]);
    assert.equal((await processed(own, "s")) - before, 21);
  });

  it("replays only the end for a record that is a little late", async (context) => {
    const own = await ownStation(context);
    await own.push("s", "r", log);
    const before = await processed(own, "s");
    await own.push("s", "r", [{ t: 398.05, values: { late: true } }]);
    const replayed = (await processed(own, "s")) - before;
    assert.ok(replayed > 0 && replayed < before / 4, `${replayed} of ${before}`);
  });

  it("restarts from a checkpoint, and needs none", async (context) => {
    const own = await ownStation(context);
    const cache = join(own.data, "cache");
    const spoil = (change) => () =>
      readdirSync(cache).forEach((name) =>
        writeFileSync(join(cache, name), change(readFileSync(join(cache, name)))),
      );
    const restart = async (meanwhile) => {
      await own.stop();
      meanwhile();
      await own.start();
      assert.deepEqual(await results(own, "s"), expected);
      return processed(own, "s");
    };
    await own.push("s", "r", log);
    const [expected, whole] = [await results(own, "s"), await processed(own, "s")];
    assert.ok((await restart(() => undefined)) < whole / 4);
    assert.equal(await restart(() => rmSync(cache, { recursive: true })), whole);
    await restart(
      spoil((bytes) => bytes.map((byte, i) => (i > 16384 && i % 211 === 0 ? ~byte : byte))),
    );
    await restart(spoil((bytes) => bytes.subarray(0, bytes.length / 2)));
    assert.equal(await restart(spoil(() => "not a database")), whole);
  });
});

describe("a rover's `recomputed` count", () => {
  const station = sharedStation();

  it("rises when the past is replaced, and only then", async () => {
    const count = async (records) => (await station.push("s", "r", records)).state.recomputed;
    assert.equal(await count(driving(10, 5)), 0);
    assert.equal(await count(driving(15, 5)), 0);
    assert.equal(await count(driving(10, 5)), 0, "duplicates replace nothing");
    assert.equal(await count(driving(0, 5)), 1);
    const described = await station.call("PUT", `${roverOf("s")}?settled=true`, { dead_band: 1 });
    assert.equal(described.state.recomputed, 2);
  });
});
