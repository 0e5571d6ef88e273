// Writes each fuzz target's first inputs into the folder that is named: our fixtures, the tests'
// samples, and what a station makes of them.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { furnish } from "../support/furnished.ts";
import { examplePath, leak } from "../support/networks.ts";
import { priorImage, priorYaml } from "../support/prior.ts";
import { bag, db3, mcap, python } from "../support/ros-files.ts";
import { drive } from "../support/ros-logs.ts";
import * as ros from "../support/ros-messages.ts";
import { fullRecord, fullRover, fullSession } from "../support/samples.ts";
import { driving, ndjson, sourceRoot, Station } from "../support/station.ts";

/** As fuzz_take_part divides them. */
const parts = (...pieces) =>
  Buffer.concat(pieces.flatMap((piece) => [Buffer.from("\n~~~\n"), Buffer.from(piece)]).slice(1));

const json = (value) => JSON.stringify(value);

function fixtures(folder, ending) {
  const path = join(sourceRoot, "fixtures", folder);
  const names = readdirSync(path).filter((name) => name.endsWith(ending));
  return names.map((name) => readFileSync(join(path, name), "utf8"));
}

const encodings = (text) => [text, Buffer.from(`\ufeff${text}`, "utf16le"), gzipSync(text)];

function textLogs() {
  const rosTables = [
    "%time,field.header.stamp,field.angle_min,field.angle_increment,field.ranges0\n1,2,-1,0.5,inf\n",
    "__time,/odom/header/stamp,/odom/pose/pose/position/x,/odom/pose/pose/position/y,/odom/pose/pose/orientation/w,/odom/pose/pose/covariance[0;0]\n1.5,1,3,4,1,2\n",
  ];
  const columns = json({ columns: { "wheel.v": "Speed (km/h)", "ranges.front": "Front:cm" } });
  const tables = fixtures("logs", ".csv");
  return {
    json: [
      ...fixtures("logs", ".ndjson"),
      json([fullRecord, { t: "2026-01-02T03:04:05Z" }]),
    ].flatMap(encodings),
    csv: [
      ...tables.flatMap(encodings),
      ...tables.map((text) => parts(text, columns)),
      ...rosTables,
    ],
    carmen: fixtures("logs", ".clf"),
  };
}

function rosLogs() {
  const links = [{ parent: "base_link", child: "laser", x: 0.5, theta: 1 }];
  const messages = [ros.transforms("/tf_static", 1, links), ...drive(1).messages];
  const sets = [messages, messages.slice(0, 2), messages.slice(2, 5), messages.slice(5)];
  const written = (write, options) => sets.flatMap((set) => options.map((how) => write(set, how)));
  const packed = (...names) => names.map((compression) => ({ compression }));
  const topics = json({ topics: { pose: "/odom", "ranges.bow": "/sonar" } });
  return {
    bag: [...written(bag, packed("none", "lz4", "bz2")), parts(bag(messages), topics)],
    mcap: written(mcap, [{}, { encoding: "ros1" }, ...packed("none", "lz4", "zstd")]),
    db3: [
      ...packed("none", "zstd").map((how) => db3(messages, how)),
      ...messages.flatMap((one) => ["cdr", "cdr-be"].map((order) => ros.serialise(one, order))),
    ],
  };
}

/** One grey block, whose two Huffman tables have a code each. */
const leastJpeg = Buffer.from(
  `ffd8ffdb004300${"01".repeat(64)}ffc0000b080008000801011100` +
    ["00", "10"].map((table) => `ffc40014${table}01${"00".repeat(16)}`).join("") +
    "ffda0008010100003f003fffd9",
  "hex",
);

function formOf(image) {
  const head = '--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n';
  const pieces = [head, priorYaml(), "\r\n", head, image, "\r\n--b--\r\n"];
  return parts("multipart/form-data; boundary=b", Buffer.concat(pieces.map((x) => Buffer.from(x))));
}

const SHORT_ENTRIES = `
import io, sys, zipfile
with zipfile.ZipFile(io.BytesIO(sys.stdin.buffer.read())) as archive:
    for name in archive.namelist():
        content = archive.read(name)
        if name.startswith("rovers/"):
            content = b"".join(content.splitlines(True)[1:3])
        sys.stdout.buffer.write(name.encode() + b"\\n" + content + b"\\n~~~\\n")`;

const SELECT = `
import sqlite3, sys
sys.stdout.buffer.write(sqlite3.connect(sys.argv[1]).execute(sys.stdin.read()).fetchone()[0])`;

async function madeBy(station) {
  const get = async (path) => Buffer.from(await (await station.request("GET", path)).arrayBuffer());
  const select = (sql) => python(SELECT, sql, join(station.data, "cairn.db"));
  await station.call("PUT", "/sessions/small", fullSession);
  await station.call("PUT", "/sessions/small/rovers/r", fullRover);
  await station.push("small", "r", [fullRecord, ...driving(0, 1)]);
  await furnish(station);
  await station.call("DELETE", "/sessions/s/prior");
  await station.call("PUT", "/networks/health", readFileSync(examplePath));

  const question = json({ evidence: { air: [1, 2, 0, 0] }, map: ["leak"], joint: ["leak", "air"] });
  const files = ["bif", "xmlbif", "xbn", "json"].flatMap((format) =>
    ["leak", "health"].map((name) => get(`/networks/${name}.${format}`)),
  );
  const archives = ["small", "s"].map((session) => get(`/sessions/${session}/archive.zip`));
  const picture = await get("/sessions/small/maps/occupancy.png");
  const images = [priorImage, "P2 # plain\n2 1\n15\n0 15\n", leastJpeg, picture];
  const lesson = ["substr(frames, 1, 4000)", "CAST(description AS BLOB)"];
  return {
    network: [...(await Promise.all(files)), parts(json(leak), question)],
    archive: (await Promise.all(archives)).map((zip) => python(SHORT_ENTRIES, zip)),
    map: [...images, ...images.map(formOf)],
    packed: [
      select("SELECT frames FROM chunks ORDER BY rover_id"),
      parts(...lesson.map((column) => select(`SELECT ${column} FROM routes`))),
    ],
  };
}

const tasks = [
  { kind: "goto", x: 5, y: 0, from: 0 },
  { kind: "explore", area: fullSession.area },
  { kind: "repeat", route: "walk" },
];

const station = await Station.start();
const seeds = {
  ...textLogs(),
  ...rosLogs(),
  ...(await madeBy(station).finally(() => station.close())),
  document: [...[fullSession, fullRover, ...tasks].map(json), ...fixtures("scenarios", ".json")],
  number: [
    "-12.5e-3",
    "1766280000.250001",
    "2026-01-02T03:04:05.6+01:00",
    "21.12.2025 1:20 PM",
    "-inf",
  ],
};
seeds.json.push(ndjson([fullRecord]));
for (const [target, inputs] of Object.entries(seeds)) {
  const folder = join(process.argv[2], target);
  mkdirSync(folder, { recursive: true });
  for (const [index, input] of inputs.entries())
    writeFileSync(join(folder, `seed-${index}`), input);
}
