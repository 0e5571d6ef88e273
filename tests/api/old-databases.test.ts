// Every schema's database opens whole.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { gunzipSync } from "node:zlib";
import { databaseFixtures, narrowed, readStored, schemaOf } from "../support/databases.ts";
import { cairn, driving, sourceRoot, Station } from "../support/station.ts";

const schemas = readdirSync(databaseFixtures)
  .filter((name) => name.endsWith(".db.gz"))
  .map((name) => name.slice(0, 4));

const unpacked = (name) => gunzipSync(readFileSync(join(databaseFixtures, name)));

it("the newest schema has a database in fixtures/", () => {
  const newest = readdirSync(join(sourceRoot, "migrations")).length;
  assert.equal(schemaOf(unpacked(`${schemas.at(-1)}.db.gz`)), newest, "run make database-fixture");
});

for (const schema of schemas)
  it(`a database of schema ${schema} opens whole, and takes more`, async (context) => {
    const station = new Station();
    mkdirSync(station.data);
    writeFileSync(join(station.data, "cairn.db"), unpacked(`${schema}.db.gz`));
    const backup = await cairn(["backup", join(station.scratch, "copy"), "--data", station.data]);
    assert.equal(backup.status, 0, backup.stderr);
    assert.equal(schemaOf(readFileSync(join(station.scratch, "copy/cairn.db"))), Number(schema));
    await station.start();
    context.after(() => station.close());

    const { token, answers } = JSON.parse(unpacked(`${schema}.json.gz`).toString());
    for (const [path, expected] of Object.entries(answers))
      assert.deepEqual(narrowed(await readStored(station, path), expected), expected, path);
    assert.equal(await station.status("GET", "/sessions", undefined, { token }), 200);

    await station.call("DELETE", "/webhook");
    const before = answers["/sessions/s/rovers/tourist"].summary.records;
    await station.push("s", "tourist", driving(59, 2));
    const { summary, state } = await station.call("GET", "/sessions/s/rovers/tourist");
    assert.deepEqual([summary.records, state.t], [before + 20, 60.9]);
  });
