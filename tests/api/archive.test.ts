// A session's archive, taken to another station.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { driveAmong, scatteredLandmarks, sightedRover } from "../support/landmarks.ts";
import { leak } from "../support/networks.ts";
import { fleetOf } from "../support/rescue.ts";
import { tour } from "../support/room.ts";
import { cairn } from "../support/station.ts";
import { imported, uploaded } from "../support/uploads.ts";

const ownIds = ["id", "alert", "command", "rescue"];
const ownTimes = ["created_at", "heard_at", "recomputed", "time_left"];

/** All that can be read of a session, less what is each station's own. */
async function resultsOf(station, session) {
  const get = (path) => station.text("GET", `/sessions/${session}${path}?settled=true`);
  const plain = async (path) =>
    JSON.parse(await get(path), (key, value) =>
      [...ownIds, ...ownTimes].includes(key) ? undefined : value,
    );
  const results: Record<string, unknown> = {};
  for (const path of [
    "/rovers",
    "/alerts",
    "/hazards",
    "/commands",
    "/rescues",
    "/prior",
    "/rovers/tourist/marks",
  ])
    results[path] = await plain(path);
  const [{ id }] = await station.alerts(session);
  results.history = await plain(`/alerts/${id}/history`);
  for (const path of [
    "/maps/occupancy.json",
    "/rovers/tourist/telemetry.ndjson",
    "/rovers/tourist/series/pose.csv",
    "/rovers/pupil/series/tracking.csv",
  ])
    results[path] = await get(path);
  return results;
}

/** A session with something of everything. */
async function furnish(station) {
  const places = { a: [0, 0, { silent_after: 0 }], b: [-4, 0, { silent_after: 0 }] };
  const fleet = await fleetOf(station, "s", places, { title: "Día 3" });
  await fleet.build((x, y) => Math.hypot(x - 9, y) < 1);
  await fleet.send("a", 3, 3);
  await fleet.sink("a");
  fleet.rovers.a.stuck = false;
  await fleet.answer("b", "completed");
  await fleet.until(() => fleet.rovers.a.state.task.status === "done");
  await station.call(
    "POST",
    `/sessions/s/alerts/${(await station.alerts("s"))[0].id}/acknowledge`,
    { comment: "=1+1" },
  );
  await station.call("POST", "/sessions/s/commands", { kind: "stop" });

  await station.call("PUT", "/networks/leak", leak);
  await station.call("PUT", "/sessions/s/rovers/tourist", {
    silent_after: 0,
    network: { name: "leak" },
  });
  await station.push("s", "tourist", tour(60));
  await station.call("POST", "/sessions/s/rovers/tourist/marks", {
    label: "stuck",
    from: 30,
    to: 45,
  });

  const drive = driveAmong(scatteredLandmarks(), { seconds: 20 }).records;
  await station.call("PUT", "/sessions/school/rovers/teacher", sightedRover);
  await station.push("school", "teacher", drive);
  await station.call("PUT", "/routes/walk", { session: "school", rover: "teacher" });
  await station.call("PUT", "/sessions/s/rovers/pupil", { ...sightedRover, silent_after: 0 });
  await station.call("PUT", "/sessions/s/rovers/pupil/task", { kind: "repeat", route: "walk" });
  await station.push("s", "pupil", drive);
  await station.call("PUT", "/sessions/s/rovers/unheard", {});
}

const REWRITE = `
import sys, zipfile
source, target, name, old, new = sys.argv[1:]
with zipfile.ZipFile(source) as given, zipfile.ZipFile(target, "w") as made:
    for entry in sorted(given.namelist()):
        text = given.read(entry)
        assert entry != name or old.encode() in text
        made.writestr(entry, text.replace(old.encode(), new.encode(), 1) if entry == name else text)
`;

describe("a session's archive", () => {
  const home = sharedStation();
  const path = join(home.scratch, "s.zip");
  before(async () => {
    await furnish(home);
    const response = await home.request("GET", "/sessions/s/archive.zip?settled=true");
    writeFileSync(path, Buffer.from(await response.arrayBuffer()));
  });

  /** The archive as another program writes it, with one change. */
  function rewritten(entry, old, fresh) {
    const target = join(home.scratch, "changed.zip");
    execFileSync("python3", ["-c", REWRITE, path, target, entry, old, fresh]);
    return readFileSync(target);
  }

  it("gives another station the same results, after a restart too", async (context) => {
    const away = await ownStation(context);
    await away.push("other", "r", tour(50));
    const run = await cairn(["import", path, "--session", "copy", "--url", away.url]);
    assert.equal(run.status, 0, run.stderr);
    assert.match(run.stdout, /Imported \d+ records into copy/);
    const expected = await resultsOf(home, "s");
    assert.deepEqual(await resultsOf(away, "copy"), expected);
    await away.kill();
    await away.start();
    assert.deepEqual(await resultsOf(away, "copy"), expected);
    assert.deepEqual((await away.call("GET", "/routes")).items, []);
  });

  it("needs a free name, and can then be imported beside its original", async () => {
    const upload = await uploaded(home, readFileSync(path));
    assert.deepEqual([upload.kind, upload.contents.title], ["archive", "Día 3"]);
    assert.match((await imported(home, upload, { session: "s" })).failure, /already is a session/);
    assert.equal((await imported(home, upload, { session: "twin" })).status, "done");
    assert.deepEqual(await resultsOf(home, "twin"), await resultsOf(home, "s"));
  });

  it("is refused whole if it is damaged, forged or from a newer version", async (context) => {
    const away = await ownStation(context);
    const bytes = readFileSync(path);
    for (const [file, cause] of [
      [bytes.subarray(0, bytes.length / 2), /damaged or cut off/],
      [rewritten("session.json", '"version":1', '"version":2'), /newer Cairn/],
      [rewritten("session.json", '"name":"leak"', '"name":"a/b"'), /network/],
      [rewritten("rovers/tourist.ndjson", '"wheel"', '"whale"'), /tourist.ndjson.*whale/],
      [rewritten("prior/image", "P5", "XX"), /prior map/],
      [rewritten("facts.ndjson", '"table":"marks"', '"table":"tokens"'), /known table/],
      [rewritten("facts.ndjson", '"rover_id"', '"ROVER_ID"'), /no such column/],
      [rewritten("facts.ndjson", '"rover_id":', '"rover_id":99'), /FOREIGN KEY/],
      [rewritten("facts.ndjson", "goto", "roam"), /a task/],
    ] as const) {
      const upload = await imported(away, await uploaded(away, file), { session: "s" });
      assert.match(upload.failure ?? "taken", cause);
    }
    await away.call("PUT", "/networks/leak", JSON.stringify(leak) + "\n\n");
    const clash = await imported(away, await uploaded(away, bytes), { session: "s" });
    assert.match(clash.failure, /another network called "leak"/);
    await away.stop();
    await away.start();
    assert.deepEqual((await away.call("GET", "/sessions")).items, []);
  });
});
