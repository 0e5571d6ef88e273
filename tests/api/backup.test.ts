// cairn backup, and a station restored from it.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { ownStation } from "../support/fixtures.ts";
import { furnish, resultsOf } from "../support/furnished.ts";
import { cairn, driving, eventually, ndjson, Station } from "../support/station.ts";

const backUp = (station, folder) => cairn(["backup", folder, "--data", station.data]);

async function restored(context, folder) {
  const station = new Station();
  cpSync(folder, station.data, { recursive: true });
  await station.start();
  context.after(() => station.close());
  return station;
}

it("a backup taken under uplink restores every result, and all that was acknowledged", async (context) => {
  const station = await ownStation(context);
  const [folder, rover] = [join(station.scratch, "backups/monday"), "/sessions/busy/rovers/r"];
  await furnish(station);
  const { token } = await station.call("POST", "/tokens", { name: "wall", role: "viewer" });
  const sender = { batches: 0, going: true };
  const sending = (async () => {
    for (; sender.going; sender.batches++)
      await station.call("POST", `${rover}/telemetry`, ndjson(driving(sender.batches * 5, 5)));
  })();
  const acknowledged = await eventually(() => sender.batches > 5 && sender.batches);
  const run = await backUp(station, folder).finally(() => (sender.going = false));
  await sending;
  assert.equal(run.status, 0, run.stderr);
  assert.deepEqual(readdirSync(folder), ["cairn.db"]);
  assert.equal(statSync(folder).mode & 0o077, 0);

  const copy = await restored(context, folder);
  assert.deepEqual(await resultsOf(copy, "s"), await resultsOf(station, "s"));
  assert.equal(await copy.status("GET", "/sessions", undefined, { token }), 200);
  const kept = await copy.rows(`${rover}/telemetry.ndjson`);
  assert.ok(kept.length >= acknowledged * 50 && kept.length % 50 === 0);
  assert.deepEqual(kept, driving(0, kept.length / 10));
  assert.match(
    run.stdout,
    new RegExp(`Records: ${(await copy.metrics()).cairn_records_stored}\\.`),
  );
});

it("a backup of a crashed station holds its last commit", async (context) => {
  const station = await ownStation(context);
  const folder = join(station.scratch, "copy");
  await station.push("s", "r", driving(0, 1));
  await station.kill();
  assert.equal((await backUp(station, folder)).status, 0);
  const copy = await restored(context, folder);
  assert.deepEqual(await copy.rows("/sessions/s/rovers/r/telemetry.ndjson"), driving(0, 1));
  await station.start();
});

it("a backup replaces nothing, but what a killed one left", async (context) => {
  const station = await ownStation(context);
  const folder = station.scratch;
  writeFileSync(join(folder, "cairn.db.partial"), "half a database");
  assert.equal((await backUp(station, folder)).status, 0);
  assert.ok(!existsSync(join(folder, "cairn.db.partial")));
  const first = readFileSync(join(folder, "cairn.db"));
  const refusals: [string[], RegExp][] = [
    [[folder, "--data", station.data], /exists, and is untouched/],
    [[station.data, "--data", station.data], /is in use/],
    [[join(folder, "cairn.db/below"), "--data", station.data], /cannot write to .*Not a directory/],
    [[join(folder, "new"), "--data", join(folder, "absent")], /cannot read .*No such file/],
  ];
  for (const [words, reason] of refusals) {
    const run = await cairn(["backup", ...words]);
    assert.equal(run.status, 1);
    assert.match(run.stderr, reason);
  }
  assert.ok(readFileSync(join(folder, "cairn.db")).equals(first));
  assert.deepEqual(readdirSync(folder), ["cairn.db", "data"]);
});
