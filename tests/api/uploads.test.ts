// Logs that are sent as files, and imported by the station.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { driving, eventually, ndjson } from "../support/station.ts";
import { imported, uploaded } from "../support/uploads.ts";

const filesOf = (station) => readdirSync(join(station.data, "uploads"));
const into = (session) => ({ session, rover: "r" });

/** Larger than any body that the station would hold in memory. */
const largeLog = () =>
  ndjson(Array.from({ length: 5000 }, (_, t) => ({ t, values: { note: "x".repeat(8000) } })));

describe("an upload", () => {
  const station = sharedStation();

  it("is inspected and imported, and a second time changes nothing", async () => {
    const records = driving(0, 10);
    const first = await uploaded(station, ndjson(records), "<day 1>.ndjson");
    assert.deepEqual([first.status, first.kind, first.name], ["ready", "log", "<day 1>.ndjson"]);
    assert.equal(first.contents.records, 100);
    assert.equal((await imported(station, first, into("twice"))).accepted, 100);
    assert.equal(await station.status("POST", `/uploads/${first.id}/import`, into("twice")), 409);
    const again = await imported(station, await uploaded(station, ndjson(records)), into("twice"));
    assert.deepEqual([again.status, again.accepted, again.duplicates], ["done", 0, 100]);
    assert.deepEqual(await station.rows("/sessions/twice/rovers/r/telemetry.ndjson"), records);
    assert.equal((await station.call("GET", "/sessions/twice/rovers/r")).silent_after, 0);
    assert.deepEqual(filesOf(station), []);
  });

  it("leaves nothing behind if a line is bad, and keeps what a cut-off log has", async () => {
    const text = ndjson(driving(0, 10));
    const bad = await imported(
      station,
      await uploaded(station, text + '{"t": "x"}\n'),
      into("bad"),
    );
    assert.equal(bad.status, "failed");
    assert.match(bad.failure, /line 101/);
    assert.equal(await station.status("GET", "/sessions/bad"), 404);
    const cut = await imported(station, await uploaded(station, text.slice(0, -9)), into("cut"));
    assert.deepEqual([cut.status, cut.accepted], ["done", 99]);
    assert.match(cut.warnings.join(), /99 records before it are kept/);
  });

  it("is refused if it is empty, or a log with no rover", async () => {
    assert.equal(await station.status("POST", "/uploads", ""), 400);
    const { id } = await uploaded(station, '{"t": 0}');
    const refusal = await station.refusal("POST", `/uploads/${id}/import`, { session: "s" });
    assert.deepEqual([refusal.status, refusal.member], [422, "rover"]);
  });

  it("may be larger than the station's memory for bodies, and be given up", async (context) => {
    const own = await ownStation(context);
    const done = await imported(own, await uploaded(own, largeLog()), into("large"));
    assert.deepEqual([done.size > 40e6, done.accepted], [true, 5000]);
    const { id } = await own.call("POST", "/uploads", largeLog());
    await own.call("DELETE", `/uploads/${id}`);
    await eventually(() => filesOf(own).length === 0);
  });

  it("does not outlast a crash, and there is room for only so many", async (context) => {
    const own = await ownStation(context);
    const waiting = [];
    for (let i = 0; i < 32; i++) waiting.push(await uploaded(own, '{"t": 0}'));
    assert.equal(await own.status("POST", "/uploads", '{"t": 0}'), 409);
    await own.kill();
    await own.start();
    assert.deepEqual(
      [await own.status("GET", `/uploads/${waiting[0].id}`), filesOf(own)],
      [404, []],
    );
  });
});
