// cairn convert
import assert from "node:assert/strict";
import { it } from "node:test";
import { gzipSync } from "node:zlib";
import { fullRecord } from "../support/samples.ts";
import { cairn, driving, ndjson, parseNdjson } from "../support/station.ts";

const convert = (input) => cairn(["convert", "-"], { input });

it("convert keeps the log's order and its repeats", async () => {
  const records = [fullRecord, { t: 1 }, { t: 1 }];
  for (const input of [ndjson(records), gzipSync(JSON.stringify(records))]) {
    const { status, stdout, stderr } = await convert(input);
    assert.deepEqual([status, parseNdjson(stdout), stderr], [0, records, ""]);
  }
});

it("convert reads CSV", async () => {
  const { stdout } = await convert("t,ranges.bow\n1970-01-01T00:01:00Z,inf\n");
  assert.deepEqual(parseNdjson(stdout), [{ t: 60, ranges: { bow: "inf" } }]);
});

it("convert gives what a cut-off log has, with a warning", async () => {
  const records = driving(0, 200);
  for (const input of [ndjson(records).slice(0, -9), gzipSync(ndjson(records)).subarray(0, -500)]) {
    const { status, stdout, stderr } = await convert(input);
    const kept = parseNdjson(stdout);
    assert.ok(kept.length > 1000 && kept.length < records.length);
    assert.deepEqual([status, kept], [0, records.slice(0, kept.length)]);
    assert.match(stderr, /warning/);
  }
});

it("convert fails on a bad line or a missing file, and names it", async () => {
  const bad = await convert('{"t": 1}\n{"t": 2, "wheel": {}}\n');
  assert.equal(bad.status, 1);
  assert.match(bad.stderr, /line 2.*wheel\.v/);
  const missing = await cairn(["convert", "no-such.log"]);
  assert.equal(missing.status, 1);
  assert.match(missing.stderr, /no-such\.log/);
});
