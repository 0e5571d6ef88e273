// A session's archive, taken to another station.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { ownStation, sharedStation } from "../support/fixtures.ts";
import { furnish, resultsOf } from "../support/furnished.ts";
import { leak } from "../support/networks.ts";
import { tour } from "../support/room.ts";
import { cairn } from "../support/station.ts";
import { imported, uploaded } from "../support/uploads.ts";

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
      [rewritten("session.json", '"name":"unheard"', '"name":"tourist"'), /"tourist" twice/],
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
