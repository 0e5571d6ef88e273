// Data folders that a station must not take over.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { ownStation } from "../support/fixtures.ts";
import { cairn } from "../support/station.ts";

// In SQLite's file header.
const USER_VERSION = 60;
const APPLICATION_ID = 68;

const serve = (data, address = "127.0.0.1:0") =>
  cairn(["serve", "--listen", address, "--data", data]);

function assertRefused({ status, stdout, stderr }, reason) {
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, reason);
}

function withWord(bytes, offset) {
  const copy = Buffer.from(bytes);
  copy.writeUInt32BE(9999, offset);
  return copy;
}

it("stops cleanly however many signals come", async (context) => {
  const station = await ownStation(context);
  const { child, ended } = station.running;
  const pester = setInterval(() => child.kill("SIGTERM"), 0);
  assert.equal(await ended.finally(() => clearInterval(pester)), 0);
  await station.start();
});

it("a folder or a port in use is refused, and its station goes on", async (context) => {
  const station = await ownStation(context);
  assertRefused(await serve(station.data), /in use by another station/);
  assertRefused(
    await serve(join(station.scratch, "second"), new URL(station.url).host),
    /cannot listen/,
  );
  assertRefused(await serve(join(station.data, "cairn.db")), /cannot use/);
  assert.equal((await station.push("s", "r", [{ t: 0 }])).accepted, 1);
});

it("a newer schema or a foreign file is refused, and left untouched", async (context) => {
  const station = await ownStation(context);
  await station.push("s", "r", [{ t: 0 }]);
  await station.stop();
  const file = join(station.data, "cairn.db");
  const [sound, names] = [readFileSync(file), readdirSync(station.data)];
  const cases: [Buffer, RegExp][] = [
    [withWord(sound, USER_VERSION), /newer Cairn/],
    [withWord(sound, APPLICATION_ID), /not a Cairn database/],
    [Buffer.from("a shopping list"), /not a Cairn database/],
  ];
  for (const [bytes, reason] of cases) {
    writeFileSync(file, bytes);
    assertRefused(await serve(station.data), reason);
    assert.ok(readFileSync(file).equals(bytes));
    assert.deepEqual(readdirSync(station.data), names);
  }
  writeFileSync(file, sound);
  await station.start();
  assert.deepEqual(await station.rows("/sessions/s/rovers/r/telemetry.ndjson"), [{ t: 0 }]);
});
