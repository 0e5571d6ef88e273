// ROS 1 bags, MCAP and ROS 2 bags: whole, cut off and damaged.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { gzipSync } from "node:zlib";
import {
  bag,
  bagRecord,
  BagWriter,
  codecs,
  database,
  db3,
  mcap,
  mcapChunk,
  mcapSignature,
  unsigned,
} from "../support/ros-files.ts";
import { convert, drive, withFiles } from "../support/ros-logs.ts";
import { cairn, parseNdjson } from "../support/station.ts";

const { messages, records } = drive(6);
const whole = { status: 0, records, stderr: "" };

const logs = {
  "a bag": bag(messages),
  "a bag with bz2": bag(messages, { compression: "bz2" }),
  "a bag with lz4": bag(messages, { compression: "lz4" }),
  "a gzipped bag": gzipSync(bag(messages)),
  "MCAP with no chunks": mcap(messages),
  "MCAP with plain chunks of ROS 1 messages": mcap(messages, {
    compression: "none",
    encoding: "ros1",
  }),
  "MCAP with zstd": mcap(messages, { compression: "zstd" }),
  "big-endian MCAP with lz4": mcap(messages, { compression: "lz4", encoding: "cdr-be" }),
  "a database": db3(messages),
  "a database of compressed messages": db3(messages, { compression: "zstd" }),
  "a compressed database": codecs.zstd(db3(messages)),
};

function corrupted(log, seed) {
  const dice = createHash("sha256").update(`${seed}`).digest();
  const copy = Buffer.from(log);
  for (let i = 0; i <= seed % 4; i++) {
    const at = dice.readUInt32LE(8 * i) % (log.length - 4);
    copy.fill(seed % 2 ? 0xff : dice[8 * i + 4], at, at + 1 + (dice[8 * i + 5] % 4));
  }
  return copy;
}

for (const [name, log] of Object.entries(logs)) {
  it(`${name} converts, from a file or a pipe`, async () => {
    assert.deepEqual(await convert(log), whole);
    const { status, stdout, stderr } = await cairn(["convert", "-"], { input: log });
    assert.deepEqual({ status, records: parseNdjson(stdout), stderr }, whole);
  });

  it(`${name} gives what it has wherever it is cut`, async () => {
    let most = 0;
    for (let length = 20; length < log.length - 60; length += Math.floor(log.length / 23)) {
      const cut = await convert(log.subarray(0, length));
      assert.deepEqual(cut.records, records.slice(0, cut.records.length), `at ${length}`);
      assert.ok(cut.records.length >= most, `at ${length}`);
      most = cut.records.length;
      assert.equal(cut.status, most > 0 ? 0 : 1, `at ${length}: ${cut.stderr}`);
      if (most > 0) assert.match(cut.stderr, /warning.*cut off/, `at ${length}`);
    }
    assert.ok(most > records.length / 2);
  });

  it(`${name} is converted or refused however it is corrupted`, async () => {
    for (let seed = 0; seed < 20; seed++) {
      const { status, stderr } = await convert(corrupted(log, seed));
      assert.ok(status === 0 || (status === 1 && stderr), `seed ${seed}: ${status}`);
      assert.doesNotMatch(stderr, /out of memory|Sanitizer|runtime error/, `seed ${seed}`);
    }
  });
}

it("a bag whose recorder was killed gives its unfinished chunk", async () => {
  for (const compression of ["none", "lz4"]) {
    let content;
    bag(messages, { perChunk: messages.length, compress: (bytes) => (content = bytes) });
    const unfinished = bagRecord(5, { compression, size: unsigned(4, 0) }, "");
    const stored = codecs[compression](content).subarray(0, -10);
    const cut = await convert(Buffer.concat([new BagWriter({}).start, unfinished, stored]));
    assert.deepEqual(cut.records, records.slice(0, -1));
    assert.match(cut.stderr, /cut off/);
  }
});

it("a wrong CRC costs only its chunk, and is reported for a file without chunks", async () => {
  const flipped = (log) => {
    log[log.lastIndexOf("base_link")] ^= 1;
    return log;
  };
  const chunked = await convert(flipped(mcap(messages, { compression: "none" })));
  assert.deepEqual(chunked.records, [...records.slice(0, 27), ...records.slice(34)]);
  assert.match(chunked.stderr, /damaged chunks were left out: 1.*CRC/);
  assert.match((await convert(flipped(mcap(messages)))).stderr, /warning.*file's CRC is wrong/);
});

it("a chunk may not claim more than the limit, or inflate past its claim", async () => {
  const claiming = (size) =>
    convert(
      Buffer.concat([
        mcapSignature,
        mcapChunk(Buffer.alloc(900), "zstd", { size }),
        logs["MCAP with zstd"].subarray(8),
      ]),
    );
  const huge = await claiming(2 ** 40);
  assert.deepEqual([huge.status, huge.records], [1, []]);
  assert.match(huge.stderr, /chunk at byte 8 .*128 MiB/);
  assert.match((await claiming(100)).stderr, /inflates past 100 bytes/);
});

it("an unknown compression or version is named", async () => {
  const odd = bag(messages, { compression: "xz", compress: codecs.none });
  assert.match((await convert(odd)).stderr, /compressed as "xz"/);
  assert.match((await convert("#ROSBAG V1.2\n")).stderr, /version 2.0/);
});

it("a folder's files are read in the order of their numbers, and left as they were", async () => {
  const files = {
    "metadata.yaml": "rosbag2_bagfile_information:\n",
    "run_2.db3": db3(messages.slice(0, 10)),
    "run_2.db3.zstd": codecs.zstd(db3(messages.slice(0, 10))),
    "run_9.db3.zstd": codecs.zstd(db3(messages.slice(10, 20))),
    "run_10 ?%.db3": db3(messages.slice(20)),
  };
  await withFiles(files, async (folder) => {
    const { status, stdout, stderr } = await cairn(["convert", folder], {
      env: { TMPDIR: folder },
    });
    assert.deepEqual({ status, records: parseNdjson(stdout), stderr }, whole);
    assert.deepEqual(readdirSync(folder).sort(), Object.keys(files).sort());
  });
});

it("a file that is cut off does not hide the rest of its folder", async () => {
  const files = { a_0: mcap(messages.slice(0, 7)).subarray(0, -60), a_1: mcap(messages.slice(7)) };
  const { stdout, stderr } = await withFiles(files, (folder) => cairn(["convert", folder]));
  assert.deepEqual(parseNdjson(stdout), [...records.slice(0, 5), ...records.slice(6)]);
  assert.match(stderr, /warning.*a_0: .*cut off/);
  assert.match((await withFiles({}, (folder) => cairn(["convert", folder]))).stderr, /no ROS bag/);
});

it("a database's journal is pointed out", async () => {
  const files = { "a.db3": logs["a database"], "a.db3-wal": "pages" };
  const { stderr } = await withFiles(files, (folder) => cairn(["convert", join(folder, "a.db3")]));
  assert.match(stderr, /warning.*-wal file/);
});

it("a database's views and computed columns are never run", async () => {
  const topics = "CREATE TABLE topics(id, name, type);";
  for (const sql of [
    topics,
    `${topics} CREATE VIEW messages AS WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n)
       SELECT i AS rowid, 1 AS topic_id, i AS timestamp, '' AS data FROM n`,
    `${topics} CREATE TABLE messages(topic_id, timestamp, data AS (zeroblob(1e8)))`,
  ]) {
    const { status, stderr } = await convert(database(sql));
    assert.equal(status, 1);
    assert.match(stderr, /not a ROS 2 bag/);
  }
});
