// A disk that is full, or that has changed what was written.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { results, roverOf } from "../support/conclusions.ts";
import { ownStation } from "../support/fixtures.ts";
import { watch } from "../support/live.ts";
import { tour } from "../support/room.ts";
import { cairn, driving, eventually, ndjson, restrict, Station } from "../support/station.ts";

const PAGE = 4096;
const telemetry = `${roverOf("s")}/telemetry`;

it("a full disk refuses uplink, goes on with reads, and recovers by itself", async (context) => {
  const station = await ownStation(context);
  const log = tour(400);
  await station.push("whole", "r", log);
  await station.push("s", "r", log.slice(0, 2000));
  const before = await results(station, "s");

  restrict(station, "fsize", 1);
  for (let attempt = 0; attempt < 3; attempt++) {
    const response = await station.request("POST", telemetry, ndjson(log.slice(2000)));
    assert.deepEqual([response.status, response.headers.get("Retry-After")], [503, "1"]);
    assert.match((await response.json()).detail, /storage: disk I\/O error: /);
  }
  assert.equal(await station.status("PUT", "/sessions/new", {}), 503);
  assert.equal(await station.status("POST", "/uploads", "t\n1\n"), 503);
  assert.equal(await station.status("GET", "/sessions/new"), 404);
  assert.deepEqual(await results(station, "s"), before);
  assert.equal((await watch(station, "s")).snapshot.rovers.length, 1);

  restrict(station, "fsize", "unlimited");
  assert.equal((await station.push("s", "r", log.slice(2000))).accepted, 2000);
  assert.deepEqual(await results(station, "s"), await results(station, "whole"));
  const told = station.running.output.stderr.match(/cannot write to|writing to \S+ again/g);
  assert.equal(told.length, 2);
});

it("alerts that a full disk held back are raised when it has room", async (context) => {
  const station = await ownStation(context);
  const log = tour(2000);
  await station.call("POST", telemetry, ndjson(log));
  restrict(station, "fsize", 1);
  await station.status("GET", `${roverOf("s")}?settled=true`);
  restrict(station, "fsize", "unlimited");
  await eventually(async () => (await station.status("GET", "/sessions/s?settled=true")) === 200);
  await station.push("whole", "r", log);
  assert.deepEqual(await results(station, "s"), await results(station, "whole"));
});

/** Stops the station, and lets `spoil` at the bytes of its database. */
async function damage(station, spoil: (bytes: Buffer) => Buffer) {
  const file = join(station.data, "cairn.db");
  await station.stop();
  writeFileSync(file, spoil(readFileSync(file)));
}

async function assertNoBackup(station, reason) {
  const folder = join(station.scratch, "backup");
  const run = await cairn(["backup", folder, "--data", station.data]);
  assert.equal(run.status, 1);
  assert.match(run.stderr, reason);
  assert.deepEqual(readdirSync(folder), []);
}

it("a changed byte in the log is reported, never misread, and holds nothing else up", async (context) => {
  const station = await ownStation(context);
  await station.push("s", "r", [{ t: 1, values: { note: "all is well" } }]);
  await station.push("other", "r", driving(0, 5));
  await damage(station, (bytes) =>
    Buffer.from(bytes.toString("latin1").replaceAll("all is well", "all is fell"), "latin1"),
  );
  await assertNoBackup(station, /rover s\/r: the stored records from t = 1.0+ to 1.0+ are damaged/);

  await station.start();
  assert.match((await station.refusal("GET", `${telemetry}.ndjson`)).detail, /damaged: restore/);
  assert.match((await station.refusal("POST", telemetry, { t: 1 })).detail, /damaged: restore/);
  assert.equal((await station.call("POST", telemetry, { t: 2 })).accepted, 1);
  assert.deepEqual(await station.rows(`${telemetry}.ndjson?from=1.5`), [{ t: 2 }]);
  assert.equal((await station.push("other", "r", driving(5, 5))).state.t, 9.9);
});

it("a page of the log that is lost fails only what needs it", async (context) => {
  const station = await ownStation(context);
  await station.push("other", "r", driving(0, 5));
  await station.push("s", "r", tour(100));
  await damage(station, (bytes) => {
    const page = Math.floor(bytes.indexOf("record 30 ") / PAGE) * PAGE;
    return bytes.fill(0xff, page, page + PAGE);
  });
  await assertNoBackup(station, /damaged|malformed/);
  await station.start();
  assert.match((await station.refusal("GET", `${telemetry}.ndjson`)).detail, /restore/);
  assert.deepEqual(await station.rows(`${roverOf("other")}/telemetry.ndjson`), driving(0, 5));
});

it("a database that is cut short is refused, and left as it is", async (context) => {
  const station = await Station.start();
  const file = join(station.data, "cairn.db");
  await station.push("s", "r", tour(100));
  await station.stop();
  const whole = readFileSync(file);
  writeFileSync(file, whole.subarray(0, 20 * PAGE));
  const run = await cairn(["serve", "--listen", "127.0.0.1:0", "--data", station.data]);
  assert.equal(run.status, 1);
  assert.match(run.stderr, /cairn.db: .*malformed: restore the data folder from a backup/);
  assert.ok(readFileSync(file).equals(whole.subarray(0, 20 * PAGE)));
  writeFileSync(file, whole);
  await station.start();
  context.after(() => station.close());
});
