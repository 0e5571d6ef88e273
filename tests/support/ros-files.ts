// Writes ROS 1 bags, MCAP files and ROS 2 databases of the messages in ros-messages.ts.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { nanoseconds, serialise } from "./ros-messages.ts";

const join = (...pieces) =>
  Buffer.concat(pieces.map((piece) => (Buffer.isBuffer(piece) ? piece : Buffer.from(piece))));

export function unsigned(size, value) {
  const bytes = Buffer.allocUnsafe(size);
  if (size === 8) bytes.writeBigUInt64LE(BigInt(value));
  else bytes.writeUIntLE(value, 0, size);
  return bytes;
}

const sized = (bytes) => join(unsigned(4, Buffer.byteLength(bytes)), bytes);
const crc32 = (bytes) => gzipSync(bytes).subarray(-8, -4);

function* groupsOf(items, size) {
  let group = [];
  for (const item of items)
    if (group.push(item) === size) {
      yield group;
      group = [];
    }
  if (group.length > 0) yield group;
}

function blocksOf(bytes, size = 500) {
  const count = Math.ceil(bytes.length / size);
  return Array.from({ length: count }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}

export function python(script, input, ...words) {
  return execFileSync("python3", ["-c", script, ...words], { input });
}

/** Node has none of these. The frames of lz4 and zstd are real, but hold their blocks as they are. */
export const codecs = {
  none: (bytes) => bytes,
  bz2: (bytes) =>
    python(
      "import bz2, sys; sys.stdout.buffer.write(bz2.compress(sys.stdin.buffer.read()))",
      bytes,
    ),
  lz4: (bytes) =>
    join(
      Buffer.from("04224d18604082", "hex"),
      ...blocksOf(bytes).flatMap((block) => [unsigned(4, 2 ** 31 + block.length), block]),
      unsigned(4, 0),
    ),
  zstd: (bytes) =>
    join(
      Buffer.from("28b52ffd0038", "hex"),
      ...blocksOf(bytes).flatMap((block) => [unsigned(3, 8 * block.length), block]),
      unsigned(3, 1),
    ),
};

function bagFields(fields) {
  return join(...Object.entries(fields).map(([name, value]) => sized(join(`${name}=`, value))));
}

export function bagRecord(op, fields, data) {
  return join(sized(bagFields({ op: [op], ...fields })), sized(data));
}

function bagTime(t) {
  return join(unsigned(4, Math.floor(t)), unsigned(4, Math.round((t % 1) * 1e6) * 1000));
}

/** Its `start` holds only once the rest has been taken from `pieces`. */
export class BagWriter {
  connections = new Map();
  chunkInfos = [];
  indexAt = 0;

  constructor(readonly options) {}

  get start() {
    const fields = {
      index_pos: unsigned(8, this.indexAt),
      conn_count: unsigned(4, this.connections.size),
      chunk_count: unsigned(4, this.chunkInfos.length),
    };
    return join("#ROSBAG V2.0\n", bagRecord(3, fields, " ".repeat(40)));
  }

  connect({ topic, type }) {
    const conn = unsigned(4, this.connections.size);
    const details = bagFields({
      topic,
      type,
      md5sum: createHash("md5").update(type).digest("hex"),
      message_definition: this.options.definitions?.[type] ?? "",
    });
    this.connections.set(topic, { conn, record: bagRecord(7, { conn, topic }, details) });
    return this.connections.get(topic).record;
  }

  /** A chunk and its index. */
  chunk(messages, position) {
    const records = [];
    const entries = new Map();
    let size = 0;
    const add = (record) => (size += records[records.push(record) - 1].length);
    for (const message of messages) {
      if (!this.connections.has(message.topic)) add(this.connect(message));
      const { conn } = this.connections.get(message.topic);
      const time = bagTime(message.received);
      if (!entries.has(conn)) entries.set(conn, []);
      entries.get(conn).push(join(time, unsigned(4, size)));
      add(bagRecord(2, { conn, time }, serialise(message, "ros1")));
    }
    const ver = unsigned(4, 1);
    const info = {
      ver,
      chunk_pos: unsigned(8, position),
      start_time: bagTime(messages[0].received),
      end_time: bagTime(messages.at(-1).received),
      count: unsigned(4, entries.size),
    };
    const counts = [...entries].flatMap(([conn, list]) => [conn, unsigned(4, list.length)]);
    this.chunkInfos.push(bagRecord(6, info, join(...counts)));
    const { compression = "none", compress = codecs[compression] } = this.options;
    return join(
      bagRecord(5, { compression, size: unsigned(4, size) }, compress(Buffer.concat(records))),
      ...[...entries].map(([conn, list]) =>
        bagRecord(4, { ver, conn, count: unsigned(4, list.length) }, Buffer.concat(list)),
      ),
    );
  }

  *pieces(messages) {
    let position = this.start.length;
    for (const group of groupsOf(messages, this.options.perChunk ?? 8)) {
      const chunk = this.chunk(group, position);
      position += chunk.length;
      yield chunk;
    }
    this.indexAt = position;
    yield Buffer.concat([
      ...[...this.connections.values()].map(({ record }) => record),
      ...this.chunkInfos,
    ]);
  }
}

export function bag(messages, options = {}) {
  const writer = new BagWriter(options);
  const pieces = [...writer.pieces(messages)];
  return join(writer.start, ...pieces);
}

export const mcapSignature = Buffer.from("\x89MCAP0\r\n", "latin1");

export function mcapRecord(op, ...fields) {
  const body = join(...fields);
  return join([op], unsigned(8, body.length), body);
}

export function mcapChunk(
  content,
  compression,
  { size = content.length, crc = crc32(content) } = {},
) {
  const stored = codecs[compression](content);
  const name = sized(compression === "none" ? "" : compression);
  return mcapRecord(
    6,
    Buffer.alloc(16),
    unsigned(8, size),
    crc,
    name,
    unsigned(8, stored.length),
    stored,
  );
}

const ros2Type = (type) => type.replace("/", "/msg/");

/** With no `compression` it has no chunks. */
export function mcap(messages, { compression = undefined, encoding = "cdr" } = {}) {
  const ids = new Map();
  const declare = ({ topic, type }) => {
    const id = ids.set(topic, unsigned(2, ids.size + 1)).get(topic);
    const [name, format] = encoding === "ros1" ? [type, "ros1"] : [ros2Type(type), "cdr"];
    return join(
      mcapRecord(3, id, sized(name), sized("ros2msg"), sized("")),
      mcapRecord(4, id, id, sized(topic), sized(format), sized("")),
    );
  };
  const records = messages.map((message) => {
    const declared = ids.has(message.topic) ? "" : declare(message);
    const time = unsigned(8, nanoseconds(message.received));
    const head = [ids.get(message.topic), unsigned(4, 0), time, unsigned(8, 0)];
    return join(declared, mcapRecord(5, ...head, serialise(message, encoding)));
  });
  const data = join(
    mcapSignature,
    mcapRecord(1, sized("ros2"), sized("test")),
    mcapRecord(0x80, "a record of some other program's"),
    ...(compression
      ? [...groupsOf(records, 8)].map((group) => mcapChunk(join(...group), compression))
      : records),
  );
  return join(data, mcapRecord(15, crc32(data)), mcapRecord(2, Buffer.alloc(20)), mcapSignature);
}

/** The database that some statements make. */
export function database(sql) {
  const script = `
import sqlite3, sys, tempfile
with tempfile.TemporaryDirectory() as folder:
    db = sqlite3.connect(folder + "/bag")
    db.executescript("PRAGMA page_size = 1024; PRAGMA synchronous = OFF;" + sys.stdin.read())
    db.close()
    sys.stdout.buffer.write(open(folder + "/bag", "rb").read())`;
  return python(script, sql);
}

/** `compression` is of each message. */
export function db3(messages, { compression = "none", encoding = "cdr" } = {}) {
  const topics = [...new Map(messages.map(({ topic, type }) => [topic, type]))];
  const rows = messages.map((message) => {
    const id = topics.findIndex(([name]) => name === message.topic) + 1;
    const data = codecs[compression](serialise(message, encoding)).toString("hex");
    return `(NULL, ${id}, ${nanoseconds(message.received)}, x'${data}')`;
  });
  return database(`
    PRAGMA journal_mode = WAL;
    CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT);
    CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);
    INSERT INTO topics VALUES ${topics.map(([name, type]) => `(NULL, '${name}', '${ros2Type(type)}')`)};
    INSERT INTO messages VALUES ${rows};`);
}
